from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from assessments.issuing import services as reviews
from assessments.issuing.workflow import APPROVE, ISSUE, SUBMIT, WITHDRAW
from construction.activities.services import make_variant
from construction.schedules import works
from construction.schedules.navigation import waiting
from construction.schedules.services import draft_schedule
from tests.construction.works import change


@pytest.fixture
def issued(activity, staff):
    return reviews.move(draft_schedule(activity, staff), ISSUE, staff)


def test_each_role_is_told_what_waits_for_it(activity, contractor, staff, council, outsider):
    def verbs():
        return [[item.label.split()[0] for item in waiting(user)] for user in (contractor, staff, council, outsider)]

    schedule = draft_schedule(activity, contractor)
    assert verbs() == [["Finish"], [], [], []]
    schedule = reviews.move(schedule, SUBMIT, contractor)
    assert verbs() == [[], ["Review"], [], []]
    schedule = reviews.move(schedule, APPROVE, staff)
    assert verbs() == [[], ["Issue"], [], []]
    schedule = reviews.move(schedule, ISSUE, staff)
    assert verbs() == [[], ["Record"], ["Read"], []]
    schedule.council_responses.create(project=schedule.project, outcome="changes", comment="Finish earlier")
    assert verbs() == [["Make"], ["Make"], [], []]


def test_the_calendar_shows_the_nights_as_issued(issued, activity, council):
    change(activity, end_date=date(2027, 3, 25))
    weeks = works.overview(council, "2027-03")["weeks"]
    assert [day.date.day for week in weeks for day in week if day.works] == [15, 16, 17, 18]
    assert works.overview(council, "nonsense")["month"] == date(2027, 3, 1)


def test_works_move_from_coming_to_under_way_to_gone(issued, council, today):
    seen = []
    for day in (14, 15, 18, 19):
        today(date(2027, 3, day))
        seen.append([work.under_way for work in works.overview(council)["works"]])
    assert seen == [[False], [True], [True], []]


def test_council_is_told_of_a_withdrawal(issued, staff, council, web):
    reviews.move(issued, WITHDRAW, staff, comment="Deferred until spring")
    assert b"Deferred until spring" in web(council).get("/").content


def test_staff_record_a_response_to_an_issued_schedule_only(activity, staff, council, api):
    schedule = draft_schedule(activity, staff)
    body = {"project": schedule.project_id, "schedule": schedule.pk, "outcome": "changes", "received_on": "2027-03-01"}
    assert list(api(staff).post("/api/v1/council-responses/", body).json()) == ["schedule"]
    reviews.move(schedule, ISSUE, staff)
    assert list(api(staff).post("/api/v1/council-responses/", body).json()) == ["comment"]
    body["comment"] = "Finish by 11 pm."
    assert api(council).post("/api/v1/council-responses/", body).status_code == 403
    assert api(staff).post("/api/v1/council-responses/", body).status_code == 201


def test_queries_do_not_grow_with_schedules(issued, activity, staff, council, web):
    clients = [web(council), web(staff)]

    def queries():
        with CaptureQueriesContext(connection) as made:
            for page in ("/", "/schedules/", f"/projects/{issued.project_id}/schedules/", "/api/v1/schedules/"):
                assert [client.get(page).status_code for client in clients] == [200, 200]
        return len(made)

    queries()
    before = queries()
    another = change(make_variant(activity, by=staff, name="More paving"), variant_of=None)
    reviews.move(draft_schedule(another, staff), ISSUE, staff)
    assert queries() == before


def test_a_projects_overview_shows_council_its_issued_works_and_no_others(issued, other_project, council, web):
    assert issued.get_absolute_url() in web(council).get(issued.project.get_absolute_url(), {"month": "2027-03"}).text
    weeks = works.overview(council, "2027-03", other_project)["weeks"]
    assert not any(day.works for week in weeks for day in week)


def test_a_crowded_overview_says_what_it_leaves_out(issued, activity, staff, council, web, monkeypatch):
    another = change(make_variant(activity, by=staff, name="More paving"), variant_of=None)
    reviews.move(draft_schedule(another, staff), ISSUE, staff)
    monkeypatch.setattr(works, "MOST_ACROSS_PROJECTS", 1)
    monkeypatch.setattr("assessments.pages.hooks.MOST_OF_A_KIND", 1)

    page = web(council).get("/", {"month": "2027-03"}).text
    assert "leave out 1 more" in page
    assert "the last 1 to start are left out" in page
    assert "More issued schedules are waiting" in page
    assert len(works.overview(council, "2027-03", issued.project)["works"]) == 2
