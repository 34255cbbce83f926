import io
import math
from datetime import time

import openpyxl
import pytest
import shapely
from django.urls import reverse

from assessments.documents.model import Document
from assessments.documents.screen import to_html
from assessments.issuing.composing import document_of
from assessments.receivers.models import Receiver
from assessments.site.models import Service
from construction.activities.services import make_variant
from construction.plant.services import add_plant
from construction.predictions import services as predictions
from construction.schedules.services import draft_schedule
from construction.vibration import blocks, selectors
from construction.vibration.models import GroundConditions, VibrationCriteria
from tests.construction.activities.works import EAST, NIGHTS, NORTH, make_activity, make_receiver


@pytest.fixture
def rolling(project):
    """7 mm/s at 10 m."""
    activity = make_activity(project, "Rolling")
    add_plant(activity, "Hamm 3410")
    return activity


def outcome(activity):
    return predictions.current(activity).shaking


def rows(activity):
    return outcome(activity).rows(selectors.labels_of(activity.project_id))


def test_attenuation_comes_from_the_project_and_a_change_makes_the_result_stale(project, rolling):
    make_receiver(project, 40)
    assert rows(rolling)[0].free_field_mm_s == pytest.approx(3.5)
    assert "soil is not known" in outcome(rolling).findings.warnings[0]
    assert "The soil has not been described" in outcome(rolling).findings.summary

    GroundConditions.objects.create(project=project, soil_class="I")
    assert predictions.latest(rolling).stale_reason
    assert rows(rolling)[0].free_field_mm_s == pytest.approx(3.5 * math.exp(-0.01 * 30))
    assert "soil" not in outcome(rolling).findings.summary


def test_the_overview_says_when_unknown_soil_inflates_the_count(project, rolling, contractor, web):
    make_receiver(project, 40)
    predictions.current(rolling)
    page = web(contractor).get(reverse("vibration:overview", args=[project.pk])).text
    assert "1 activity is over vibration Category A" in page and "describe the soil" in page


def test_limits_follow_the_hours_in_which_each_building_is_occupied(project):
    activity = make_activity(project, **NIGHTS)
    add_plant(activity, "Grader")  # 0.45 mm/s at 40 m
    make_receiver(project, 40, "Home")
    make_receiver(project, 40, "School", use="school", occupied_from=time(8), occupied_to=time(16))
    found = [(row.label, row.check, row.category) for row in rows(activity)]
    assert found == [("Home", "night", 1), ("School", "damage", 0)]


def test_typed_distances_own_positions_and_setbacks(project):
    activity = make_activity(project, work_area=None)
    add_plant(activity, "Grader", setback_m=25)
    add_plant(activity, "Hamm 3410", x=EAST, y=NORTH - 10)
    Receiver.objects.create(project=project, label="Typed", distance_m=20)
    mapped = make_receiver(project, 30)
    typed = Receiver.objects.get(label="Typed")
    assert sorted(distance for _, distance, _ in outcome(activity).working(typed.pk)) == [20, 25]
    assert [distance for _, distance, _ in outcome(activity).working(mapped.pk)] == [40]
    assert not outcome(activity).findings.complete


@pytest.mark.parametrize("fields", [{}, {"vibration_source": "fwd", "energy_j": 20_000}])
def test_a_piling_rig_that_cannot_be_assessed_is_not_passed(project, fields):
    activity = make_activity(project)
    add_plant(activity, library_key="piling-impact", lp10_db=95, **fields)
    add_plant(activity, "Grader")
    make_receiver(project, 300)
    findings = outcome(activity).findings
    assert (findings.over, findings.tone, findings.unassessed) == (0, "warn", ("Impact piling",))


def test_special_places_are_flagged(project, rolling):
    make_receiver(project, 50, "Old church", use="historic")
    make_receiver(project, 51, "Far flats", floors=4)
    make_receiver(project, 30, "Near flats", floors=4)
    make_receiver(project, 400, "Laboratory", sensitive_instruments=True)
    make_receiver(project, 20, "Bungalow")
    Service.objects.create(project=project, name="Gas main", geometry=shapely.Point(EAST + 10, NORTH))
    flags = outcome(rolling).findings.flags
    assert [flag.label for flag in flags] == ["Gas main", "Near flats", "Old church", "Laboratory"]
    assert flags[0].free_field_mm_s == pytest.approx(7)


def test_the_survey_list_spans_the_programme_and_ignores_variants(project, rolling, api, contractor):
    make_receiver(project, 15, "Near")  # 5.7 mm/s
    make_receiver(project, 15, "Near, on piles", foundation="masonry-piles")
    make_receiver(project, 25, "Further")
    add_plant(make_variant(rolling, by=None), "Dynapac CA602")
    add_plant(make_activity(project, "Dozing"), "Bulldozer", setback_m=60)
    predictions.run_now(project)
    listed = api(contractor).get("/api/v1/surveys-needed/", {"project": project.pk}).json()["results"]
    assert [(each["label"], each["activities"]) for each in listed] == [("Near", ["Rolling"])]


