import numpy as np
import pytest
from django.urls import reverse

from assessments.methods.terrain import Grid
from assessments.runs.models import Run
from assessments.site.models import Barrier
from assessments.site.terrain import save_terrain
from surfaces.scenarios.models import Scenario
from surfaces.scenarios.results import result_of
from surfaces.scenarios.services import copy_scenario, lay_design_surface
from tests.places import EAST, NORTH, line
from tests.surfaces.scenarios.by_hand import SMA_10_DB, calculate, expected_db, levels

HOME = "14 Kōwhai Street"
IN_PLACE = {"HX-Request": "true"}
WALL = {
    "name": "Wall",
    "kind": "wall",
    "height_m": 3,
    "geometry": f"{EAST - 1000}, {NORTH + 8}\n{EAST + 1000}, {NORTH + 8}",
}
# Over the top, δ = 0.404 m, which the shadow-zone polynomial puts at −12.5 dB.
BEHIND_WALL_DB = pytest.approx(expected_db() - 12.5, abs=0.2)


@pytest.fixture
def change(web, staff):
    def post(scenario, route, data, **query):
        url = reverse(f"scenarios:{route}", args=[scenario.project_id, scenario.pk], query=query)
        return web(staff).post(url, data, headers=IN_PLACE)

    return post


def home_db(scenario):
    return levels(result_of(scenario))[HOME].level_db


def test_a_wall_is_tried_in_a_copy_and_answered_with_its_effect(change, scenario):
    calculate(scenario)
    answer = change(scenario, "wall", WALL | {"in_a_copy": "on"})
    option = Scenario.objects.get(kind="mitigation")
    assert (home_db(option), scenario.barriers.count()) == (BEHIND_WALL_DB, 0)
    assert answer["HX-Replace-Url"] == option.get_absolute_url()
    assert "0 PPFs over Category A, against 1. Levels change by −12." in answer.text
    assert result_of(option).bands


def test_a_wall_down_the_traffic_lanes_is_refused_and_makes_no_option(change, scenario):
    on_the_road = {"geometry": f"{EAST - 100}, {NORTH + 1}\n{EAST + 100}, {NORTH + 1}", "in_a_copy": "on"}
    answer = change(scenario, "wall", WALL | on_the_road)
    assert "200 m of this line is in the traffic lanes" in answer.context["form"].errors["geometry"][0]
    assert 'data-snap="off"' in answer.text
    assert (Scenario.objects.count(), scenario.barriers.count()) == (1, 0)
    scenario.sections.update(carriageways=2, median_m=4, width_m=18)
    change(scenario, "wall", WALL | on_the_road)
    assert Scenario.objects.get(kind="mitigation").barriers.count() == 1


def test_a_mapped_barrier_in_the_lanes_is_warned_of_unless_it_only_crosses(scenario):
    ends = {"Along": [(-100, 1), (100, 1)], "Across": [(300, -20), (300, 20)], "Kerb": [(-100, -3.5), (100, -3.5)]}
    for name, points in ends.items():
        Barrier.objects.create(
            project=scenario.project, name=name, height_m=2, status="existing", geometry=line(*points)
        )
    calculate(scenario)
    said = [warning for warning in result_of(scenario).summary["warnings"] if "traffic lanes" in warning]
    assert said == ["Along runs along the traffic lanes. Check its line."]


def test_an_upload_of_roads_starts_on_the_only_scenario(web, staff, scenario):
    url = f"/projects/{scenario.project_id}/uploads/new/roads/"
    assert web(staff).get(url).context["form"]["target"].value() == scenario.pk
    copy_scenario(scenario, staff, name="Another")
    assert web(staff).get(url).context["form"]["target"].value() is None


def test_changing_a_shared_wall_leaves_the_other_scenario_alone(change, staff, scenario):
    change(scenario, "wall", WALL)
    other = copy_scenario(scenario, staff, name="Lower")
    change(other, "wall", WALL | {"height_m": 2}, barrier=scenario.barriers.get().pk)
    assert [each.barriers.get().height_m for each in (scenario, other)] == [3, 2]
    assert (home_db(scenario), bool(result_of(scenario).stale_reason)) == (BEHIND_WALL_DB, False)
    change(other, "wall", {"remove": "1"}, barrier=other.barriers.get().pk)
    assert home_db(other) == pytest.approx(expected_db(), abs=0.05)


def test_a_surface_changes_in_place_and_a_bad_one_changes_nothing(change, scenario):
    assert list(change(scenario, "surface", {"surface": "velvet", "in_a_copy": "on"}).context["form"].errors) == [
        "surface"
    ]
    change(scenario, "surface", {"surface": "SMA-10"})
    assert (Scenario.objects.count(), home_db(scenario)) == (
        1,
        pytest.approx(expected_db(surface_db=SMA_10_DB), abs=0.05),
    )


def test_looking_calculates_nothing(web, staff, scenario):
    for headers in ({}, IN_PLACE):
        assert "has not been calculated yet" in web(staff).get(scenario.get_absolute_url(), headers=headers).text
    assert not Run.objects.exists()


def earth_bund(base_m):
    """A crest 3 m high, 8 m north of the road, with no data beyond its toes."""
    heights = np.full((5, 2400), np.nan, dtype="float32")
    heights[1:4] = np.array([0, 3, 0])[:, None] + base_m
    return Grid(EAST - 1200, NORTH + 10.5, 1, heights)


def test_earthworks_screen_only_in_their_own_scenario(staff, project, scenario):
    save_terrain(project, "Plain", Grid(EAST - 1500, NORTH + 150, 5, np.full((60, 600), 20, dtype="float32")))
    built = copy_scenario(scenario, staff, name="Do-minimum", kind="do-minimum")
    calculate(built)
    lay_design_surface(built, "Bund", earth_bund(20))
    assert result_of(built).stale_reason
    # Ground is sampled every half cell, so the very crest may be missed.
    assert levels(calculate(built))[HOME].level_db == pytest.approx(expected_db() - 12.5, abs=2)
    assert levels(calculate(scenario))[HOME].level_db == pytest.approx(expected_db(), abs=0.05)
    lay_design_surface(built, "Wrong datum", earth_bund(8))
    assert any("12.0 m below the terrain" in said for said in calculate(built).summary["warnings"])
