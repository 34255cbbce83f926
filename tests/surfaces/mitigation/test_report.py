import re

import pytest

from assessments.issuing.changes import changed_inputs
from assessments.issuing.composing import document_of
from surfaces.mitigation import services
from surfaces.mitigation.models import RoadReport
from surfaces.mitigation.report.assumptions import lowering
from surfaces.scenarios.report.tables import traffic
from surfaces.scenarios.results import result_of
from surfaces.scenarios.services import change_sections
from tests.surfaces.mitigation.steps import choose, decide
from tests.surfaces.scenarios.by_hand import calculate

REVIEWER = {"reviewer": "Test Specialist, Test Acoustics"}


@pytest.fixture
def post(api, staff):
    return lambda report, action, data=None: api(staff).post(f"/api/v1/road-reports/{report.pk}/{action}/", data)


def test_it_opens_with_the_verdict_and_recommendation_and_is_frozen_once_issued(appraisal, staff, council, api, post):
    decide(appraisal, staff)
    made = api(staff).post("/api/v1/road-reports/", {"project": appraisal.project_id, "appraisal": appraisal.pk})
    report = RoadReport.objects.get(pk=made.data["id"])
    verdict, recommendation, *_ = blocks = document_of(report).blocks
    assert verdict.title == "NZS 6806 applies"
    assert "changes by +3.0 dB" in verdict.text
    assert "150 m of 3 m high wall" in recommendation.text
    assert re.search(r"\$[\d,]+ to build, or \$[\d,]+ more than do-minimum over 40 years", recommendation.text)
    assert "Treatment should be offered for the one building in Category C" in recommendation.text
    assert "Wall suits this place." in repr(blocks)
    url = f"/api/v1/road-reports/{report.pk}/pdf/"
    assert api(council).get(url).status_code == 404
    assert "sign-off is needed" in post(report, "issue").data["detail"]
    assert post(report, "sign", {"reviewer": "TBC"}).status_code == 400
    post(report, "sign", REVIEWER)
    assert post(report, "issue").data["status"] == "issued"

    issued = api(council).get(url).content
    choose(appraisal, staff, "1 North Road", "Asphalt")
    report.refresh_from_db()
    assert changed_inputs(report) == ["the areas, options or choices"]
    assert (issued[:4], api(council).get(url).content) == (b"%PDF", issued)
    assert REVIEWER["reviewer"] in repr(document_of(report).blocks)
    assert post(report, "sign", REVIEWER).status_code == 409
    second = post(report, "revise").data
    changes = api(staff).get(f"/api/v1/road-reports/{second['id']}/changes/").data["since_previous_revision"]
    assert second["is_signed"] is False
    assert ("Wall", "Asphalt") in [(change["before"], change["after"]) for change in changes]


def test_it_needs_every_choice_and_a_sign_off_of_what_it_now_says(appraisal, minimum, staff, api, post):
    report = services.draft_report(appraisal, staff)
    assert post(report, "sign", REVIEWER).data["is_signed"]
    assert "An option has yet to be chosen for 3 of 3 areas" in post(report, "issue").data["detail"]
    edited = api(staff).patch(f"/api/v1/road-reports/{report.pk}/", {"conclusion": "All is well."})
    assert edited.data["is_signed"] is False
    change_sections(minimum, traffic_change_pct=10)
    assert post(report, "sign", REVIEWER).status_code == 409
    assert "Do-minimum needs calculating" in str(post(report, "refresh").data)


def test_it_names_who_lowered_the_result_and_gives_a_year_once(minimum, staff, api):
    changes = {"soft_ground_pct": 50, "name": "Do-minimum 2046", "year": 2046}
    assert api(staff).patch(f"/api/v1/scenarios/{minimum.pk}/", changes).status_code == 200
    minimum.refresh_from_db()
    calculate(minimum)
    result = result_of(minimum)
    assert [choice.by for choice in lowering(result) if choice.kind == "ground"] == [(str(staff),)]
    assert traffic([result]).rows[0][0] == "Do-minimum 2046"
