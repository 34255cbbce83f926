import hashlib
from datetime import date

import pytest

from assessments.errors import InputError
from assessments.issuing import services as reviews
from assessments.issuing.changes import Difference
from assessments.issuing.composing import document_of
from assessments.issuing.models import IssuedFiles
from assessments.issuing.workflow import ISSUE, RETURN, SUBMIT, WITHDRAW
from assessments.records import history
from assessments.records.models import Conflict
from construction.schedules.models import Schedule
from construction.schedules.services import draft_schedule
from tests.construction.works import change, pages_of


@pytest.fixture
def draft(activity, contractor):
    return draft_schedule(activity, contractor)


@pytest.fixture
def issued(draft, staff):
    return reviews.move(draft, ISSUE, staff)


def url(schedule, action=""):
    return f"/api/v1/schedules/{schedule.pk}/{action and action + '/'}"


def test_the_whole_cycle_with_an_email_at_each_hand_over(
    draft, contractor, staff, council, api, web, settings, mailoutbox, django_capture_on_commit_callbacks
):
    settings.EMAIL_ENABLED = True
    for user, action, status, told in [
        (contractor, "submit", "submitted", [staff]),
        (staff, "return", "returned", [contractor]),
        (contractor, "submit", "submitted", [staff]),
        (staff, "approve", "approved", [contractor]),
        (staff, "issue", "issued", [contractor, council]),
        (staff, "withdraw", "withdrawn", [contractor, council]),
    ]:
        mailoutbox.clear()
        with django_capture_on_commit_callbacks(execute=True):
            assert api(user).post(url(draft, action), {"comment": f"On {action}"}).json()["status"] == status
        assert [message.to for message in mailoutbox] == [[person.email] for person in told]
        assert f"On {action}" in mailoutbox[0].body
        assert (f"On {action}" in mailoutbox[-1].body) is (action != "issue")
    assert len(api(staff).get(url(draft, "review")).json()["steps"]) == 7
    assert f'{council.email} <span class="tag good">Sent' in web(contractor).get(draft.get_absolute_url()).text
    assert "Who was told" not in web(council).get(draft.get_absolute_url()).text


@pytest.mark.parametrize("action", ["approve", "return", "withdraw", "recall", "revise"])
def test_a_step_out_of_order_is_refused(draft, staff, api, action):
    assert api(staff).post(url(draft, action), {"comment": "x"}).status_code == 409


def test_returning_needs_a_comment(draft, staff):
    with pytest.raises(InputError, match="comment"):
        reviews.move(reviews.move(draft, SUBMIT, staff), RETURN, staff, comment=" ")


def test_text_cannot_change_under_review_and_status_cannot_be_set(draft, contractor, api):
    assert api(contractor).patch(url(draft), {"status": "issued"}).json()["status"] == "draft"
    api(contractor).post(url(draft, "submit"))
    assert api(contractor).patch(url(draft), {"mitigation": "None."}).status_code == 409


def test_two_editors_never_overwrite_each_other(draft, contractor, staff, web):
    edit, form = f"{draft.get_absolute_url()}edit/", {"title": "Paving", "version": draft.version}
    assert web(staff).post(edit, form | {"mitigation": "First in."}).status_code == 302
    page = web(contractor).post(edit, form | {"mitigation": "Second in."}).content.decode()
    assert "First in." in page and "Second in." in page
    assert Schedule.objects.get().mitigation == "First in."


def test_staff_cannot_issue_a_version_that_they_have_not_read(draft, staff, api):
    read = draft.version
    change(draft, mitigation="Nothing at all.")
    assert api(staff).post(url(draft, "issue"), {"version": read}).status_code == 409


def test_a_stale_draft_cannot_be_issued(draft, activity, staff, api):
    change(activity.plant.get(), lp10_db=90)
    refused = api(staff).post(url(draft, "issue"))
    assert refused.status_code == 409 and "out of date" in refused.json()["detail"]


