"""The words that people and RAMM use for road surfaces, as patterns over lower-case, space-separated text."""

from surfaces.methods.surface import HIGH_STRENGTH, HIGH_VOIDS, TWIN_LAYER, TWO_COAT, ULTRA_THIN, Family

SINGLE_COAT = "single-coat"

_MIX = r"(?: (?:asphaltic concrete|asphalt concrete|asphalt))?"

# Longer phrases come first: "open graded asphaltic concrete" must not be read as "asphaltic concrete" or "concrete".
KINDS: tuple[tuple[str, Family, str], ...] = (
    (r"open graded? emulsion|ogem", Family.OTHER, "open graded emulsion mix"),
    (r"interlocking(?: concrete)? (?:blocks?|pavers?)|inblk", Family.OTHER, "interlocking blocks"),
    (r"bolidt?(?: polyurethane)?", Family.OTHER, "bolidt polyurethane mix"),
    (r"metal(?:led)?(?: running course)?|gravel|unsealed", Family.OTHER, "metal running course"),
    (r"other(?: material)?(?: type)?", Family.OTHER, "other material"),
    (r"(?:twin|double|dual|two|2) layer(?:ed)?|wh?ispa|tl", Family.POROUS, TWIN_LAYER),
    (r"high voids?|hv", Family.POROUS, HIGH_VOIDS),
    (r"high strength|hs", Family.POROUS, HIGH_STRENGTH),
    (rf"(?:open graded?(?: porous)?|porous){_MIX}(?: friction course)?|friction course", Family.POROUS, ""),
    (r"ogpa|opga|ogac|ogfc|oga|pa", Family.POROUS, ""),
    (rf"stone mastic{_MIX}|smac?", Family.SMA, ""),
    (rf"ultra ?thin{_MIX}|uta", Family.DENSE, ULTRA_THIN),
    (rf"dense(?: graded?)?{_MIX}|asphalt(?:ic)? concrete|dgac?|dg|ac", Family.DENSE, ""),
    (r"(?:bitum[ei]n bound )?macadam|bbm", Family.MACADAM, ""),
    (r"(?:portland )?(?:cement )?concrete|conc|pcc", Family.CONCRETE, ""),
    (r"cape ?(?:seal)?", Family.CAPE, ""),
    (r"slurry ?(?:seal)?|slry", Family.SLURRY, ""),
    (r"texturi[sz](?:ing|ed|er)|text", Family.TEXTURISING, ""),
    (r"racked ?in|racked|raked in|rack", Family.CHIPSEAL, "racked-in"),
    (r"void ?fill(?:ing)?|vfill", Family.CHIPSEAL, "void fill"),
    (r"bicouche(?: / sandwich)?|sandwich|b / s", Family.CHIPSEAL, "sandwich"),
    (r"red chip(?:seal)?(?: mccullum)?|rchip", Family.CHIPSEAL, "red chip"),
    (r"premium skid(?: surface)?(?: psv > 70)?|pskid", Family.CHIPSEAL, "premium skid"),
    (r"prime (?:and|&) seal|pseal", Family.CHIPSEAL, "prime and"),
    (r"lock(?:ing)?(?: coat)?", Family.CHIPSEAL, "locking coat"),
    (r"(?:two|double|dual|multi|multiple) ?(?:coat|chip)", Family.CHIPSEAL, TWO_COAT),
    (r"(?:single|one) ?(?:coat|chip)", Family.CHIPSEAL, SINGLE_COAT),
    (r"chip ?seals?|chip|spray(?:ed)? seal|surface dressing|cs|(?:first|second) coat|reseal", Family.CHIPSEAL, ""),
)

# A kind that says what the whole surface is outweighs the general words that may come with it.
ABSORBS = {
    Family.TEXTURISING: {Family.CHIPSEAL},
    Family.CAPE: {Family.SLURRY},
}

GRADE = r"grades?|grd|gr|g|#"
EPOXY = r"epoxy(?: modified)?"
POLYMER = r"polymer(?: modified)?(?: bitumen| binder)?|pmb"
GROOVED = r"(?:transverse(?:ly)? )?(?:groov(?:ed|es|ing)|tined|tyned|tining)"
FILLER = (
    r"seals?|sealed|surfac(?:e|ing)|pavement|asphalt|mix|hotmix|hot|standard|an?|with|and|&|of|nominal|aggregate|size"
)

# Spellings rewritten before anything is matched. Each is (pattern, replacement) over the lower-case text.
SHORTHAND = (
    (r"(?<![\w/#])(?<!grade )(?<!gr )(?<!g )(?<!/ )1-?chip(?![a-z])", " single coat "),
    (r"(?<![\w/#])(?<!grade )(?<!gr )(?<!g )(?<!/ )2-?chip(?![a-z])", " two coat "),
    (r"^1 chip\b(?=.*\d)", " single coat "),
    (r"^2 chip\b(?=.*\d)", " two coat "),
    (r"(?<![\w/#])1[ -]?coat", " single coat "),
    (r"(?<![\w/#])2[ -]?coat", " two coat "),
    (r"\b1st\b", "first"),
    (r"\b2nd\b", "second"),
    (r"(?<![a-z])(?:emogpa|eogpa|epa)(?![a-z])", " epoxy pa "),
    (r"^mix(?=[ -]?\d)", "ac "),
    (r"\bgrade (two|three|four|five|six)\b(?![ -](?:coat|chip|layer))", r"grade \1#"),
    (r"two#", "2"),
    (r"three#", "3"),
    (r"four#", "4"),
    (r"five#", "5"),
    (r"six#", "6"),
)

# Surface guide (2014), table 1.1, with the 12 mm that research report 326 gives for grade 4.
GRADE_OF_CHIP_MM: dict[float, int] = {19: 2, 16: 3, 14: 4, 13: 4, 12: 4, 10: 5, 7: 6}

# Research report 326 names slurry and cape seals by type; the guide gives the same rows by size in millimetres.
SIZE_OF_SLURRY_TYPE = {1: 3, 2: 5, 3: 7}
