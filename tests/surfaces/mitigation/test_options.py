from math import atan, log10

import pytest
import shapely

from assessments.runs import services as runs
from surfaces.choice.models import Treatment
from surfaces.choice.runs import SEARCH
from surfaces.methods.mitigation import works
from surfaces.mitigation import services
from surfaces.mitigation.models import Appraisal, AssessmentArea
from surfaces.scenarios.models import Scenario
from surfaces.scenarios.services import change_sections, copy_scenario, split_section
from tests.places import EAST, box
from tests.surfaces.mitigation.steps import area_of, choose, decide, findings, option_of
from tests.surfaces.scenarios.by_hand import GRADE_3_5_DB, SMA_10_DB, expected_db


def reduction_db(x, offset_m, item):
    """Over hard ground, each length of a straight road counts by its angle of view."""
    west, _, east, _ = (edge - EAST - x for edge in item.line.bounds)
    share = (atan(east / offset_m) - atan(west / offset_m)) / (
        atan((1000 - x) / offset_m) + atan((1000 + x) / offset_m)
    )
    return -10 * log10(1 - share + share * 10 ** ((SMA_10_DB - GRADE_3_5_DB) / 10))


def test_areas_keep_each_side_apart_and_take_only_the_works_that_serve_them(appraisal):
    found = {tuple(ppf.label for ppf in area.ppfs): area for area in findings(appraisal).areas}
    assert {homes: [str(option.record) for option in area.options] for homes, area in found.items()} == {
        ("1 North Road", "3 North Road"): ["No mitigation", "Asphalt", "Wall"],
        ("2 South Road",): ["No mitigation", "Asphalt"],
        ("The farm",): ["No mitigation", "Asphalt"],
    }
    assert found["2 South Road",].record.name == "Area 1, south side"
    assert findings(appraisal).behind == []


def test_a_surface_is_predicted_and_priced_over_its_own_length(appraisal):
    option = option_of(appraisal, "2 South Road", "Asphalt")
    (item,) = option.items
    assert 250 < item.line.length < 450
    assert option.effect.average_db == pytest.approx(reduction_db(0, 40, item), abs=0.1)
    assert (option.effect.needed_db, option.effect.is_enough) == (5, reduction_db(0, 40, item) >= 5)
    # Surface guide (2014), tables 3.3 and 3.4, at 10,000 vehicles a day in town: each is laid five times in 40 years.
    area_m2, sma, chipseal = item.line.length * 7, 8 * 5, 1.3 * 5
    assert option.cost == pytest.approx((area_m2 * sma, area_m2 * (sma - chipseal) * 5))
    everyone_db = sum(reduction_db(*home, item) for home in ((0, 40), (30, 40), (0, 40), (700, 20)))
    assert option.ratio() == pytest.approx(everyone_db * 6_000 / option.cost.whole_of_life, rel=0.02)
    assert option.ratio_2014 < option.ratio()


def test_a_wall_costs_its_face_and_is_charged_with_its_reflection(appraisal):
    option = option_of(appraisal, "1 North Road", "Wall")
    assert option.cost == (150 * 3 * 400, 150 * 3 * 400)
    # Seen from across the road, the wall fills atan(60/48) + atan(90/48) of the view: 1.5 dB for 180°.
    assert option.effect.worst_rise_db == pytest.approx(1.5 * (atan(60 / 48) + atan(90 / 48)) / 3.1416, abs=0.15)
    assert option.effect.summed_db == pytest.approx(2 * option.effect.average_db - option.effect.worst_rise_db, abs=0.2)


