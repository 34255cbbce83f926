from datetime import date
from io import BytesIO

import docx
import pytest
from openpyxl import load_workbook

from assessments.issuing import services as reviews
from assessments.issuing.changes import changed_inputs
from assessments.issuing.composing import file_of
from assessments.issuing.workflow import ISSUE, SUBMIT
from assessments.receivers.models import Receiver
from assessments.records.models import Conflict
from construction.activities.models import Activity
from construction.plant.services import add_plant
from construction.schedules.models import Schedule, ScheduleRules
from construction.schedules.need import outdated_schedules
from construction.schedules.services import draft_schedule
from tests.construction.works import change, make_activity, pages_of


def test_one_click_fills_in_everything_that_the_guide_lists(project, today, contractor, web):
    activity = make_activity(project, mapped=True)
    client = web(contractor)
    page = client.post(f"/projects/{project.pk}/schedules/new/", {"activity": activity.pk}, follow=True)
    schedule = Schedule.objects.get()
    assert page.redirect_chain[-1][0] == schedule.get_absolute_url()
    assert b"data:image/png" in page.content
    text = " ".join(pages_of(client.get(f"{schedule.get_absolute_url()}pdf/").content))
    for expected in [
        "DRAFT",
        "Main Road",
        "Monday 15 March to Thursday 18 March 2027",
        "9 pm to 5 am",
        "14 Kōwhai Street at 77 dB against 45 dB",
        "Notice to council Due by Monday 8 March 2027",
        "3 addresses are still to be told, by Monday 8 March 2027",
        "façade of 14 Kōwhai Street and 2 Rātā Road, in the shift of 15 March 2027",
        "follows model condition CNV2",
        "Too much traffic by day.",
        "021 555 0100",
    ]:
        assert expected in text
    word = docx.Document(BytesIO(client.get(f"{schedule.get_absolute_url()}docx/").content))
    assert len(word.inline_shapes) >= 1


def test_a_second_click_opens_the_same_draft(activity, contractor):
    assert draft_schedule(activity, contractor) == draft_schedule(activity, contractor)
    assert Schedule.objects.count() == 1


def test_work_with_no_plant_is_refused_by_name(activity, contractor, api):
    activity.plant.get().archive()
    refused = api(contractor).post("/api/v1/schedules/", {"project": activity.project_id, "activity": activity.pk})
    assert refused.status_code == 400
    assert "no plant" in refused.json()["activity"][0]


def test_another_projects_activity_cannot_be_scheduled(activity, outsider, other_project, api):
    refused = api(outsider).post("/api/v1/schedules/", {"project": other_project.pk, "activity": activity.pk})
    assert list(refused.json()) == ["activity"]


def test_updating_keeps_edited_text_and_renews_the_rest(activity, contractor):
    schedule = change(draft_schedule(activity, contractor), mitigation="Our own words.")
    change(activity, start_date=date(2027, 3, 17))
    assert changed_inputs(schedule) == ["the work, its neighbours or their limits"]
    assert outdated_schedules(activity.project) == [schedule]
    assert "Out of date" in pages_of(file_of(schedule, "pdf"))[0]
    schedule = reviews.refresh(Schedule.objects.get(), contractor)
    assert changed_inputs(schedule) == []
    assert schedule.mitigation == "Our own words."
    assert "17 March 2027" in schedule.monitoring
    assert schedule.council_due == date(2027, 3, 10)


@pytest.mark.parametrize(
    "alter",
    [
        lambda activity: change(activity.plant.get(), lp10_db=81),
        lambda activity: change(Receiver.objects.first(), distance_m=15),
        lambda activity: change(activity.project.contact_set.first(), phone="111"),
        lambda activity: activity.archive(),
    ],
)
def test_a_schedule_says_when_its_inputs_have_changed(activity, contractor, api, alter):
    url = f"/api/v1/schedules/{draft_schedule(activity, contractor).pk}/changes/"
    assert api(contractor).get(url).json()["stale"] is False
    assert outdated_schedules(activity.project) == []
    alter(activity)
    assert api(contractor).get(url).json()["stale"] is True


def test_other_work_that_lengthens_the_exposure_makes_it_stale(activity, contractor):
    schedule = draft_schedule(activity, contractor)
    later = Activity.objects.create(
        project=activity.project, name="Later", start_date=date(2027, 11, 1), end_date=date(2027, 11, 5)
    )
    add_plant(later, "Test machine", lp10_db=80)
    with pytest.raises(Conflict, match="out of date"):
        reviews.move(schedule, SUBMIT, contractor)
    assert changed_inputs(schedule)


def test_it_is_late_only_after_the_day_it_is_due(activity, staff, today, web):
    schedule = draft_schedule(activity, staff)
    today(date(2027, 3, 8))
    assert not schedule.late
    today(date(2027, 3, 9))
    assert b"This is late" in web(staff).get(schedule.get_absolute_url()).content
    assert reviews.move(schedule, ISSUE, staff).late


def test_one_issued_on_time_never_becomes_late(activity, staff, today):
    issued = reviews.move(draft_schedule(activity, staff), ISSUE, staff)
    today(date(2027, 6, 1))
    assert not issued.late


def test_a_project_can_give_council_longer(activity, contractor):
    ScheduleRules.objects.create(project=activity.project, notice_working_days=10)
    assert draft_schedule(activity, contractor).council_due == date(2027, 3, 1)


def test_the_register_exports(activity, contractor, api):
    draft_schedule(activity, contractor)
    sheet = load_workbook(BytesIO(api(contractor).get("/api/v1/schedules/export/").content)).active
    row = dict(zip(*sheet.iter_rows(values_only=True), strict=True))
    assert (row["Reference"], row["Status"], row["Late"]) == ("S-001 revision 1", "Draft", "No")
