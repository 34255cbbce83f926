import io

import pytest
from docx import Document

from assessments.site.models import Barrier
from surfaces.choice.models import RoadFeature, SurfaceComparison, Treatment
from surfaces.methods.economics import CANDIDATES
from surfaces.scenarios.models import Scenario
from surfaces.scenarios.results import result_of
from tests.surfaces.roadside import PRICES, chipseal_road, line


def all_but(*kept):
    return {"ruled_out": [name for name in CANDIDATES if name not in kept], "ruled_out_reason": "A test"}


@pytest.fixture
def scenario(project):
    return chipseal_road(project, houses=((300, 45), (340, 60), (900, 70)), cuts=(0, 400, 1200))


@pytest.fixture
def search(scenario, staff, api):
    def create(**fields):
        body = {"project": scenario.project_id, "name": "Search", "scenario": scenario.pk, **PRICES}
        body |= all_but("PA-10 30 mm") | fields
        made = api(staff).post("/api/v1/treatments/", body)
        if made.status_code != 201:
            return None, made.data
        address = f"/api/v1/treatments/{made.data['id']}/"
        return address, api(staff).get(f"{address}result/").data

    return create


def wall(project, name="Wall", offset_m=8):
    return Barrier.objects.create(project=project, name=name, geometry=line(100, 540, offset_m), height_m=2)


def test_each_plan_becomes_a_scenario_whose_full_prediction_agrees(scenario, search, staff, api, web):
    address, result = search(barriers=[wall(scenario.project).pk], barrier_rate_per_m2=20, heights_m=[3, 4])
    assert [result["curve"][0]["in_category_a"], result["confirmed_in_category_a"], result["proven"]] == [0, 3, True]
    for point in result["curve"][1:]:
        plan = api(staff).get(f"{address}result/", {"plan": point["number"]}).data["plan"]
        made = Scenario.objects.get(pk=api(staff).post(f"{address}adopt/", {"plan": point["number"]}).data["scenario"])
        full = result_of(made)
        assert full.summary["counts"]["A"] == point["in_category_a"]
        expected = {ppf["id"]: ppf["after_db"] for ppf in plan["ppfs"]}
        assert {pk: level.level_db for pk, level in full.judged.levels.items()} == pytest.approx(expected, abs=0.3)
        assert sum(section.length_m for section in made.sections.all()) == pytest.approx(1200)
        assert all(work["length_m"] >= 199.9 for work in plan["works"])
        assert sum(work["cost"] for work in plan["works"]) == pytest.approx(point["cost"])
    assert [barrier.height_m for barrier in made.barriers.all()] in ([3], [4])
    assert api(staff).post(f"{address}adopt/").data["scenario"] == made.pk
    assert "The full prediction confirms 3 PPFs" in web(staff).get(made.get_absolute_url()).text


def test_works_are_priced_by_table_3_3(search, staff, web):
    _, result = search()
    assert result["plan"]["works"]
    for work in result["plan"]["works"]:
        assert (work["surface"], work["cost"]) == ("PA-10 30 mm", pytest.approx(work["length_m"] * 7 * 24))
    report = web(staff).get(f"{Treatment.objects.get().get_absolute_url()}download/docx/").content
    assert "New Zealand 2022 (draft)" in Document(io.BytesIO(report)).element.xml


def test_the_answer_says_when_a_plan_breaks_a_designation(scenario, search, staff, web):
    search()
    address, said = Treatment.objects.get().get_absolute_url(), "without the surface that a designation requires"
    assert said not in web(staff).get(address).text
    required = {"kind": "required-surface", "surface": "Grade 3/5", "geometry": line(0, 1200)}
    RoadFeature.objects.create(project=scenario.project, name="ON4", **required)
    assert said in web(staff).get(address).text
    assert said in Document(io.BytesIO(web(staff).get(f"{address}download/docx/").content)).element.xml


def test_a_sections_own_limits_bind_the_search(scenario, search):
    limits = {"ruled_out": list(CANDIDATES), "ruled_out_reason": "A weak bridge"}
    SurfaceComparison.objects.create(project=scenario.project, section=scenario.sections.first(), **PRICES, **limits)
    _, result = search()
    assert result["plan"]["works"]
    assert not any("Part 1" in work["where"] for work in result["plan"]["works"])
    assert "None of the options tried can do that for the other" in result["answer"][2]


@pytest.mark.parametrize("target", ["most-ppfs", "most-benefit"])
def test_a_budget_is_kept(search, target):
    _, result = search(target=target, budget=120_000)
    assert 0 < result["curve"][result["best"]]["cost"] <= 120_000


def test_two_walls_in_a_row_are_not_both_given_full_credit(scenario, search):
    walls = [wall(scenario.project).pk, wall(scenario.project, "Second wall", 12).pk]
    _, result = search(target="most-benefit", budget=1e7, barriers=walls, barrier_rate_per_m2=1, **all_but())
    assert result["confirmed_within_db"] < 0.3


def test_an_out_of_date_plan_cannot_become_a_scenario(scenario, search, staff, api):
    address, _ = search(target="most-ppfs", budget=0)
    assert api(staff).post(f"{address}adopt/", {"plan": 99}).status_code == 400
    scenario.sections.update(aadt=20_000)
    assert api(staff).post(f"{address}adopt/", {"plan": 1}).status_code == 409
    assert Scenario.objects.count() == 1


def test_bad_input_is_named_and_saves_nothing(scenario, search, other_project):
    cases = {
        "budget": {"target": "most-ppfs"},
        "barrier_rate_per_m2": {"barriers": [wall(scenario.project).pk]},
        "barriers": {"barriers": [wall(other_project).pk]},
        "heights_m": {"heights_m": [3, "tall"]},
        "scenario": {"scenario": Scenario.objects.create(project=scenario.project, name="No roads").pk},
    }
    assert [list(search(**fields)[1]) for fields in cases.values()] == [[field] for field in cases]
    assert not Treatment.objects.exists()


def test_a_road_with_no_neighbours_fails_with_a_reason(scenario, search, staff, web):
    scenario.project.receivers.all().delete()
    search()
    assert "nobody to protect" in web(staff).get(Treatment.objects.get().get_absolute_url()).text
