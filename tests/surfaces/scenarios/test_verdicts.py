"""Findings that a specialist would check first."""

from math import atan, degrees, log10

import pytest

from assessments.receivers.models import Receiver
from assessments.site.models import Barrier
from surfaces.scenarios import wording
from surfaces.scenarios.results import result_of, side_by_side
from surfaces.scenarios.services import copy_scenario
from tests.places import at, line
from tests.surfaces.scenarios.by_hand import calculate, expected_db, levels

HOME = "14 Kōwhai Street"
TRAFFIC = {"aadt": 10_000, "speed_kmh": 80, "heavy_pct": 10, "surface": "Grade 3/5"}


def compared(api, staff, base, *others):
    for scenario in (base, *others):
        calculate(scenario)
    return api(staff).get(f"/api/v1/scenarios/{base.pk}/compare/", {"others": [each.pk for each in others]}).json()


def test_one_percent_more_traffic_is_no_altered_road_though_a_level_rounds_up(api, staff, scenario):
    scenario.sections.update(aadt=round(10_000 * 10 ** ((71.48 - expected_db()) / 10)))
    minimum = copy_scenario(scenario, staff, name="Do-minimum", kind="do-minimum", traffic_change_pct=1)
    found = compared(api, staff, scenario, minimum)
    before, after = found["ppfs"][0]["levels"]
    assert (round(before["level_db"]), round(after["level_db"]), after["exact_change_db"]) == (71, 72, 0.0)
    assert (found["verdicts"][0]["title"], found["altered_road_tests"][0]["altered"]) == (
        "NZS 6806 does not apply",
        False,
    )
    assert "changes by 0.0 dB (71.5 to 71.5 dB) where the test needs 1 dB" in found["verdicts"][0]["reasons"]


@pytest.mark.parametrize(
    ("more_pct", "title"),
    [  # 10 lg of 1.2, 1.35 and 1.5 is 0.8, 1.3 and 1.8 dB, where 1 dB is needed.
        (20, "NZS 6806 does not apply, but only marginally"),
        (35, "NZS 6806 applies, but only marginally"),
        (50, "NZS 6806 applies"),
    ],
)
def test_a_change_near_its_threshold_is_called_marginal(api, staff, scenario, more_pct, title):
    minimum = copy_scenario(scenario, staff, name="Do-minimum", kind="do-minimum", traffic_change_pct=more_pct)
    assert compared(api, staff, scenario, minimum)["verdicts"][0]["title"] == title


def test_a_wall_is_judged_on_its_own_side_even_where_homes_go_round_the_end(api, staff, project, scenario):
    Receiver.objects.all().delete()
    for x in (900, 960, 1020):
        for side, y in (("North", 20), ("South", -20)):
            Receiver.objects.create(project=project, label=f"{side} {x}", **at(x, y))
    scenario.kind = "do-minimum"
    scenario.save()
    wall = Barrier.objects.create(project=project, name="Wall", geometry=line((700, -7), (1100, -7)), height_m=3)
    (cluster,) = compared(api, staff, scenario, copy_scenario(scenario, staff, name="Wall", barriers=[wall]))[
        "clusters"
    ]
    assert sorted(cluster["labels"]) == ["South 1020", "South 900", "South 960"]


def test_a_road_that_stops_near_a_home_is_warned_of_and_extended_in_every_scenario(api, staff, project, scenario):
    scenario.sections.update(geometry=line((-1000, 0), (0, 0)).wkt)
    Receiver.objects.create(project=project, label="Further on", **at(300, 40))
    busier = copy_scenario(scenario, staff, name="Do-minimum", kind="do-minimum", traffic_change_pct=100)
    view = [degrees(atan(length_m / 40)) for length_m in (1000, 500)]
    shortfall_db = 10 * log10(sum(view) / view[0])
    assert f"too low, by up to {shortfall_db:.1f} dB at {HOME}" in calculate(scenario).summary["warnings"][0]

    assert len(api(staff).post(f"/api/v1/scenarios/{scenario.pk}/extend/").json()) == 2
    whole_db = expected_db() + 10 * log10(sum(view) / (2 * view[0]))
    found = [levels(result_of(each)) for each in (scenario, busier)]
    assert [each[HOME].level_db for each in found] == pytest.approx([whole_db, whole_db + 3.01], abs=0.05)
    assert (found[0]["Further on"].assessed, result_of(scenario).summary["short_roads"]) == (False, None)


