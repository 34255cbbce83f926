"""A night job, from the contractor's request to council reading the second revision."""

import threading
from datetime import date
from pathlib import Path

import pytest
from django.db import connection
from playwright.sync_api import expect

from assessments.issuing import services as reviews
from assessments.issuing.models import IssuedFiles
from assessments.issuing.workflow import ISSUE
from assessments.receivers.models import Receiver
from construction.schedules.services import draft_schedule
from tests.browser import accessibility_faults
from tests.construction.works import change, make_activity, pages_of, today  # noqa: F401

pytestmark = pytest.mark.usefixtures("today")


def take_step(page, label, status, comment=None):
    page.get_by_role("link", name=label, exact=True).click()
    if comment:
        page.locator("[name=comment]").fill(comment)
    page.get_by_role("button", name=label, exact=True).click()
    expect(page.locator("#status")).to_have_text(status)


def open_from_home(page, task):
    page.goto("/")
    page.get_by_role("link", name=task).click()


def test_the_review_cycle(visit, project, contractor, staff, council):
    activity = make_activity(project, mapped=True)
    builder, reviewer, officer = visit(contractor), visit(staff), visit(council, width=390)

    builder.goto(f"/projects/{project.pk}/night-requests/new/?activity={activity.pk}")
    builder.get_by_label("Why it must be at night").select_option("congestion")
    builder.get_by_label("Options for avoiding night work").fill("A Sunday closure.")
    builder.get_by_label("Why those options are not feasible").fill("There is no detour.")
    builder.get_by_label("Who was taken into account").fill("Residents and freight.")
    builder.get_by_role("button", name="Save and predict").click()
    expect(builder.locator(".answer")).to_contain_text("A schedule is needed")
    builder.get_by_role("button", name="Draft a schedule").click()
    expect(builder.locator(".document")).to_contain_text("14 Kōwhai Street at 77 dB against 45 dB")
    assert accessibility_faults(builder) == []
    take_step(builder, "Submit for review", "Submitted")

    open_from_home(reviewer, "Review schedule S-001")
    take_step(reviewer, "Return with comments", "Returned", "Finish the loud part by 11 pm.")

    open_from_home(builder, "Answer the comments on schedule S-001")
    expect(builder.locator(".answer")).to_contain_text("Finish the loud part by 11 pm.")
    builder.get_by_role("link", name="Edit", exact=True).click()
    builder.locator("[name=mitigation]").fill("Milling stops at 11 pm.")
    builder.get_by_role("button", name="Save").click()
    take_step(builder, "Submit for review", "Submitted")

    officer.goto("/")
    expect(officer.locator("main")).not_to_contain_text("Night paving")
    reviewer.reload()
    expect(reviewer.locator("#resubmission")).to_contain_text("Finish the loud part by 11 pm.")
    expect(reviewer.locator("#resubmission")).to_contain_text("Milling stops at 11 pm.")
    take_step(reviewer, "Approve", "Approved")
    take_step(reviewer, "Issue", "Issued")

    change(activity, end_date=date(2027, 3, 19))
    builder.reload()
    expect(builder.locator(".answer")).to_contain_text("The project has changed")
    builder.get_by_role("button", name="Start a new revision").click()
    take_step(builder, "Submit for review", "Submitted")
    open_from_home(reviewer, "Review schedule S-001 revision 2")
    take_step(reviewer, "Issue", "Issued")

    officer.goto("/")
    expect(officer.locator("main")).to_contain_text("now 15 to 19 March 2027 (was 15 to 18 March 2027)")
    expect(officer.locator(".works-calendar a")).to_have_count(5)
    assert accessibility_faults(officer) == []
    officer.get_by_role("link", name="Read schedule S-001 revision 2").click()
    expect(officer.locator("main form")).to_have_count(0)
    with officer.expect_download() as download:
        officer.get_by_role("link", name="Download PDF").click()
    assert "Milling stops at 11 pm." in " ".join(pages_of(Path(download.value.path()).read_bytes()))

    reviewer.get_by_role("link", name="Record council's response").first.click()
    reviewer.locator("[name=outcome]").select_option("accepted")
    reviewer.locator("[name=received_on]").fill("2027-03-01")
    reviewer.get_by_role("button", name="Save", exact=True).click()
    officer.reload()
    expect(officer.locator(".review-side")).to_contain_text("Accepted")


def test_two_simultaneous_requests_issue_it_once(transactional_db, project, staff, api, monkeypatch):
    schedule = draft_schedule(make_activity(project), staff)
    both_ready, to_docx, statuses = threading.Barrier(2, timeout=30), reviews.to_docx, []

    def render_then_wait(document):
        both_ready.wait()
        return to_docx(document)

    def issue():
        statuses.append(api(staff).post(f"/api/v1/schedules/{schedule.pk}/issue/").status_code)
        connection.close()

    monkeypatch.setattr(reviews, "to_docx", render_then_wait)
    threads = [threading.Thread(target=issue) for _ in range(2)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert sorted(statuses) == [200, 409]
    assert IssuedFiles.objects.count() == 1


def test_hidden_receivers_are_put_before_the_reviewer_and_council(visit, project, contractor, staff, council):
    activity = make_activity(project, mapped=True)
    builder, reviewer, officer = visit(contractor), visit(staff), visit(council, width=390)
    for label in ("14 Kōwhai Street", "2 Rātā Road", "9 Far Road"):
        builder.goto(f"/projects/{project.pk}/receivers/{Receiver.objects.get(label=label).pk}/")
        builder.get_by_role("button", name="Archive", exact=True).click()
    builder.goto(f"/projects/{project.pk}/schedules/new/")
    builder.locator("[name=activity]").select_option(str(activity.pk))
    builder.get_by_role("button", name="Draft the schedule").click()
    expect(builder.locator(".document")).to_contain_text("No receiver is over")
    take_step(builder, "Submit for review", "Submitted")

    open_from_home(reviewer, "Review schedule S-001")
    first = reviewer.locator("#rests-on li").first
    for said in ("3 receivers archived", "14 Kōwhai Street, 77 dB against 45 dB", "Test contractor"):
        expect(first).to_contain_text(said)
    expect(first).to_be_in_viewport()
    assert accessibility_faults(reviewer) == []
    take_step(reviewer, "Issue", "Issued")

    open_from_home(officer, "Read schedule S-001")
    expect(officer.locator(".document")).to_contain_text("3 receivers were left out")


def test_council_asks_what_is_on_tonight_from_a_phone(visit, project, staff, council, today):  # noqa: F811
    reviews.move(draft_schedule(make_activity(project, mapped=True), staff), ISSUE, staff)
    today(date(2027, 3, 16))
    officer = visit(council, width=390, height=800)
    officer.goto("/")
    officer.get_by_label("What is on near this address?").fill("14 kowhai st")
    officer.keyboard.press("Enter")
    work = officer.locator(".nearby")
    for said in ("Tonight", "Up to 77 dB outside 14 Kōwhai Street", "broadband reversing alarms"):
        expect(work).to_contain_text(said)
    expect(work.get_by_role("link", name="021 555 0100")).to_have_attribute("href", "tel:0215550100")
    assert officer.evaluate("document.documentElement.scrollWidth") <= 390
    assert accessibility_faults(officer) == []