def test_the_choices_become_one_locked_scenario_and_shared_works_count_once(appraisal, staff, api):
    choose(appraisal, staff, "1 North Road", "Asphalt")
    choose(appraisal, staff, "2 South Road", "Asphalt")
    found = findings(appraisal)
    (item,) = found.schedule
    north, south = (option_of(appraisal, label, "Asphalt").items[0].line for label in ("1 North Road", "2 South Road"))
    assert item.line.length == pytest.approx(north.union(south).length)
    preferred = found.appraisal.preferred
    assert [each.surface for each in preferred.sections.active()] == ["Grade 3/5", "SMA-10", "Grade 3/5"]
    (home,) = (ppf for ppf in found.final.judged.ppfs if ppf.label == "2 South Road")
    assert home.level_db == pytest.approx(expected_db() - reduction_db(0, 40, item), abs=0.1)
    assert api(staff).patch(f"/api/v1/scenarios/{preferred.pk}/", {"name": "Mine"}).status_code == 409

    choose(appraisal, staff, "1 North Road", "Wall")
    assert [wall.name for wall in Scenario.objects.get(preferred=True, pk=preferred.pk).barriers.all()] == [
        "North wall"
    ]


def test_a_choice_lapses_when_its_option_changes(appraisal, staff, wall, web):
    decide(appraisal, staff)
    assert findings(appraisal).is_decided
    wall.height_m = 1
    wall.save()
    assert not findings(appraisal).is_decided
    assert "Changed since it was chosen" in web(staff).get(appraisal.get_absolute_url()).text


def test_the_preferred_scenario_follows_do_minimum(appraisal, minimum, staff):
    decide(appraisal, staff)
    change_sections(minimum, traffic_change_pct=10)
    assert "The preferred scenario needs rebuilding." in findings(appraisal).behind
    services.update(appraisal, staff)
    found = findings(appraisal)
    assert (found.behind, {road["aadt"] for road in found.final.site["roads"]}) == ([], {11_000})


def test_a_search_and_a_lower_speed_become_options_and_another_route_does_not(appraisal, project, minimum, staff):
    search = Treatment.objects.create(
        project=project, name="Search", scenario=minimum, base_rate_per_m2=5, house_price=500_000
    )
    runs.run_now(project, SEARCH, search)
    copy_scenario(minimum, staff, name="Slower", speed_kmh=60)
    bypass = copy_scenario(minimum, staff, name="Bypass", surface="SMA-10").sections.get()
    bypass.geometry = shapely.affinity.translate(bypass.shape, 0, 5)
    bypass.save()
    assert findings(appraisal).behind == ["There are new options to add."]
    services.update(appraisal, staff)
    names = [str(option.record).split(",")[0] for option in area_of(appraisal, "2 South Road").options]
    assert names == ["No mitigation", "Asphalt", "Slower", "Search"]
    slower = option_of(appraisal, "2 South Road", "Slower")
    assert (slower.items[0].what, slower.cost.build, slower.ratio()) == ("traffic slowed to 60 km/h", 0, None)
    assert findings(appraisal).behind == []


def test_an_option_is_found_however_its_sections_are_cut_or_drawn(appraisal, minimum, staff):
    before = option_of(appraisal, "2 South Road", "Asphalt").key
    section = Scenario.objects.get(name="Asphalt").sections.get()
    section.geometry = section.shape.reverse()
    split_section(section, 1_010)
    assert option_of(appraisal, "2 South Road", "Asphalt").key == before


def test_where_choices_overlap_the_quieter_surface_and_higher_wall_are_built():
    def paved(start_m, end_m, surface, correction_db, height_m):
        paving = {"surface": surface, "surface_correction_db": correction_db}
        road = {"section": 1, "start_m": start_m, "end_m": end_m, "resurfaced": True, "speed_kmh": None}
        return {"roads": [road | {"paving": paving}], "barriers": [{"geometry": "same", "height_m": height_m}]}

    both = works.together([paved(100, 300, "PA-7", -4, 4), paved(0, 500, "SMA-10", 0, 2)])
    laid = [(work["start_m"], work["end_m"], work["paving"]["surface"]) for work in both["roads"]]
    assert laid == [(0, 100, "SMA-10"), (100, 300, "PA-7"), (300, 500, "SMA-10")]
    assert [wall["height_m"] for wall in both["barriers"]] == [4]