def test_a_road_that_really_ends_is_not_warned_of(scenario):
    scenario.sections.update(geometry=line((-1000, 0), (0, 0)).wkt)
    calculate(scenario)
    scenario.ends_as_drawn = True
    scenario.save()
    result = result_of(scenario)
    assert (bool(result.stale_reason), any("stops near" in said for said in result.summary["warnings"])) == (
        False,
        False,
    )


@pytest.mark.parametrize(("fields", "added_db"), [({}, 1.5), ({"absorptive": True}, 0), ({"kind": "bund"}, 0)])
def test_only_a_hard_wall_across_the_road_reflects(project, scenario, fields, added_db):
    across = line((-2000, -8), (2000, -8))
    Barrier.objects.create(project=project, name="Wall", geometry=across, height_m=3, status="existing", **fields)
    home = levels(calculate(scenario))[HOME]
    assert (home.level_db, home.flags) == (pytest.approx(expected_db() + added_db, abs=0.05), 0)
    Barrier.objects.update(kind="wall" if fields.get("kind") else "bund")
    assert result_of(scenario).stale_reason


def test_the_draft_result_comes_with_what_the_2014_set_gives(staff, project, scenario):
    scenario.sections.update(heavy_pct=0, geometry=line((-1000, 0), (0, 0)).wkt)
    other_half = {"name": "Asphalt", "geometry": line((0, 0), (1000, 0)), **TRAFFIC, "heavy_pct": 0, "surface": "AC-10"}
    scenario.sections.create(project=project, **other_half)
    result = calculate(scenario)
    home = levels(result)[HOME]
    # The halves take 7 and 0 dB from the draft, and −2 + 6 and −2 + 0 from the 2014 guide.
    assert home.level_db - home.level_2014_db == pytest.approx(
        10 * log10((10**0.7 + 1) / (10**0.4 + 10**-0.2)), abs=0.02
    )
    assert "at 64 dB against 67, Category B has 0 against 1" in wording.with_2014(result.summary)
    scenario.correction_set = "nz-2014"
    scenario.save()
    assert wording.with_2014(calculate(scenario).summary) == ""


def test_each_ppf_takes_the_criteria_of_the_road_that_governs_it(staff, project, scenario):
    minimum = copy_scenario(scenario, staff, name="Do-minimum", kind="do-minimum")
    bypass = {"name": "Bypass", "geometry": line((-1000, 150), (1000, 150)), "road_type": "new", **TRAFFIC}
    minimum.sections.create(project=project, **bypass | {"aadt": 4_000})
    for label, y in (("By the bypass", 130), ("Beyond it", 230)):
        Receiver.objects.create(project=project, label=label, **at(0, y))
    expected = {HOME: [64, 67], "By the bypass": [57, 64], "Beyond it": [57, 64]}
    assert {label: each.criteria for label, each in levels(calculate(minimum)).items()} == expected
    # Quietening the bypass leaves the old road the louder, which must not relax anyone's criteria.
    quiet = copy_scenario(
        minimum, staff, name="Quiet", surface="PA-7 40 mm", sections=minimum.sections.filter(name="Bypass")
    )
    assert {label: each.criteria for label, each in levels(calculate(quiet)).items()} == expected
    calculate(scenario)
    (found,) = side_by_side(project, [scenario, minimum]).comparison.applicability
    assert (found.applies_to("new"), found.test.closest.label) == (True, HOME)


def test_only_the_busy_length_of_a_new_road_has_the_higher_criteria(project, scenario):
    scenario.road_type = "new"
    scenario.save()
    motorway = {"name": "Motorway", "geometry": line((0, 500), (900, 500)), **TRAFFIC, "aadt": 80_000}
    scenario.sections.create(project=project, **motorway)
    Receiver.objects.create(project=project, label="By the motorway", **at(400, 540))
    found = {label: each.criteria for label, each in levels(calculate(scenario)).items()}
    assert found == {HOME: [57, 64], "By the motorway": [64, 67]}
