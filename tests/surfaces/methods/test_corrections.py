from dataclasses import replace

import pytest

from assessments.errors import InputError
from surfaces.methods.correction_sets import BUILT_IN, NZ_2007, NZ_2014, NZ_2022_DRAFT, QLD_2005
from surfaces.methods.corrections import CorrectionSet, Status
from surfaces.methods.matching import Row

# Table 5-1 of the 2022 report, and the notes in its section 4.3.2.
DRAFT = {
    7: ["Grade 2", "Grade 2 or 3", "2CHIP 3/5", "RACK 2/4", "TEXT", "TEXT 5", "2CHIP 3"],
    5: ["Grade 4", "Grade 4/6", "texturising seal over grade 4", "grooved AC-10"],
    4: ["Grade 5", "Grade 6", "VFILL 5", "SLRY", "Cape-7"],
    2: ["SMA-12", "SMA-14", "SMA-15"],
    0: ["SMA-8", "SMA-11", "AC-14", "DGA", "UTA-10"],
    -1: ["PA-10 30 mm", "PA-10 49 mm", "PA-14", "OGPA", "PA-7", "PA-7 39 mm", "OGPA 40 mm", "EPA-10 HV"],
    -4: ["PA-10 50 mm", "PA-14 60 mm", "twin layer OGPA 70 mm"],
    -5: ["40 mm EPA 7", "PA-7 50 mm"],
}


@pytest.mark.parametrize(("expected_db", "names"), DRAFT.items())
def test_2022_draft(expected_db, names):
    found = {name: NZ_2022_DRAFT.correct(name, 10, 100).correction_db for name in names}
    assert found == dict.fromkeys(names, expected_db)


@pytest.mark.parametrize(
    ("surface", "table_2_2"),
    [
        ("Grade 5", (3.0, 2.4, 1.3, 0.3)),
        ("Grade 3", (4.0, 3.5, 2.8, 2.2)),
        ("Grade 2", (6.0, 5.4, 4.3, 3.3)),
        ("2CHIP 2/4", (6.0, 5.4, 4.3, 3.3)),
        ("AC-10", (0, 0, 0, 0)),
        ("PA-10 30 mm", (0, -0.3, -0.8, -1.2)),
    ],
)
def test_2014_reproduces_table_2_2(surface, table_2_2):
    found = [NZ_2014.correct(surface, heavy_pct, 70).correction_db + 2 for heavy_pct in (0, 3, 10, 20)]
    assert found == pytest.approx(table_2_2, abs=0.06)


@pytest.mark.parametrize(("surface", "table_7_2"), [("SMA", (1.5, 0.7, 0.3)), ("OGPA 30 mm", (0, -0.5, -0.8))])
def test_2007_reproduces_table_7_2(surface, table_7_2):
    found = [NZ_2007.correct(surface, heavy_pct, 70).correction_db + 2 for heavy_pct in (0, 5, 10)]
    assert found == pytest.approx(table_7_2, abs=0.1)


def test_2007_and_2014_differ_on_slurry():
    assert [each.correct("SLRY", 0, 70).correction_db for each in (NZ_2007, NZ_2014)] == pytest.approx([-1, 0])


def test_queensland_goes_by_family():
    found = [QLD_2005.correct(name).correction_db for name in ("PA-10", "SMAC", "DGAC", "2CHIP 3/5", "CONC")]
    assert found == [-2.5, -0.9, 0, 2.3, 3.8]


@pytest.mark.parametrize("corrections", BUILT_IN.values(), ids=BUILT_IN)
def test_each_row_is_found_by_its_own_label(corrections):
    assert [corrections.correct(row.label, 0, 70).row for row in corrections.rows] == [
        row.label for row in corrections.rows
    ]


@pytest.mark.parametrize(
    ("key", "surface", "why"),
    [
        ("nz-2022-draft", "Concrete", "no correction"),
        ("nz-2022-draft", "BBM-14", "no correction"),
        ("nz-2022-draft", "METAL", "no correction"),
        ("nz-2022-draft", "Chipseal", "ambiguous"),
        ("nz-2022-draft", "SMA", "ambiguous"),
        ("nz-2014", "Cape seal", "ambiguous"),
        ("nz-2014", "Chipseal", "ambiguous"),
        ("nz-2014", "RACK 2/4", "no correction"),
        ("nz-2014", "Grade 2/5", "no correction"),
        ("nz-2007", "PA-7", "no correction"),
        ("qld-2005", "Slurry seal", "no correction"),
    ],
)
def test_nothing_is_defaulted(key, surface, why):
    with pytest.raises(InputError, match=why) as refusal:
        BUILT_IN[key].correct(surface, 10, 80)
    assert surface in str(refusal.value)


def test_assumptions_are_stated():
    notes = " ".join(NZ_2022_DRAFT.correct("OGPA", 10, 80).notes)
    assert "30 mm value" in notes
    assert "no value for trucks" in notes
    assert "50 to 100 km/h" in NZ_2007.correct("AC-10", 5, 110).notes[0]
    assert "withdrawn" in NZ_2014.label()["notice"]


def test_a_measured_value_replaces_only_its_own_surface_and_skips_the_offset():
    corrections = replace(NZ_2014, measured=(Row("SMA-10", 1.2, source="Survey 3"),))
    measured = corrections.correct("sma10", 10, 80)
    assert (measured.correction_db, measured.status, measured.source) == (1.2, "measured", "Survey 3")
    assert corrections.correct("SMA-14", 0, 80).correction_db == pytest.approx(-0.5)
    assert "measured corrections take its place for SMA-10" in corrections.label()["notice"]


def test_a_listed_set_takes_thickness_as_a_minimum_and_knows_products_by_name():
    rows = (Row("PA-10 30 mm", 0), Row("PA-10 50 mm", -2), Row("Hushpave 5", -6))
    loaded = CorrectionSet("test", "Test", Status.CURRENT, "Made up", rows)
    assert [loaded.correct(name).correction_db for name in ("PA-10 45 mm", "PA10 60mm", "HUSHPAVE-5")] == [0, -2, -6]
    with pytest.raises(InputError, match="no correction"):
        loaded.correct("PA-10 25 mm")