def test_two_requests_that_both_read_the_draft_issue_it_once(draft, staff):
    first, second = Schedule.objects.get(), Schedule.objects.get()
    reviews.move(first, ISSUE, staff)
    with pytest.raises(Conflict):
        reviews.move(second, ISSUE, staff)
    assert IssuedFiles.objects.count() == draft.series.steps.filter(action="Approved and issued").count() == 1


def test_high_risk_work_needs_a_named_specialist(activity, staff, api):
    change(activity.project, risk="high")
    draft = draft_schedule(activity, staff)
    assert list(api(staff).post(url(draft, "issue")).json()) == ["specialist"]
    api(staff).post(url(draft, "issue"), {"specialist": "Test specialist"})
    assert "Acoustics specialist Test specialist" in pages_of(api(staff).get(url(draft, "pdf")).content)[0]


def test_issued_files_never_change(issued, activity, staff, council, api):
    files = [api(council).get(url(issued, kind)).content for kind in ("pdf", "docx")]
    assert hashlib.sha256(files[0]).hexdigest() == issued.pdf_sha256
    assert "DRAFT" not in " ".join(pages_of(files[0]))
    change(activity, name="Renamed", end_date=date(2027, 3, 25))
    change(activity.project, name="Renamed too")
    reviews.move(issued, WITHDRAW, staff, comment="Deferred")
    assert [api(council).get(url(issued, kind)).content for kind in ("pdf", "docx")] == files


def test_an_issued_revision_is_frozen_for_everyone(issued, staff, api):
    assert api(staff).patch(url(issued), {"title": "New"}).status_code == 409
    assert api(staff).delete(url(issued)).status_code == 409
    assert api(staff).post(url(issued, "refresh")).status_code == 409
    for values in ({"mitigation": "Changed"}, {"status": "draft"}):
        with pytest.raises(Conflict):
            change(issued, **values)
    with pytest.raises(Conflict):
        issued.files.save()


def test_a_revision_supersedes_the_last_and_tells_council_what_changed(
    issued, activity, contractor, staff, council, api
):
    change(activity, end_date=date(2027, 3, 19))
    change(activity.plant.get(), lp10_db=78)
    second = reviews.revise(Schedule.objects.get(), contractor)
    assert reviews.revise(issued, contractor) == second
    assert api(council).get(url(second)).status_code == 404
    assert [row["id"] for row in api(council).get("/api/v1/schedules/").json()["results"]] == [issued.pk]

    reviews.move(second, ISSUE, staff)
    assert api(council).get(url(issued)).json()["status"] == "superseded"
    assert [row["id"] for row in api(council).get("/api/v1/schedules/").json()["results"]] == [second.pk]
    found = api(council).get(url(second, "changes")).json()["since_previous_revision"]
    changes = {each["label"]: (each["before"], each["after"]) for each in found}
    assert changes["Dates"] == ("15 to 18 March 2027", "15 to 19 March 2027")
    assert changes["Noise at 14 Kōwhai Street"] == ("77 dB, 32 dB over", "75 dB, 30 dB over")
    assert "Location" not in changes
    assert "Changes since revision 1" in " ".join(pages_of(api(council).get(url(second, "pdf")).content))


def test_a_discarded_revision_cannot_come_back_beside_its_replacement(issued, contractor):
    discarded = reviews.revise(issued, contractor)
    discarded.archive()
    assert reviews.revise(issued, contractor).revision == 2
    with pytest.raises(Conflict):
        discarded.restore()


def test_council_sees_no_draft_anywhere(draft, council, web, api):
    for page in ("/", "/schedules/", f"/projects/{draft.project_id}/schedules/?status=draft"):
        assert b"Night paving" not in web(council).get(page).content
    for action in ("", "pdf", "docx", "changes"):
        assert api(council).get(url(draft, action)).status_code == 404
    assert api(council).get("/api/v1/schedules/?status=draft").json()["count"] == 0


