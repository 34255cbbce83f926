import pytest

from construction.methods.equipment.library import KINDS, LIBRARY, Entry, alternatives
from construction.methods.equipment.matching import match
from construction.methods.vibration.checks import machine_from


@pytest.mark.parametrize(
    ("key", "top_of_range_db"),
    [("excavator-earthworks", 80), ("grader", 81), ("piling-vibratory", 88), ("paver", 77), ("rockbreaker", 91)],
)
def test_levels_are_the_top_of_the_guides_ranges(key, top_of_range_db):
    assert LIBRARY[key].lp10_db == top_of_range_db


def test_every_figure_has_a_source_and_every_entry_makes_a_machine():
    for entry in LIBRARY.values():
        assert entry.kind in KINDS
        assert bool(entry.level_source) == (entry.lp10_db is not None)
        assert bool(entry.vibration_reference) == bool(entry.vibration_source)
        assert bool(machine_from({"name": entry.name, **entry.item_fields()}).source) == bool(entry.vibration_source)


def test_every_entry_is_found_by_its_own_name():
    assert [key for key, entry in LIBRARY.items() if match(entry.name).entry is not entry] == []


@pytest.mark.parametrize(
    ("name", "key"),
    [
        ("20t excavator", "excavator-20t"),
        ("Excavator 21 T", "excavator-large"),
        ("Excavator (>20t)", "excavator-large"),
        ("1,7 tonne digger", "excavator-6t"),
        ("2 x 14t Excavators", "excavator-20t"),
        ("12-16t vibe roller", "roller-large"),
        ("2,500 kg roller", "roller-10t"),
        ("Roller", "roller"),
        ("CAT D4H dozer", "caterpillar-d4h"),
        ("Komatsu PC 60", "komatsu-pc60"),
        ("20t excavator with rock breaker", "rockbreaker"),
        ("Vibro hammer", "piling-vibratory"),
        ("Water blaster", "water-blasting"),
        ("Generator", "generator-50kva"),
    ],
)
def test_names_as_contractors_write_them(name, key):
    found = match(name)
    assert (found.entry.key, found.sure) == (key, True)


@pytest.mark.parametrize(
    ("name", "kind"),
    [("excavater", "excavator"), ("Generator 200 kVA", "generator"), ("Concrete saw", "saw"), ("Piling rig", "piling")],
)
def test_a_weak_match_is_only_offered(name, kind):
    found = match(name)
    assert (found.entry.kind, found.sure) == (kind, False)
    assert found.reason


@pytest.mark.parametrize("name", ["", "???", "Portaloo"])
def test_an_unknown_name_has_no_match(name):
    assert match(name).entry is None


def test_a_projects_own_machine_beats_the_library():
    ours = Entry("ours", "Blue paver", "paver", lp10_db=70, names=("Blue paver",), specific=True)
    assert match("Paver (blue)", [*LIBRARY.values(), ours]).entry is ours


def test_alternatives_do_the_same_job():
    assert {"piling-bored", "piling-jacked"} <= {entry.key for entry in alternatives("piling-impact")}
    assert alternatives("circular-saw") == []


@pytest.mark.parametrize(("name", "kind"), [("Lighting towers", "generator"), ("Water cart", "truck")])
def test_common_plant_that_the_library_lacks_is_offered_a_stand_in(name, kind):
    assert (match(name).entry.kind, match(name).sure) == (kind, False)
