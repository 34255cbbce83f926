from datetime import date, time

import pytest
from django.urls import reverse

from assessments.errors import InputError
from assessments.methods.wording import days
from assessments.records.models import Conflict
from construction.activities import services, wording
from construction.activities.models import Activity
from construction.activities.selectors import programme
from construction.plant.services import add_plant
from tests.construction.activities.works import EAST, NIGHTS, NORTH, make_activity

FORM = {
    "name": "Night paving",
    "start_date": "2027-03-07",
    "end_date": "2027-03-11",
    "weekdays": ["6", "0", "1"],
    "shift_start": "20:00",
    "shift_end": "05:00",
}


def test_a_contractor_adds_an_activity(web, contractor, project):
    page = web(contractor).post(reverse("activities:add", args=[project.pk]), FORM, follow=True)
    assert Activity.objects.get().shifts().dates() == [date(2027, 3, 7), date(2027, 3, 8), date(2027, 3, 9)]
    assert "3 nights, 7 to 9 March 2027, 8 pm to 5 am" in page.text


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"end_date": "2027-03-01"}, "end_date"),
        ({"start_date": "0027-03-07"}, "start_date"),
        ({"end_date": "2047-03-07"}, "end_date"),
        ({"weekdays": []}, "weekdays"),
        ({"weekdays": ["5"]}, "weekdays"),
        ({"shift_start": "25:00"}, "shift_start"),
        ({"moves_along": True}, "moves_along"),
    ],
)
def test_bad_input_names_the_field_on_the_page_and_in_the_api(web, api, contractor, project, change, field):
    page = web(contractor).post(reverse("activities:add", args=[project.pk]), FORM | change)
    answer = api(contractor).post("/api/v1/activities/", FORM | change | {"project": project.pk})
    assert list(page.context["form"].errors) == list(answer.json()) == [field]
    assert "Night paving" in page.text


@pytest.mark.parametrize(
    "barriers",
    [
        {},
        "wall",
        [{"line": [[EAST, NORTH]], "height_m": 2}],
        [{"line": [[0, 0], [1, 1]], "height_m": 2}],
        [{"height_m": 2}],
    ],
)
def test_malformed_barriers_are_refused(api, contractor, project, barriers):
    answer = api(contractor).patch(f"/api/v1/activities/{make_activity(project).pk}/", {"barriers": barriers})
    assert list(answer.json()) == ["barriers"]


def test_a_variant_changes_nothing_until_it_is_adopted(project, contractor):
    original = make_activity(project, **NIGHTS)
    roller, saw = add_plant(original, "Roller"), add_plant(original, "Wall saw")
    barriers = [{"line": [[EAST, NORTH + 5], [EAST + 9, NORTH + 5]], "height_m": 3}]
    variant = services.make_variant(
        original,
        by=contractor,
        changes={"shift_end": time(23), "barriers": barriers},
        plant_changes={roller.pk: {"library_key": "roller-10t"}, saw.pk: None},
    )
    assert list(programme(project)) == [original]
    assert [item.ppv_10m_mm_s for item in original.current_plant()] == [12.4, None]

    adopted = services.adopt_variant(variant, by=contractor)
    assert (adopted.pk, adopted.name, adopted.shift_end, adopted.barriers) == (
        original.pk,
        "Piling",
        time(23),
        barriers,
    )
    assert [item.ppv_10m_mm_s for item in adopted.current_plant()] == [3.55]
    assert adopted.history.first().history_user == contractor
    with pytest.raises(Conflict):
        services.adopt_variant(variant, by=contractor)


def test_a_variant_of_a_variant_belongs_to_the_original(api, contractor, project):
    original = make_activity(project)
    first = api(contractor).post(f"/api/v1/activities/{original.pk}/variant/", {}).json()
    second = api(contractor).post(f"/api/v1/activities/{first['id']}/variant/", {}).json()
    assert (second["variant_of"], second["name"]) == (original.pk, "Piling, variant 2")
    assert api(contractor).post(f"/api/v1/activities/{original.pk}/adopt/").status_code == 409


def test_a_copy_does_not_bring_back_vibration_that_was_taken_off(project):
    original = make_activity(project)
    roller = add_plant(original, "Roller")
    roller.vibration_source = ""
    roller.clean()
    roller.save()
    assert [item.vibration_source for item in services.make_variant(original, by=None).current_plant()] == [""]


def test_an_impossible_variant_saves_nothing(project):
    original = make_activity(project)
    item = add_plant(original, "Roller")
    with pytest.raises(InputError, match="on_time_pct"):
        services.make_variant(original, by=None, plant_changes={item.pk: {"on_time_pct": 120}})
    assert Activity.objects.count() == 1


def test_the_list_takes_no_more_queries_for_more_activities(web, contractor, project, django_assert_max_num_queries):
    client, url = web(contractor), reverse("activities:list", args=[project.pk])
    add_plant(make_activity(project), "Roller")
    with django_assert_max_num_queries(30) as one:
        client.get(url)
    for number in range(5):
        add_plant(make_activity(project, f"Job {number}"), "Grader")
    with django_assert_max_num_queries(len(one)):
        assert "Job 4" in client.get(url).text


def test_dates_days_and_hours_read_as_in_a_letter():
    assert days(date(2027, 3, 1), date(2027, 3, 5)) == "1 to 5 March 2027"
    assert days(date(2026, 12, 1), date(2027, 12, 5)) == "1 December 2026 to 5 December 2027"
    assert [wording.working_week(each) for each in ([0, 2, 4], [5, 6], [0, 1, 2, 3, 6])] == [
        "Monday, Wednesday and Friday",
        "Saturday and Sunday",
        "Sunday to Thursday",
    ]
    assert wording.hours(time(19, 30), time(0)) == "7:30 pm to midnight"


def test_a_short_job_names_only_the_days_that_it_has():
    night = {"shift_start": time(21), "shift_end": time(5), "start_date": date(2027, 3, 5)}  # A Friday
    assert Activity(end_date=date(2027, 3, 5), **night).shifts_in_words == "Friday, 9 pm to 5 am the next day"
    assert Activity(end_date=date(2027, 3, 11), **night).shifts_in_words.startswith("Monday to Friday")