def test_council_does_not_see_review_comments(draft, staff, council, web):
    returned = reviews.move(reviews.move(draft, SUBMIT, staff), RETURN, staff, comment="Between ourselves")
    page = reviews.move(returned, ISSUE, staff).get_absolute_url()
    assert b"Between ourselves" in web(staff).get(page).content
    assert b"Between ourselves" not in web(council).get(page).content


def test_reworded_text_is_marked_word_by_word():
    assert Difference("", "Stop at 11 pm", "Stop at 10 pm").marked() == [
        ("same", "Stop at "),
        ("removed", "11"),
        ("added", "10"),
        ("same", " pm"),
    ]


def test_the_file_quotes_changed_wording_and_explains_only_the_terms_that_it_uses(issued, contractor):
    second = reviews.revise(issued, contractor)
    second.mitigation += "\n- Milling stops at 11 pm."
    *_, terms, _, changes = document_of(second).blocks
    assert changes.rows == [["Mitigation", "–", "- Milling stops at 11 pm."]]
    assert "LAeq" in dict(terms.items) and "LZpeak" not in dict(terms.items)


def test_the_checklist_links_to_the_text_only_while_it_can_be_edited(draft, contractor, web):
    link = f'<a href="{draft.url_to("edit")}">Monitoring'
    assert link in web(contractor).get(change(draft, monitoring="").get_absolute_url()).text
    assert link not in web(contractor).get(reviews.move(draft, SUBMIT, contractor).get_absolute_url()).text


def test_saving_from_a_browser_changes_only_what_was_edited(draft, contractor, web):
    form = web(contractor).get(draft.url_to("edit")).context["form"]
    sent = {field.name: str(field.value() or "").replace("\n", "\r\n") for field in form}
    web(contractor).post(draft.url_to("edit"), sent | {"noise": "A comment"})
    assert [each.label for each in history.revisions(draft)[0].changes] == ["Comment on the noise"]


def test_the_pages_issue_nothing_without_a_description(draft, staff, web, api):
    change(draft, work=" TBC ")
    assert "A description of the work is needed" in web(staff).post(draft.url_to("issue")).text
    assert api(staff).post(url(draft, "issue")).json()["status"] == "issued"


@pytest.mark.parametrize("risk", ["high", "low"])
def test_the_pages_issue_nothing_in_the_name_of_a_placeholder(activity, staff, web, risk):
    change(activity.project, risk=risk)
    draft = change(draft_schedule(activity, staff), specialist="TBC")
    assert "is not a name" in web(staff).post(draft.url_to("issue"), {"specialist": "t.b.c."}).text
    assert web(staff).post(draft.url_to("issue"), {"specialist": "Test specialist"}).status_code == 302
    assert Schedule.objects.get().specialist == "Test specialist"


def test_a_resubmission_shows_what_changed_beside_the_last_comments(draft, activity, contractor, staff, web, api):
    for comment, level in (("Too loud", 79), ("Still too loud", 76)):
        draft = reviews.move(reviews.move(draft, SUBMIT, contractor), RETURN, staff, comment=comment)
        change(activity.plant.get(), lp10_db=level)
        draft = change(reviews.refresh(Schedule.objects.get(), contractor), noise=f"Now {level} dB.")
    draft = reviews.move(draft, SUBMIT, contractor)
    found = api(staff).get(url(draft, "review")).json()["resubmission"]
    changes = {each["label"]: (each["before"], each["after"]) for each in found["changes"]}
    assert found["returned"]["comment"] == "Still too loud"
    assert changes["Noise at 14 Kōwhai Street"] == ("76 dB, 31 dB over", "73 dB, 28 dB over")
    assert changes["Comment on the noise"] == ("Now 79 dB.", "Now 76 dB.")
    assert "Since it was returned" in web(staff).get(draft.get_absolute_url()).text
