import pytest
from shapely import LineString

from assessments.errors import InputError
from assessments.issuing import services as reviews
from assessments.issuing.changes import changed_inputs, differences
from assessments.issuing.composing import document_of, file_of
from assessments.issuing.workflow import ISSUE
from assessments.projects.models import Condition, Contact
from assessments.receivers.models import Receiver
from assessments.records.models import Conflict
from assessments.site.models import Barrier
from construction.activities.services import make_variant
from construction.noise.models import NoiseRules
from construction.plans.early_barriers import barrier_rows
from construction.plans.models import AssessmentReport, PeerReview, Plan
from construction.plans.services import draft
from construction.plant.services import add_plant
from tests.construction.works import X, Y, change, make_activity, pages_of


def missing(document):
    return [check.label for check in reviews.checklist(document) if not check.done]


def text_of(document):
    return " ".join(pages_of(file_of(document, "pdf")))


def test_an_empty_project_gets_a_plan_and_a_list_of_what_it_lacks(project, staff):
    plan = draft(Plan, project, staff)
    assert len(reviews.checklist(plan)) == 11
    assert missing(plan) == [
        "Designation conditions",
        "Most affected neighbours",
        "Works, plant and durations",
        "Predicted levels",
        "Contact numbers",
    ]
    assert "Not yet available." in text_of(plan)


def test_the_plan_fills_as_the_project_does(project, staff, today):
    plan = draft(Plan, project, staff)
    make_activity(project)
    change(project, description="A new surface.")
    Condition.objects.create(project=project, reference="CNV2", text="Give council five days.")
    for kind in ("acoustics", "council"):
        Contact.objects.create(project=project, name=kind, kind=kind, phone="1")
    assert {"the activities", "the conditions", "the contacts"} <= set(changed_inputs(plan))
    plan = reviews.refresh(plan, staff)
    assert missing(plan) == changed_inputs(plan) == []
    text = text_of(plan)
    for expected in ("Give council five days.", "14 Kōwhai Street Night paving 77 45 32 dB over", "A new surface."):
        assert expected in text


def test_a_maintenance_contract_has_one_plan(project, staff, contractor, api):
    change(project, kind="maintenance")
    plans = [api(user).post("/api/v1/plans/", {"project": project.pk}).json() for user in (staff, contractor)]
    assert plans[0]["id"] == plans[1]["id"]
    assert "every site and the whole term" in plans[0]["introduction"]


def test_a_revision_lists_a_new_condition(project, staff):
    first = reviews.move(draft(Plan, project, staff), ISSUE, staff)
    Condition.objects.create(project=project, reference="CNV4", text="Long-term limits apply.")
    assert [(each.label, each.after) for each in differences(reviews.revise(first, staff))] == [
        ("Condition CNV4", "Long-term limits apply.")
    ]


def test_a_high_risk_plan_needs_a_peer_review_of_what_is_issued(project, staff, api):
    plan = change(draft(Plan, change(project, risk="high"), staff), specialist="Test specialist")

    def review(outcome, independent=True):
        body = {"project": project.pk, "plan": plan.pk, "reviewer": "Test reviewer", "organisation": "Test firm"}
        body |= {"independent": independent, "outcome": outcome, "findings": "As found."}
        return api(staff).post("/api/v1/peer-reviews/", body)

    def refused(because):
        with pytest.raises(Conflict, match=because):
            reviews.move(plan, ISSUE, staff)

    refused("peer review")
    assert list(review("accepted", independent=False).json()) == ["independent"]
    review("changes")
    refused("asked for changes")
    review("accepted")
    change(plan, monitoring="None.")
    refused("changed since it was reviewed")
    review("accepted")
    assert "Peer review Test reviewer, Test firm" in text_of(reviews.move(plan, ISSUE, staff))
    assert PeerReview.objects.first().why_locked()


def test_barriers_that_would_screen_the_works_are_found(project, staff):
    activity = make_activity(project, mapped=True)
    for name, north_m in (("Between", 10), ("Far side", -10)):
        line = LineString([(X, Y + north_m), (X + 100, Y + north_m)])
        Barrier.objects.create(project=project, name=name, geometry=line, height_m=3)
    rows = [(barrier.name, count, names) for barrier, count, names in barrier_rows(project, [activity])]
    assert rows == [("Between", 2, ["Night paving"]), ("Far side", 0, [])]
    assert "Barriers built early" in missing(draft(Plan, project, staff))


def test_the_report_needs_something_to_report(project, staff):
    with pytest.raises(InputError, match="nothing to report"):
        draft(AssessmentReport, project, staff)


def test_a_high_risk_report_names_its_specialist(activity, staff, council, api):
    report = draft(AssessmentReport, change(activity.project, risk="high"), staff)
    assert missing(report)[-2:] == ["Alternative criteria", "A named acoustics specialist"]
    with pytest.raises(InputError, match="specialist"):
        reviews.move(report, ISSUE, staff)
    reviews.move(report, ISSUE, staff, specialist="Test specialist")
    text = " ".join(pages_of(api(council).get(f"/api/v1/assessment-reports/{report.pk}/pdf/").content))
    for expected in ("Test specialist", "77 dB against 45 dB", "predicted to be exceeded by: Night paving"):
        assert expected in text


def test_the_report_has_options_for_every_activity_that_is_over(activity, staff):
    for name in ("Second job", "Third job", "Fourth job"):
        change(make_variant(activity, by=staff, name=name), variant_of=None)
    blocks = document_of(draft(AssessmentReport, activity.project, staff)).blocks
    titles = [getattr(block, "text", "") for block in blocks]
    section = blocks[titles.index("Mitigation options") : titles.index("Alternative criteria")]
    assert sum(block.kind == "table" for block in section) == 4


@pytest.mark.parametrize("model", [Plan, AssessmentReport])
def test_a_broken_respite_rule_is_answered_and_hidden_receivers_are_named(activity, staff, model):
    NoiseRules.objects.create(project=activity.project, most_nights=3)
    Receiver.objects.get(label="14 Kōwhai Street").archive()
    document = draft(model, activity.project, staff)
    first, *rest = pages_of(file_of(document, "pdf"))
    assert "The respite rule is broken at 2 receivers" in first
    assert "lowers this result: 14 Kōwhai Street" in first
    assert "will break the respite rule, first on 18 March 2027. The programme will be changed" in " ".join(rest)
    assert "The respite rule" not in missing(document)
    assert "The respite rule" in missing(change(document, mitigation="We will take care."))


@pytest.mark.parametrize("model", [Plan, AssessmentReport])
def test_what_lowers_one_activitys_level_is_listed_as_in_its_schedule(activity, staff, model):
    change(activity.plant.get(), screening_db=10)
    text = repr(document_of(draft(model, activity.project, staff)))
    assert "Night paving: Stated screening: Test machine (10 dB)." in text
    assert "14 Kōwhai Street, 77 dB against 45 dB" in text
    assert "nothing was entered that lowers" not in text


def test_the_plan_gives_likely_vibration_too_and_names_a_school_once(activity, staff):
    """1.5 mm/s at 10 m, doubled indoors at most, is under 0.3 by 100 m at the FTA's rate, but not at the guide's."""
    add_plant(activity, "Test breaker", lp10_db=60, vibration_source="measured", ppv_10m_mm_s=1.5)
    for distance_m in (2000, 2010):
        Receiver.objects.create(project=activity.project, label="Awaiti School", use="school", distance_m=distance_m)
    text = repr(document_of(draft(Plan, activity.project, staff)))
    assert "(likely: 1 over Category A" in text
    assert "['School', 'Awaiti School (2 buildings)']" in text
