from datetime import time
from io import BytesIO

import pytest
from openpyxl import load_workbook

from assessments.issuing.composing import file_of
from construction.methods.schedule_trigger import schedule_need
from construction.plant.services import add_plant
from construction.schedules.models import ScheduleRules
from construction.schedules.services import draft_schedule
from tests.construction.works import change, make_activity, pages_of

CASE = {
    "reason": "congestion",
    "explanation": "40,000 vehicles a day.",
    "options": "A Sunday closure.",
    "feasibility": "There is no detour.",
    "stakeholders": "Residents and freight.",
}


@pytest.fixture
def ask(contractor, api, today):
    def post(activity, **changes):
        body = {"project": activity.project_id, "activity": activity.pk, **CASE, **changes}
        return api(contractor).post("/api/v1/night-requests/", body).json()

    return post


# 83 - 20 lg(d / 10) is 45.4 dB at 760 m, 45.6 at 740 m, 54.4 at 270 m and 54.7 at 260 m.
@pytest.mark.parametrize(
    ("distance_m", "trigger_db", "needed"), [(760, 0, False), (740, 0, True), (270, 10, False), (260, 10, True)]
)
def test_the_projects_trigger_decides(project, ask, distance_m, trigger_db, needed):
    ScheduleRules.objects.create(project=project, trigger_db=trigger_db)
    assert ask(make_activity(project, homes={"A home": distance_m}))["schedule_needed"] is needed


def test_a_loud_maximum_alone_needs_a_schedule(project, ask):
    activity = make_activity(project, homes={"A home": 1000})
    change(activity.plant.get(), lafmax10_db=115)  # 78 dB against 75
    assert ask(activity)["schedule_needed"] is True


def test_a_roller_with_no_vibration_data_is_not_a_pass(project, ask):
    activity = make_activity(project, homes={"A home": 2000})
    add_plant(activity, "Unknown roller", lp10_db=70, kind="roller")
    answer = ask(activity)
    assert answer["schedule_needed"] is None
    assert "Unknown roller" in answer["finding"]


def test_vibration_and_overlapping_work_count():
    assert schedule_need([], trigger_db=10, over_vibration=1).needed is True
    assert schedule_need([], over_together=1).needed is True
    assert schedule_need([], trigger_db=10, over_together=1).needed is None


def test_the_justification_is_required_and_reaches_the_schedule(activity, ask, contractor):
    assert list(ask(activity, options="")) == ["options"]
    ask(activity)
    assert "There is no detour." in " ".join(pages_of(file_of(draft_schedule(activity, contractor), "pdf")))


def test_day_work_needs_no_request(activity, ask):
    assert list(ask(change(activity, shift_start=time(8), shift_end=time(17)))) == ["activity"]


def test_a_request_says_when_it_is_stale_and_can_be_predicted_again(activity, ask, contractor, api):
    url = f"/api/v1/night-requests/{ask(activity)['id']}/"
    change(activity.plant.get(), lp10_db=45, lafmax10_db=50)
    assert api(contractor).get(url).json()["stale"] is True
    again = api(contractor).post(f"{url}predict/").json()
    assert (again["stale"], again["schedule_needed"]) == (False, False)


def test_a_looser_trigger_must_say_who_agreed_it(project, staff, web, api):
    page, form = f"/projects/{project.pk}/schedules/rules/", {"trigger_db": 10, "notice_working_days": 5}
    assert b"Record who agreed it" in web(staff).post(page, form).content
    assert web(staff).post(page, form | {"agreement": "Council, 1 March"}).status_code == 302
    assert ScheduleRules.of(project).trigger_db == 10
    assert api(staff).post("/api/v1/schedule-rules/", {"project": project.pk}).status_code in (400, 409)


def test_the_rules_export_to_excel(project, contractor, web):
    ScheduleRules.objects.create(project=project, trigger_db=10, agreement="Council, by letter")
    export = f"/api/v1/schedule-rules/export/?project={project.pk}"
    assert export in web(contractor).get(f"/projects/{project.pk}/schedules/rules/").text
    rows = list(load_workbook(BytesIO(web(contractor).get(export).content)).active.values)
    assert rows[1:] == [(project.name, 10, 5, "Council, by letter")]
