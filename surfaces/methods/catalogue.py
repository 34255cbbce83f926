"""The surfaces in common use, with their RAMM codes and how their noise changes with age."""

from surfaces.methods.surface import TWIN_LAYER, TWO_COAT, Family, Surface

COMMON_SURFACES = (
    *("Grade 2", "Grade 3", "Grade 4", "Grade 5", "Grade 6"),
    *("Grade 2/4", "Grade 3/5", "Grade 3/6", "Grade 4/6"),
    *("Grade 2/4 racked-in seal", "Grade 5 void fill seal", "Texturising seal"),
    *("Slurry-7", "Cape-3", "Cape-5", "Cape-7"),
    *("AC-10", "AC-14", "AC-16", "AC-20"),
    *("SMA-10", "SMA-11", "SMA-14"),
    *("PA-10 30 mm", "PA-10 50 mm", "PA-7 40 mm", "PA-14", "PA-10-HS", "PA-10-HV", "PA-TL 70 mm"),
    *("BBM-14", "Concrete"),
)

FAMILY_NAMES = {
    Family.CHIPSEAL: "Chipseal",
    Family.TEXTURISING: "Texturising seal",
    Family.SLURRY: "Slurry seal",
    Family.CAPE: "Cape seal",
    Family.DENSE: "Asphaltic concrete (AC)",
    Family.SMA: "Stone mastic asphalt (SMA)",
    Family.POROUS: "Open graded porous asphalt (OGPA)",
    Family.MACADAM: "Bitumen bound macadam",
    Family.CONCRETE: "Concrete",
    Family.OTHER: "Other",
}

# Surface guide (2014), table 4.2.
_FAMILY_CODES = {
    Family.CHIPSEAL: "1CHIP",
    Family.TEXTURISING: "TEXT",
    Family.SLURRY: "SLRY",
    Family.CAPE: "CAPE",
    Family.DENSE: "AC",
    Family.SMA: "SMA",
    Family.POROUS: "OGPA",
    Family.MACADAM: "BBM",
    Family.CONCRETE: "CONC",
    Family.OTHER: "OTHER",
}
_VARIANT_CODES = {
    TWO_COAT: "2CHIP",
    "racked-in": "RACK",
    "void fill": "VFILL",
    "red chip": "RCHIP",
    "premium skid": "PSKID",
    "prime and": "PSEAL",
    "locking coat": "LOCK",
    "sandwich": "B/S",
    "bolidt polyurethane mix": "BOLID",
    "open graded emulsion mix": "OGEM",
    "metal running course": "METAL",
    "interlocking blocks": "INBLK",
}

# Surface guide (2014), 2.6, and light vehicle corrections (2022), 4.1.1.
_AGEING = {
    Family.CHIPSEAL: "Up to 1 dB louder for its first year, then steady.",
    Family.DENSE: "Up to 2 dB louder when worn.",
    Family.SMA: "The 2022 report suggests a small rise with age.",
    Family.POROUS: "Clogging has added up to 5 dB in four years, though the 2022 report found little ageing.",
}


def ramm_code(surface: Surface) -> str:
    """The surface's material code in RAMM.

    >>> ramm_code(Surface(Family.CHIPSEAL, "racked-in", (2, 4)))
    'RACK'
    """
    return _VARIANT_CODES.get(surface.variant, _FAMILY_CODES[surface.family])


def ageing(surface: Surface) -> str:
    """What the sources say of its noise over time, or "" where they are silent."""
    if surface.variant == TWIN_LAYER:
        return "One trial grew about 3 dB louder for cars between two and six years old."
    return _AGEING.get(surface.family, "")
