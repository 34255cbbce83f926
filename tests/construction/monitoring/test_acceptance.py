"""What a contractor puts away stays before staff until they accept it."""

from datetime import date

import pytest

from assessments.documents.screen import to_html
from construction.monitoring.models import FollowUp
from construction.monitoring.report.document import report
from construction.monitoring.selectors import Monitored
from tests.construction.monitoring.measuring import NIGHT, add_sheet, minutes_from, upload

CLOSED = {"closed_on": "2027-03-03", "cause": "A pump", "action": "Screened it"}


def reported(project, by, **days):
    return to_html(report(Monitored(project, **days), by))


@pytest.mark.parametrize("change", ["archive", "lower", "redate"])
@pytest.mark.parametrize("closed_first", [True, False])
def test_an_exceedance_outlives_its_measurement(api, web, contractor, staff, project, home, change, closed_first):
    client = api(contractor)
    sheet = f"/api/v1/noise-sheets/{add_sheet(client, home, starts_at=NIGHT, laeq_db=58)['id']}/"
    follow_up = f"/api/v1/follow-ups/{FollowUp.objects.get().pk}/"
    if closed_first:
        api(staff).patch(follow_up, CLOSED)
        assert "exceedance" not in web(staff).get("/").text
    edits = {"lower": {"laeq_db": 40}, "redate": {"starts_at": "2027-03-09T10:00"}}
    assert (client.patch(sheet, edits[change]) if change in edits else client.delete(sheet)).status_code < 300
    client.patch(follow_up, CLOSED)
    assert client.delete(follow_up).status_code == 204

    assert "Accept how an exceedance was dealt with" in web(staff).get("/").text
    text = reported(project, contractor, last=date(2027, 3, 3))
    assert "1 exceedance has been archived or lowered" in text
    assert "by Test contractor" in text
    assert "58 dB against a limit of 45 dB" in text
    assert "58 dB" not in reported(project, contractor, first=date(2027, 4, 1))

    assert client.post(f"{follow_up}accept/").status_code == 403
    assert api(staff).post(f"{follow_up}accept/", {"version": 1}).status_code == 409
    assert api(staff).post(f"{follow_up}accept/").json()["to_accept"] == ""
    assert "exceedance" not in web(staff).get("/").text
    assert "archived or lowered" not in reported(project, contractor)


def test_an_archived_log_stays_in_the_report(api, web, contractor, staff, project, home):
    log = upload(contractor, home, minutes_from(NIGHT, [60] * 15))
    api(contractor).delete(f"/api/v1/logs/{log.pk}/")
    assert "60 dB against a limit of 45 dB" in reported(project, contractor)
    assert api(staff).get("/api/v1/follow-ups/", {"to_accept": "true"}).json()["count"] == 1
    page = FollowUp.objects.get().get_absolute_url()
    assert "The measurement was archived by Test contractor" in web(staff).get(page).text
    assert "until staff accept it" not in web(staff).post(f"{page}accept/", follow=True).text


@pytest.mark.parametrize("edit", [None, {"closure": "Nothing in it"}, {"escalation": "", "escalated_at": None}])
def test_an_escalated_complaint_stays_until_accepted(api, web, contractor, staff, project, edit):
    client = api(contractor)
    told = {"description": "Banging", "address": "14 Tūī Street", "name": "A resident", "escalation": "Not satisfied"}
    url = f"/api/v1/complaints/{client.post('/api/v1/complaints/', {'project': project.pk, **told}).json()['id']}/"
    assert (client.patch(url, edit) if edit else client.delete(url)).status_code < 300

    assert "for you to accept" in web(staff).get("/").text
    assert "14 Tūī Street" in web(staff).get("/complaints/?status=to-accept").text
    text = reported(project, contractor)
    assert "Tūī Street" in text
    assert "14 Tūī" not in text
    assert "A resident" not in text

    api(staff).post(f"{url}accept/")
    assert "14 Tūī Street" not in web(staff).get("/").text
    assert "Tūī Street" not in reported(project, contractor)