def test_a_smaller_area_takes_its_homes_and_those_left_out_can_be_proposed_again(appraisal, project, staff, web):
    AssessmentArea.objects.create(project=project, appraisal=appraisal, name="Own", geometry=box(25, 35, 35, 45))
    assert area_of(appraisal, "3 North Road").record.name == "Own"
    area_of(appraisal, "The farm").record.archive()
    assert "1 PPF over Category A is in no assessment area" in web(staff).get(appraisal.get_absolute_url()).text
    web(staff).post(f"{appraisal.get_absolute_url()}propose/")
    assert area_of(appraisal, "The farm").record.name == "Area 5, north side"


def test_no_area_is_proposed_where_the_standard_does_not_apply(project, minimum, staff, api):
    change_sections(minimum.copied_from, traffic_change_pct=98)
    asked = {"project": project.pk, "do_minimum": minimum.pk, "do_nothing": minimum.copied_from_id}
    made = api(staff).post("/api/v1/appraisals/", asked).data
    result = api(staff).get(f"/api/v1/appraisals/{made['id']}/result/").data
    assert (result["applies"], result["areas"], result["treatments"]) == (False, [], [])
    assert result["answer"][1] == "The standard calls for no mitigation."


def test_an_option_without_a_rate_has_no_cost(appraisal, staff, web):
    Appraisal.objects.update(barrier_rate_per_m2=None)
    option = option_of(appraisal, "1 North Road", "Wall")
    assert (option.cost, option.ratio()) == (None, None)
    assert "give a barrier rate" in web(staff).get(option.record.get_absolute_url()).text


def test_the_matrix_keeps_what_was_typed_until_the_choice_has_a_reason(appraisal, contractor, web):
    wall = option_of(appraisal, "1 North Road", "Wall").record
    url = f"{wall.get_absolute_url()}score/"
    typed = {f"score_{index}_{wall.pk}": score for index, score in enumerate([3, 1, -1, -2, 0, 0])}
    typed |= {
        "version": 1,
        "option": wall.pk,
        f"notes_{wall.pk}": "<b>Shades</b> gardens",
        f"other_cost_{wall.pk}": 900,
    }
    refused = web(contractor).post(url, typed).text
    assert ("Say why this is" in refused, "&lt;b&gt;Shades" in refused) == (True, True)
    assert option_of(appraisal, "1 North Road", "Wall").total_score is None
    assert web(contractor).post(url, typed | {"reason": "It is enough."}).status_code == 302
    area = area_of(appraisal, "1 North Road")
    assert (area.chosen.total_score, area.chosen.cost.build, area.record.chosen_by) == (1, 180_900, "Test contractor")
    assert "Someone else changed this" in web(contractor).post(url, typed | {"reason": "Mine."}).text


def test_options_are_scored_left_out_and_chosen_through_the_api(appraisal, staff, api):
    wall, asphalt = (option_of(appraisal, "1 North Road", name).record for name in ("Wall", "Asphalt"))
    client, url = api(staff), f"/api/v1/area-options/{wall.pk}/"
    for scores in ({"Safety": 4}, {"Luck": 1}, {"Safety": True}, [1]):
        assert "scores" in client.patch(url, {"scores": scores}).data
        assert client.get(url).data["scores"] == {}
    assert client.patch(url, {"scores": {"Safety": -1}}).data["scores"] == {"Safety": -1}
    elsewhere = f"/api/v1/assessment-areas/{area_of(appraisal, 'The farm').record.pk}/choose/"
    assert client.post(elsewhere, {"option": wall.pk, "reason": "Best."}).status_code == 400
    chosen = client.post(f"/api/v1/assessment-areas/{wall.area_id}/choose/", {"option": wall.pk, "reason": "Best."})
    assert chosen.data["chosen"] == wall.pk
    assert (client.delete(url).status_code, client.delete(f"/api/v1/area-options/{asphalt.pk}/").status_code) == (
        409,
        204,
    )
    result = client.post(f"/api/v1/appraisals/{appraisal.pk}/calculate/").data
    (area,) = (area for area in result["areas"] if area["id"] == wall.area_id)
    assert ([option["name"] for option in area["options"]], result["cost"]) == (["No mitigation", "Wall"], 180_000)
