import numpy as np
import pytest
import shapely
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from assessments.errors import InputError
from assessments.methods.terrain import Grid
from assessments.receivers.models import Receiver
from assessments.site.models import Barrier, Building, GroundArea
from assessments.site.terrain import save_terrain
from surfaces.corrections.services import load_set
from surfaces.methods import nzs6806
from surfaces.scenarios import runs
from surfaces.scenarios.models import Measurement
from surfaces.scenarios.results import result_of
from surfaces.scenarios.services import copy_scenario, start_run
from surfaces.scenarios.working import explain
from tests.places import EAST, NORTH, at, box, line
from tests.surfaces.scenarios.by_hand import calculate, expected_db, levels

HOME = "14 Kōwhai Street"


def test_a_home_gets_the_free_field_level_and_its_category(web, staff, scenario):
    home = levels(calculate(scenario))[HOME]
    assert home.level_db == pytest.approx(expected_db(), abs=0.05)
    assert home.distance_m == pytest.approx(36.5)
    page = web(staff).get(scenario.get_absolute_url()).text
    assert f"1 of 1 PPF is over the Category A level of 64 dB; the loudest is {HOME} at 71 dB." in page
    assert "draft values" in page


def test_only_ppfs_within_the_distance_are_judged(project, scenario):
    Receiver.objects.create(project=project, label="Far", **at(0, 150))
    Receiver.objects.create(project=project, label="Shop", use="commercial", **at(0, -20))
    Receiver.objects.create(project=project, label="Typed", distance_m=20)
    result = calculate(scenario)
    assert {label: level.assessed for label, level in levels(result).items()} == {
        HOME: True,
        "Far": False,
        "Shop": False,
    }
    assert any("typed distance (1)" in warning for warning in result.summary["warnings"])
    project.setting = "rural"
    project.save()
    assert result_of(scenario).stale_reason
    assert calculate(scenario).summary["ppfs"] == 2


def test_a_building_is_judged_at_its_most_exposed_facade_wherever_its_receiver_was_put(project, scenario):
    Building.objects.create(project=project, geometry=box(195, -49, 205, -41), height_m=7)
    Receiver.objects.create(project=project, label="Inside", floors=2, **at(203, -48))
    result = calculate(scenario)
    inside = levels(result)["Inside"]
    assert (inside.x - EAST, inside.y - NORTH, inside.flags) == (200, -40, 0)
    assert result.floors_at(inside.id) == pytest.approx([expected_db(), expected_db(height_m=4.5)], abs=0.05)


def test_soft_ground_makes_the_upper_floor_the_loudest(project, scenario):
    GroundArea.objects.create(project=project, name="Paddock", geometry=box(-2000, -500, 2000, 500))
    Receiver.objects.update(floors=2)
    result = calculate(scenario)
    home = levels(result)[HOME]
    ground = [5.2 * np.log10((6 * mean_height - 1.5) / 40) for mean_height in (1, 2.5)]
    assert home.floor == 2
    assert result.floors_at(home.id) == pytest.approx(
        [expected_db() + ground[0], expected_db(height_m=4.5) + ground[1]], abs=0.05
    )


@pytest.mark.parametrize(
    ("fields", "built", "screens"),
    [
        ({"status": "existing"}, False, True),
        ({}, False, False),
        ({}, True, True),
        ({"status": "existing", "kind": "hoarding"}, False, False),
    ],
)
def test_which_barriers_count(project, scenario, fields, built, screens):
    wall = Barrier.objects.create(
        project=project, name="Wall", geometry=line((-1000, 8), (1000, 8)), height_m=3, **fields
    )
    scenario.barriers.set([wall] * built)
    # Over the top, δ = 0.404 m, which the shadow-zone polynomial puts at −12.5 dB.
    assert levels(calculate(scenario))[HOME].level_db == pytest.approx(expected_db() - 12.5 * screens, abs=0.2)


def test_buildings_in_the_roads_way_are_flagged_and_can_be_removed(project, scenario):
    Building.objects.create(project=project, geometry=box(-20, 2, 20, 14))
    Receiver.objects.create(project=project, label="In the way", **at(0, 9))
    assert any("(1) still count" in warning for warning in calculate(scenario).summary["warnings"])
    scenario.clears_buildings = True
    scenario.save()
    (home,) = levels(calculate(scenario)).values()
    assert (home.label, home.level_db) == (HOME, pytest.approx(expected_db(), abs=0.05))


def test_a_home_is_in_range_if_any_of_its_building_is(project, scenario):
    Building.objects.create(project=project, geometry=box(300, 100, 310, 120))
    Receiver.objects.create(project=project, label="Deep", **at(305, 118))
    assert levels(calculate(scenario))["Deep"].assessed


def test_a_ridge_in_the_terrain_screens(project, scenario):
    heights = np.zeros((60, 600), dtype="float32")
    heights[25:27] = 5
    save_terrain(project, "Ridge", Grid(EAST - 1500, NORTH + 150, 5, heights))
    assert levels(calculate(scenario))[HOME].level_db < expected_db() - 10


