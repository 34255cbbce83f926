import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from assessments.errors import InputError
from surfaces.methods.catalogue import COMMON_SURFACES, ramm_code
from surfaces.methods.correction_sets import BUILT_IN
from surfaces.methods.names import from_ramm, parse_surface

SPELLINGS = {
    "Grade 3/5": [
        *("2CHIP 3/5", "2chip3/5", "2 CHIP 3/5", "two-coat grade 3/5", "Two Coat Seal 3/5", "G3/5", "Gr. 3 / 5", "3/5"),
        *("grade 3-5 two coat chipseal", "2-coat G3/G5", "Grade 5/3", "Grade 3/5 (16/10 mm)", "chip seal, grade 3 & 5"),
        *("16/10 mm chipseal", "Grade 3/5 2CHIP", "2CHIP_3_5", "a two-coat grade 3/5 surface"),
    ],
    "Grade 2": ["Grade 2 chip", "grade 2 chipseal", "1CHIP 2", "G2", "#2 chip", "Grade 2*", "Grade two", "G2 chip"],
    "Grade 4": ["single coat grade 4", "1CHIP G4", "first coat grade 4 seal", "Chipseal 4", "grade 4 reseal"],
    "Grade 5": ["10mm CS", "ＧＲＡＤＥ\u00a05"],
    "Grade 2/4 racked-in seal": ["RACK 2/4", "Racked in seal grade 2/4", "two-coat racked-in 2/4"],
    "Grade 5 void fill seal": ["VFILL 5", "voidfill G5"],
    "Grade 3/5 sandwich seal": ["B/S 3/5", "Bicouche/sandwich 3/5"],
    "Texturising seal": ["TEXT", "texturizing seal", "Texturising chipseal", "texturising seal over unknown"],
    "Grade 6 texturising seal over Grade 4": ["TEXT 6 on grade 4", "G6 texturising seal over 1CHIP 4"],
    "EPA-7 40 mm": ["40 mm EPA 7", "40mm EPA-7", "EPA7 40mm", "epoxy modified OGPA 7, 40 mm thick", "EMOGPA 7 4 cm"],
    "PA-10 30 mm": ["PA10 30mm", "30 mm PA–10", "OGPA 10 (30 mm)", "PA-10/30", "10 mm OGPA, 30 mm", "PA 10 depth 30"],
    "PA-10": ["PA 10", "OGPA10", "OGPA 10mm", "open-graded porous asphalt 10", "PA-10 over Grade 3"],
    "OGPA 50 mm": ["50 mm OGPA", "OGPA 50", "porous asphalt 50mm thick"],
    "OGPA": ["OGAC", "Open Graded Asphaltic Concrete", "open graded friction course", "porous asphalt"],
    "PA-14": ["OGPA-14, 20%voids"],
    "PA-14-HV": ["OGPA-14, 30% voids", "PA14HV", "high voids PA 14"],
    "PA-TL 70 mm": ["70 mm double-layer, Wispa", "twin layer OGPA 70mm", "WhispA® 14/7 70 mm"],
    "PA-10 PMB": ["PA-10 with PMB", "polymer modified PA10"],
    "SMA-10": ["SMA10", "sma 10", "Stone Mastic Asphalt 10 mm", "10mm SMA"],
    "SMA-14 40 mm": ["40 mm SMA 14"],
    "AC-10": ["AC10", "asphaltic concrete 10", "DG10", "Mix 10", "DGA-10", "dense graded asphalt 10 mm"],
    "AC-14 grooved": ["grooved AC 14"],
    "UTA-10": ["ultra-thin asphalt 10"],
    "Slurry-7": ["Slurry seal Type 3", "Slurry 3", "SLRY 7 mm"],
    "Cape-5": ["Capeseal #3/Type 2", "CAPE 5"],
    "BBM-14": ["Macadam-14", "bitumen bound macadam 14"],
    "Concrete": ["CONC", "PCC", "Portland cement concrete"],
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_spellings_give_one_name(name):
    spellings = [name, *SPELLINGS[name]]
    assert {text: parse_surface(text).name for text in spellings} == dict.fromkeys(spellings, name)


@pytest.mark.parametrize(
    "text",
    [
        *("moon dust", "asphalt", "seal", "4", "Grade 7", "Grade 1", "Grade 3.5", "Grade 35", "Grade 2 or 3"),
        *("1CHIP 3/5", "SMA or OGPA", "AC-10/14", "SMA grade 3", "not SMA-10", "PA-10 5 mm", "PA-10 3000 mm"),
        *(
            "PA-0",
            "PA-10 30 mm 50 mm",
            "TEXT over SMA-10",
            "single coat two coat 3",
            "=1+1",
            "Grade ٣",
            "DG10 thick",
            "SMA-10 HV",
        ),
    ],
)
def test_unknown_or_contradictory_names_are_refused_by_name(text):
    with pytest.raises(InputError) as refusal:
        parse_surface(text)
    assert text in refusal.value.errors["surface"][0]


@pytest.mark.parametrize(
    ("cells", "name"),
    [
        (("2CHIP", "3", "5", ""), "Grade 3/5"),
        (("Two Coat Seal", 2.0, 4.0, 12), "Grade 2/4"),
        (("1CHIP", 3, 0, 0), "Grade 3"),
        (("OGPA", 10, None, 30), "PA-10 30 mm"),
        (("OGPA", None, None, 20), "OGPA 20 mm thick"),
        (("PA-10", 10, None, "50mm"), "PA-10 50 mm"),
        (("CONC", 20, None, 200), "Concrete"),
    ],
)
def test_ramm_columns(cells, name):
    assert from_ramm(*cells).name == name


RAMM_CODES = "1CHIP 2CHIP RACK VFILL TEXT RCHIP PSKID PSEAL LOCK BOLID B/S SLRY CAPE AC OGPA OGEM SMA BBM CONC METAL"


@pytest.mark.parametrize("code", [*RAMM_CODES.split(), "OTHER", "INBLK"])
def test_every_ramm_code_is_known(code):
    surface = parse_surface(code)
    assert ramm_code(surface) == code
    assert parse_surface(surface.name) == surface


def test_catalogue_names_are_canonical():
    assert tuple(parse_surface(name).name for name in COMMON_SURFACES) == COMMON_SURFACES


WORDS = sorted(
    {word for texts in SPELLINGS.values() for text in texts for word in text.split()} | {*RAMM_CODES.split()}
)
NAMES = st.lists(st.sampled_from(WORDS) | st.integers(0, 60).map(str) | st.text(max_size=2), max_size=5).map(" ".join)


def check_name(text):
    try:
        surface = parse_surface(text)
    except InputError as refusal:
        assert list(refusal.errors) == ["surface"]
        return
    assert parse_surface(surface.name) == surface
    for corrections in BUILT_IN.values():
        try:
            assert -7 < corrections.correct(text, 10, 80).correction_db <= 12
        except InputError as refusal:
            assert list(refusal.errors) == ["surface"]


@settings(max_examples=300, derandomize=True, deadline=None, database=None)
@given(NAMES)
def test_any_text_is_refused_or_has_a_name_that_reads_back(text):
    check_name(text)
