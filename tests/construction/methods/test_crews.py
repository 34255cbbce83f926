import pytest

from construction.methods.equipment.crews import Listed, propose_crews, status_of
from construction.methods.equipment.matching import match


def listed(name, crew="", remarks=""):
    return Listed(name, match(name).entry, crew, remarks)


def crews_of(*names):
    return propose_crews([listed(name) for name in names])


def test_crews_come_from_the_types_and_trucks_stay_with_their_neighbours():
    names = ("Mill", "Tipper", "Bobcat", "Road saw", "Paver", "Roller", "Truck and trailer", "TMA", "Light tower")
    assert crews_of(*names) == [*["Milling"] * 3, "Cutting", *["Paving"] * 3, *["Traffic and lighting"] * 2]


def test_machines_that_could_work_together_are_not_split_up():
    assert set(crews_of("Roller", "Plate compactor", "8t digger", "6 wheeler", "Hiab", "Compressor")) == {"Digging"}
    assert crews_of("Hiab", "Rattle gun", "Big Bertha") == ["Main crew"] * 3


def test_a_truck_goes_with_what_it_carries():
    assert crews_of("Mill", "Paver", "Millings truck", "Tipper carting asphalt")[2:] == ["Milling", "Paving"]


def test_the_lists_own_crews_hold_except_for_saws_and_hand_breakers():
    machines = [
        listed("Paver", "Night gang"),
        listed("Kango", "Night gang"),
        listed("Mill", "night gang"),
        listed("TMA", "TTM"),
        listed("Light tower"),
    ]
    assert propose_crews(machines) == ["Night gang", "Cutting", "Night gang", "TTM", "TTM"]


def test_a_long_repetitive_crew_name_is_an_ordinary_crew():
    assert propose_crews([listed("Paver", "all " * 24 + "x"), listed("TMA")])[1] == "Traffic and lighting"


def test_a_machine_that_is_added_joins_a_crew_that_the_job_has():
    assert propose_crews([listed("PTR"), listed("Con saw")], ["Milling", "Paver crew", "Sawing"]) == [
        "Paver crew",
        "Sawing",
    ]


@pytest.mark.parametrize(
    ("name", "remarks", "status"),
    [
        ("Cat 320", "Standby", "standby"),
        ("Cat 320", "Hired. On stand-by if the mill fails", "standby"),
        ("Roller (spare)", "", "standby"),
        ("Backup paver", "", "standby"),
        ("Roller", "2 working, 1 spare", "working"),
        ("Rollers + 1 spare", "", "working"),
        ("Mill", "Spare teeth on site", "working"),
        ("Tipper", "Back up to the paver", "working"),
        ("Mill", "Not on standby", "working"),
        ("Transporter", "", "delivery"),
        ("Flat deck", "Drop off only", "delivery"),
        ("Mill", "Drop off at 7 pm", "working"),
        ("Truck and trailer", "Mix delivery", "working"),
        ("Ute", "", "parked"),
    ],
)
def test_only_plain_words_stop_a_machine_being_counted(name, remarks, status):
    assert status_of(listed(name, remarks=remarks)) == status


def test_a_crew_of_lights_and_pumps_runs_throughout_whatever_it_is_called():
    site = [listed(name, "Site") for name in ("Dewatering pump", "Light towers", "Big Bertha")]
    piling = [listed(name, "Piling") for name in ("Hiab", "Generator")]
    assert propose_crews([*piling, *site]) == [*["Piling"] * 2, *["Traffic and lighting"] * 3]
    assert propose_crews(site, existing=["Site"]) == ["Site"] * 3
