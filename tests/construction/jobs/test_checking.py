from datetime import date, time

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from shapely import box

from assessments.receivers.models import Receiver
from assessments.site.models import Building, WorkArea
from construction.activities.models import Activity
from construction.jobs.answer import answer_for
from construction.plant.models import Crew
from construction.plant.services import add_plant
from tests.construction.jobs.conftest import Page
from tests.construction.works import X, Y

SPOT = f"{X}, {Y}"


def homes(project, *distances_m):
    for distance in distances_m:
        Receiver.objects.create(project=project, label=f"{distance} Tūī Street", x=X, y=Y + distance)


def responses(activity):
    return {group.response.label: [each.label for each in group.effects] for group in answer_for(activity).groups}


def test_a_typed_distance_dates_and_a_machine_are_enough(page):
    assert "To find out, add the plant." in page.save(nearest_m=100)
    said = page.with_machine()
    assert "A schedule is needed, with council by Monday 8 March 2027" in said  # Five working days before the 15th
    assert "63 dB against 45 dB" in said


def test_the_answer_follows_a_change(page):
    page.with_machine(nearest_m=100)
    assert "No schedule is needed" in page.save(nearest_m=1000)  # 43 dB
    assert (Activity.objects.count(), Receiver.objects.count()) == (1, 1)


def test_it_says_when_the_date_for_council_has_passed(page, today, contractor):
    today(date(2027, 3, 9))
    page.client.force_login(contractor)
    assert "the date for council has passed: it was Monday 8 March 2027" in page.with_machine(nearest_m=100)


def test_a_shift_that_runs_into_a_public_holiday_is_named(page):
    said = page.with_machine(nearest_m=100, start_date="2027-03-24", end_date="2027-03-25")
    assert "The shift on Thursday 25 March 2027 touches Good Friday." in said


def test_neighbours_are_graded_and_the_edge_of_the_map_is_flagged(page, project):
    homes(project, 20, 70, 200, 400)  # 32, 21, 12 and 6 dB over
    assert "The outermost buildings are still up to 6 dB over" in page.with_machine(geometry=SPOT)
    assert responses(page.job) == {
        "Offer of relocation": ["20 Tūī Street"],
        "Call or visit": ["70 Tūī Street"],
        "Letter": ["200 Tūī Street"],
        "General notice": ["400 Tūī Street"],
    }
    homes(project, 1000)
    assert "The outermost" not in page.post("refresh")
    page.save(end_date="2027-03-16")
    assert responses(page.job)["Call or visit"] == ["20 Tūī Street", "70 Tūī Street"]


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"end_date": "2027-03-01"}, "The last shift cannot be before the first."),
        ({"start_date": ""}, "First shift: Give a date."),
        ({"nearest_m": "nan"}, "Enter a number."),
        ({"geometry": "somewhere"}, "The work: "),
        ({"weekdays": []}, "Choose at least one day."),
        ({"version": 99}, "Someone else changed this"),
    ],
)
def test_bad_input_is_explained_and_changes_nothing(page, change, said):
    page.with_machine(nearest_m=100)
    before = page.job.version
    answer = page.save(**change)
    assert said in answer
    assert "Your last change is not saved" in answer
    assert (page.job.version, page.job.nearest_receiver.distance_m) == (before, 100)


def test_a_short_line_is_not_worked_in_sections(page):
    page.save(geometry=f"{SPOT}\n{X + 99}, {Y}", moves_along="on")
    assert not page.job.moves_along
    page.save(geometry=f"{SPOT}\n{X + 100}, {Y}")
    assert page.job.moves_along


def test_moving_a_job_moves_its_own_area_but_never_one_that_is_shared(page):
    page.save(geometry=SPOT)
    page.save(geometry=f"{X + 10}, {Y}")
    assert WorkArea.objects.get().shape.x == X + 10
    other = Page(page.client, page.project)
    other.save(geometry=f"{X + 10}, {Y}")
    other.save(geometry=f"{X + 20}, {Y}")
    assert (page.job.work_area.shape.x, other.job.work_area.shape.x) == (X + 10, X + 20)


