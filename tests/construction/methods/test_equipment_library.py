import math
import tomllib
from pathlib import Path

import pytest

from construction.methods.equipment.library import KINDS, LIBRARY, Entry, alternatives, usual
from construction.methods.equipment.matching import match
from construction.methods.equipment.spectra import A_WEIGHTING_DB
from construction.methods.equipment.types import TYPES
from construction.methods.vibration.checks import machine_from
from roadnoise.catalogues import CALCULATORS


def mean(*levels):
    return pytest.approx(10 * math.log10(sum(10 ** (level / 10) for level in levels) / len(levels)), abs=0.05)


@pytest.mark.parametrize(
    ("key", "top_of_range_db"),
    [("excavator-earthworks", 80), ("grader", 81), ("piling-vibratory", 88), ("paver", 77), ("bobcat", 61)],
)
def test_the_guides_entries_keep_the_top_of_its_ranges(key, top_of_range_db):
    assert LIBRARY[key].lp10_db == top_of_range_db


@pytest.mark.parametrize(
    ("name", "levels"),
    [("Bobcat", (79, 82, 79, 75)), ("Milling machine", (82, 89)), ("Concrete saw", (91, 79.2, 90))],
)
def test_a_level_is_the_energy_mean_of_its_sources_without_the_guides_quiet_measurements(name, levels):
    entry = match(name).entry
    assert (entry.lp10_db, entry.low_db, entry.high_db) == (mean(*levels), min(levels), max(levels))


def test_every_figure_has_a_source_and_every_entry_makes_a_machine():
    for entry in LIBRARY.values():
        assert entry.kind in KINDS
        assert bool(entry.level_source) == (entry.lp10_db is not None)
        assert bool(entry.vibration_reference) == bool(entry.vibration_source)
        assert bool(machine_from({"name": entry.name, **entry.item_fields()}).source) == bool(entry.vibration_source)


@pytest.mark.parametrize("slug", TYPES)
def test_every_type_has_a_level_a_maximum_and_a_spectrum(slug):
    entry = usual(slug)
    assert entry.lp10_db < entry.maximum_db
    assert sum(10 ** (sum(band) / 10) for band in zip(entry.spectrum_db, A_WEIGHTING_DB, strict=True)) == pytest.approx(
        1
    )


def test_every_entry_is_found_by_its_own_name():
    assert [key for key, entry in LIBRARY.items() if entry.offered and match(entry.name).entry is not entry] == []


@pytest.mark.parametrize(
    ("name", "key"),
    [
        ("20t excavator", "excavator-25t"),
        ("Excavator (>25t)", "excavator-35t"),
        ("1,7 tonne digger", "excavator-6t"),
        ("2 x 14t Excavators", "excavator-25t"),
        ("PC138", "excavator-25t"),
        ("Cat 305", "excavator-6t"),
        ("12-16t vibe roller", "roller-large"),
        ("2,500 kg roller", "roller-5t"),
        ("Hamm HD12", "roller-5t"),
        ("CAT D4H dozer", "caterpillar-d4h"),
        ("Komatsu PC 60", "komatsu-pc60"),
        ("20t excavator with rock breaker", "excavator-breaker-20t"),
        ("Excavator (no breaker)", "excavator"),
        ("Bobcat w/ broom", "sweeper"),
        ("Transporter for the mill", "truck"),
        ("Genset 5kVA", "generator-60kva"),
    ],
)
def test_names_as_contractors_write_them(name, key):
    found = match(name)
    assert (found.entry.key, found.sure) == (f"typical-{key}", True)


@pytest.mark.parametrize(
    ("name", "ppv"),
    [("Roller", 12.4), ("3 t roller", 3.55), ("Hamm 3410", 7), ("Static roller", None), ("PTR 20t", None)],
)
def test_a_roller_takes_the_higher_published_vibration_and_only_if_it_vibrates(name, ppv):
    assert match(name).entry.ppv_10m_mm_s == ppv


@pytest.mark.parametrize(
    ("name", "kind"),
    [("excavtor", "excavator"), ("Saw", "saw"), ("Piling rig", "piling"), ("Paver and roller", "paver")],
)
def test_a_weak_match_is_only_offered(name, kind):
    found = match(name)
    assert (found.entry.kind, found.sure) == (kind, False)
    assert found.reason


@pytest.mark.parametrize("name", ["", "???", "Portaloo", "Unit 4471", "Excavator operator"])
def test_an_unknown_name_has_no_match(name):
    assert CALCULATORS["plant-match"].run({"name": name}).type is None


def test_nearly_every_name_in_a_varied_list_is_typed_rightly_and_none_is_surely_wrong():
    listed = tomllib.loads(Path(__file__).with_name("plant_names.toml").read_text(encoding="utf-8"))
    found = [(name, slug, match(name)) for slug, names in listed.items() for name in names]
    wrong = {name: each.sure for name, slug, each in found if (each.entry.type if each.entry else "unknown") != slug}
    assert [name for name, sure in wrong.items() if sure] == []
    assert len(wrong) < 0.02 * len(found)


def test_a_projects_own_machine_beats_the_library():
    ours = Entry("ours", "Blue paver", "paver", lp10_db=70, names=("Blue paver",))
    assert match("Paver (blue)", [*LIBRARY.values(), ours]).entry is ours


def test_alternatives_do_the_same_job_and_are_never_a_single_quiet_measurement():
    assert {"typical-bored-piling", "piling-jacked"} <= {entry.key for entry in alternatives("piling-impact")}
    assert alternatives("circular-saw") == []
    offered = {each.key for key in LIBRARY for each in alternatives(key)}
    assert offered.isdisjoint({"bobcat", "milling-newmarket", "paver-newmarket"})


@pytest.mark.parametrize("name", ["Crusher dust", "Pump hose 50m", "Mill Road site office"])
def test_a_material_a_part_or_a_place_is_not_the_machine_that_it_names(name):
    assert match(name).entry is None
