from datetime import date, datetime
from types import SimpleNamespace

import pytest
from django.template.loader import render_to_string

from assessments.documents.screen import to_html
from construction.monitoring.navigation import PANELS
from construction.monitoring.report.document import report
from construction.monitoring.selectors import Monitored
from tests.construction.activities.works import make_receiver
from tests.construction.monitoring.measuring import DAY, NIGHT, add_sheet, minutes_from, upload


def test_levels_are_found_by_place_and_time(api, contractor, project, home):
    client = api(contractor)
    upload(contractor, home, minutes_from(DAY, [61] * 15 + [66] * 15))
    add_sheet(client, home, starts_at=NIGHT, laeq_db=52)
    add_sheet(client, make_receiver(project, 50), laeq_db=70)

    def levels(**query):
        found = client.get("/api/v1/measurements/", {"project": project.pk, **query}).json()["results"]
        return [(round(row["level"]), row["at_the_time"]) for row in found]

    assert levels(receiver=home.pk, at="2027-03-02T10:15") == [(61, False), (66, True)]
    assert levels(address="100 tui st", at="2027-03-02T22:40") == [(52, False)]
    assert levels(receiver=home.pk, at="2027-03-02T22:45") == []


@pytest.mark.parametrize(("at", "said"), [(NIGHT, "52 dB"), (DAY, "No levels were measured")])
def test_a_complaint_shows_what_was_measured_or_that_nothing_was(api, contractor, project, home, at, said):
    add_sheet(api(contractor), home, starts_at=NIGHT, laeq_db=52)
    complaint = SimpleNamespace(project=project, receiver=home, address="", happened_at=datetime.fromisoformat(at))
    (panel,) = PANELS
    assert said in render_to_string(panel.template, {"project": project, **panel.context(None, complaint)})


def test_the_report_judges_only_the_days_that_it_covers(api, contractor, project, home):
    upload(contractor, home, minutes_from("2027-03-02T23:45", [60] * 15 + [40] * 15))
    add_sheet(api(contractor), home, laeq_db=62, residual_db=60, weather="Dry", wind_speed_m_s=3, check_before_db=94)
    whole = to_html(report(Monitored(project), contractor))
    assert all(
        said in whole for said in ("Of 2 surveys and logs, 1 is over a limit", "at most 62", "No instrument kit")
    )
    assert "<td>A tester</td><td>Not recorded</td><td>Dry; wind 3 m/s</td><td>94.0 / –</td>" in whole
    later = to_html(report(Monitored(project, first=date(2027, 3, 3)), contractor))
    assert "Of 1 survey or log, none is over a limit" in later
    assert api(contractor).get("/api/v1/measurements/report/", {"project": project.pk}).content.startswith(b"%PDF")