def test_each_job_gives_receivers_to_its_own_buildings_and_leaves_the_others(page, project):
    for east in (0, 400, 800):
        Building.objects.create(project=project, geometry=box(X + east, Y + 20, X + east + 12, Y + 32))
    page.save(geometry=SPOT)
    first = list(Receiver.objects.order_by("pk").values_list("x", "y"))
    assert len(first) == 2
    Page(page.client, project).save(geometry=f"{X + 600}, {Y + 100}")
    assert Receiver.objects.count() == 3
    assert list(Receiver.objects.order_by("pk").values_list("x", "y"))[:2] == first


def test_a_very_large_building_is_asked_about(page, project):
    Building.objects.create(project=project, geometry=box(X - 50, Y + 20, X + 50, Y + 80))
    assert "1 very large building is counted as a home" in page.with_machine(geometry=SPOT)
    receiver = Receiver.objects.get()
    assert "Offer of relocation" in page.client.get(page.url("building", receiver.pk)).text
    assert "very large" not in page.post("buildings", receivers=receiver.pk, use="industrial")
    assert responses(page.job)["Offer of relocation"] == []


def test_a_file_that_is_no_plant_list_is_explained(page):
    said = page.save(nearest_m=100, plant_list=SimpleUploadedFile("photo.csv", b"\x89PNG\x00\x01"))
    assert "could not be read as it stands" in said
    assert not page.job.plant.exists()


def test_standby_plant_alone_gives_no_answer(page):
    page.with_machine(nearest_m=100)
    assert "To find out, add the plant." in page.post("machine", page.job.plant.get().pk, status="standby")


def test_doubling_a_machine_adds_three_decibels(page):
    page.with_machine(nearest_m=100)
    item = page.job.plant.get()
    assert "66 dB against 45 dB" in page.post("machine", item.pk, quantity=2)
    assert "greater than or equal to 1" in page.post("machine", item.pk, quantity=0)


def test_a_crew_whose_hours_leave_the_shift_works_all_of_it(page, project):
    page.save(nearest_m=100)
    crew = Crew.objects.create(project=project, activity=page.job, name="Paving")
    add_plant(page.job, "Test machine", kind="other", lp10_db=80, crew=crew)
    assert "from 11 pm" in page.post("crew", crew.pk, starts="23:00")
    page.save(shift_end="04:00")
    assert Crew.objects.get().starts == time(23)
    page.save(shift_start="07:30", shift_end="18:00")
    assert Crew.objects.get().starts is None


def test_a_copy_is_in_the_next_free_week_with_plant_of_its_own(page, today, contractor):
    page.with_machine(nearest_m=100)
    today(date(2027, 3, 24))
    page.client.force_login(contractor)
    said = page.client.post(page.url("copy"), follow=True).text
    copy = Activity.objects.exclude(pk=page.pk).get()
    assert (copy.start_date, copy.end_date, copy.plant.get().lp10_db) == (date(2027, 3, 29), date(2027, 3, 31), 80)
    assert copy.nearest_receiver != page.job.nearest_receiver
    assert "63 dB against 45 dB" in said


def test_reasons_are_asked_for_only_when_drafting(page):
    page.with_machine(nearest_m=100)
    refused = page.client.post(page.url("draft"), {"description": "Paving."})
    assert "Choose why the work must be done at night." in refused.text
    drafted = page.client.post(page.url("draft"), {"description": "Paving.", "reason": "congestion"})
    assert drafted.url == answer_for(page.job).schedule.get_absolute_url()
    assert (page.job.description, page.job.night_requests.get().schedule_needed) == ("Paving.", True)
    assert "no longer matches" not in page.post("refresh")
    assert "Its schedule no longer matches this" in page.save(nearest_m=50)


def test_the_old_ways_in_lead_here(page, project):
    page.save(nearest_m=100)
    assert page.client.get(reverse("activities:add", args=[project.pk])).url == reverse("jobs:new", args=[project.pk])
    assert page.client.get(reverse("advice:activity", args=[project.pk, page.pk])).url == page.url("check")