def test_splitting_into_parts_changes_nothing(monkeypatch, project, scenario):
    monkeypatch.setattr(runs, "RECEIVERS_A_PART", 2)
    for offset in (20, 60, 80, 95):
        Receiver.objects.create(project=project, label=str(offset), floors=1 + offset // 90, **at(0, offset))
    found = levels(calculate(scenario))
    assert [found[str(offset)].level_db for offset in (20, 60, 80, 95)] == pytest.approx(
        [expected_db(m) for m in (20, 60, 80, 95)], abs=0.05
    )


def test_contours_lie_where_the_equations_put_them(scenario):
    (band,) = (band for band in calculate(scenario).bands if band.low == 65)
    across = band.shape.intersection(line((0, 0), (0, 500)))
    assert [expected_db(y - NORTH) for y in across.bounds[1::2]] == pytest.approx([70, 65], abs=0.2)
    assert shapely.is_valid(band.shape)


def test_a_contour_grid_that_was_coarsened_gives_the_spacing_used(scenario, monkeypatch):
    monkeypatch.setattr("surfaces.methods.noise_map.GRID_POINTS", 50)
    scenario.contour_spacing_m = 2
    scenario.save()
    result = calculate(scenario)
    used_m = np.diff(result.grid[0])[0]
    assert used_m > 2
    assert f"The contour grid's spacing is {used_m:g} m, because 2 m" in " ".join(result.summary["warnings"])
    scenario.contour_spacing_m = 200
    scenario.save()
    assert "contour grid" not in " ".join(calculate(scenario).summary["warnings"])


def test_the_working_adds_up_to_the_result(api, web, staff, scenario):
    home = levels(calculate(scenario))[HOME]
    working = api(staff).get(f"/api/v1/scenarios/{scenario.pk}/working/", {"receiver": home.id}).json()
    assert 10 * np.log10(sum(10 ** (one["level_db"] / 10) for one in working["stretches"])) == pytest.approx(
        home.level_db, abs=0.01
    )
    url = reverse("scenarios:receiver", args=[scenario.project_id, scenario.pk, home.id])
    assert "Highway gives 100% of the noise" in web(staff).get(url).text
    assert web(staff).get(url, {"floor": 2}).status_code == 404


def test_no_result_is_never_a_number(web, staff, scenario):
    scenario.sections.update(aadt=0)
    result = calculate(scenario)
    home = levels(result)[HOME]
    assert (home.level_db, result.bands, explain(result, home.id).stretches) == (None, [], [])
    assert "No PPF has a result" in web(staff).get(scenario.get_absolute_url()).text


def test_a_result_goes_stale_only_when_its_inputs_change(project, scenario):
    calculate(scenario)
    scenario.name = "Renamed"
    scenario.save()
    Barrier.objects.create(project=project, name="Someone else's", geometry=line((0, 8), (9, 8)), height_m=3)
    assert not result_of(scenario).stale_reason
    Receiver.objects.get().archive()
    assert result_of(scenario).stale_reason


def test_an_old_result_keeps_its_correction_set(scenario):
    calculate(scenario)
    row = {"surface": "Grade 3/5", "car_db": 4, "truck_db": None, "indicative": False}
    load_set([row], title="Test set", source="Invented for this test")
    old = result_of(scenario)
    assert (bool(old.stale_reason), old.summary["correction_set"]["status"]) == (True, "draft")
    assert explain(old, levels(old)[HOME].id).sections[0].level_db == pytest.approx(expected_db(), abs=0.05)
    assert levels(calculate(scenario))[HOME].level_db == pytest.approx(expected_db(surface_db=4), abs=0.05)


def test_a_section_whose_surface_has_no_correction_is_named(scenario):
    scenario.sections.update(surface="Concrete")
    with pytest.raises(InputError, match="Highway: "):
        start_run(scenario)


def test_measurements_are_checked_free_field(api, staff, project, scenario):
    calculate(scenario)
    for level_db, at_facade in [(74, True), (74, False)]:
        Measurement.objects.create(
            project=project, scenario=scenario, receiver=Receiver.objects.get(), level_db=level_db, at_facade=at_facade
        )
    checks = api(staff).get(f"/api/v1/scenarios/{scenario.pk}/result/").json()["checks"]
    assert [check["agrees"] for check in checks] == [True, False]
    assert checks[0]["difference_db"] == pytest.approx(expected_db() - 71.5, abs=0.05)


def test_the_list_takes_the_same_queries_for_more_scenarios(web, staff, scenario):
    def queries():
        with CaptureQueriesContext(connection) as made:
            client.get(reverse("scenarios:list", args=[scenario.project_id]))
        return len(made)

    client = web(staff)
    calculate(scenario)
    queries()
    for_one = queries()
    calculate(copy_scenario(scenario, staff, name="Copy"))
    assert queries() == for_one


def test_a_kept_result_follows_its_scenarios_name_and_its_next_run(scenario):
    assert calculate(scenario).judged.name == "Do-nothing"
    scenario.name = "Renamed"
    assert result_of(scenario).judged.name == "Renamed"
    scenario.sections.update(aadt=20_000)
    (home,) = levels(calculate(scenario)).values()
    assert home.level_db == pytest.approx(expected_db(aadt=20_000), abs=0.05)


def test_homes_facing_each_other_across_a_join_in_the_road_are_separate_clusters():
    roads = [shapely.LineString([(-100, 0), (0, 0)]), shapely.LineString([(0, 0), (100, 0)])]
    assert nzs6806.clusters([(0, 20), (0, -20)], roads) == [[0], [1]]


def test_the_two_sides_do_not_join_round_the_end_of_the_road():
    homes = [(450, 20), (520, 20), (520, -20), (450, -20)]
    assert nzs6806.clusters(homes, [shapely.LineString([(0, 0), (500, 0)])]) == [[0, 1], [2, 3]]