def test_the_survey_list_is_closed_to_council_and_outsiders(project, api, council, outsider):
    answers = [api(user).get("/api/v1/surveys-needed/", {"project": project.pk}) for user in (council, outsider)]
    assert [answer.status_code for answer in answers] == [403, 400]
    assert "project" in answers[1].json()


def test_only_activities_whose_shifts_overlap_are_added(project, rolling):
    make_receiver(project, 40)
    add_plant(make_activity(project, "Grading"), "Grader")
    add_plant(make_activity(project, "Night grading", **NIGHTS), "Grader")
    result = predictions.current(rolling)
    together = selectors.at_the_same_time(result.shaking, result.results.vibration)
    assert [(each.activity.name, each.sum_mm_s) for each in together] == [("Grading", pytest.approx(3.5 + 0.45))]


def test_a_blast_shows_the_same_figures_on_the_page_in_the_api_the_export_and_the_document(
    project, web, api, contractor
):
    activity = make_activity(project, "Rock cut")
    add_plant(activity, "Blasting", vibration_source="blasting", charge_kg=8, site_constant=100)
    home = make_receiver(project, 200, "=1+1 <b>Pā</b> Road")  # 20 lg(100 / 2e-8) − 29 lg(100) = 136 dB
    predictions.run_now(project)
    client, where = web(contractor), [project.pk, activity.pk]
    page = client.get(reverse("vibration:activity", args=where)).text
    document = to_html(document_of(draft_schedule(activity, contractor)))
    for text in (page, document):
        assert "&lt;b&gt;Pā&lt;/b&gt; Road, with 136 dB of airblast against 120 dB" in text
        assert "about 0.17 kg a delay" in text  # 8 kg × 10^(−15.98 × 3 / 29)
    assert "may go ahead only if" in page
    assert "assess, monitor and mitigate the vibration" in document
    assert "100 × (200 / ∛8)^−1.45" in client.get(reverse("vibration:receiver", args=[*where, home.pk])).text
    row = api(contractor).get(f"/api/v1/vibration-results/{activity.pk}/receivers/").json()["results"][0]
    assert (row["category"], row["airblast_db"]) == (2, pytest.approx(135.98, abs=0.01))
    book = openpyxl.load_workbook(io.BytesIO(client.get(reverse("vibration:export", args=where)).content))
    assert (book["Receivers"]["A2"].data_type, book["Receivers"]["B2"].value) == ("s", "Over Category B")


def test_the_map_draws_each_setback(project, rolling, web, contractor):
    make_receiver(project, 40)
    predictions.run_now(project)
    layers = web(contractor).get(reverse("vibration:map", args=[project.pk, rolling.pk])).json()["layers"]
    details = [feature.get("detail") for layer in layers for feature in layer["features"]]
    assert "Category B setback: 79 m" in details  # 10 × (7 × 2 / 5)² = 78.4


def test_only_staff_set_limits_and_they_must_give_a_source(project, rolling, api, staff, contractor):
    make_receiver(project, 160)  # 3.5 mm/s on the floor
    url, limits = "/api/v1/vibration-criteria/", {"project": project.pk, "day_a_mm_s": 4}
    assert api(contractor).post(url, limits).status_code == 403
    assert list(api(staff).post(url, limits).json()) == ["authority"]
    assert rows(rolling)[0].category == 1
    assert api(staff).post(url, limits | {"authority": "Condition 12"}).status_code == 201
    assert api(staff).post(url, limits | {"authority": "Again"}).status_code == 400
    assert rows(rolling)[0].category == 0
    assert "Condition 12" in to_html(Document("Test", blocks.criteria_blocks(project)))


def test_a_reading_is_carried_to_where_each_limit_applies(project):
    VibrationCriteria.objects.create(project=project, din_4150=True)
    home = make_receiver(project, 20, foundation="low-rise")

    def found(location):
        checks = selectors.measured_limits(home, location, night=True, character="transient", frequency_hz=30)
        return {check.name: (check.factor, *check.limits) for check in checks}

    assert found("ground") == {"damage": (0.79, 5, 10), "night": (1.58, 0.3, 1)}
    assert found("foundation") == {"damage": (1, 5, 10), "night": (2, 0.3, 1)}
    assert found("floor") == {"night": (1, 0.3, 1)}


def test_the_page_gives_the_likely_count_that_the_jobs_page_does(project, web, contractor):
    """1.5 mm/s at 10 m, doubled indoors, is 1.5 at 40 m by the guide and 0.375 at the FTA's rate. B is 1 at night."""
    activity = make_activity(project, "Posts", shift_start=time(21), shift_end=time(5))
    add_plant(activity, "Test breaker", lp10_db=60, vibration_source="measured", ppv_10m_mm_s=1.5)
    make_receiver(project, 40, "1 Test Road")
    predictions.run_now(project)
    page = web(contractor).get(reverse("vibration:activity", args=[project.pk, activity.pk])).text
    assert "1 building is over vibration Category A, and over Category B." in page
    assert "The likely result in untested ground is 1 over Category A and none over B." in page
