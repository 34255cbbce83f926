"""An issued management plan, a Tier 3 report in review, and a draft plan for a whole maintenance contract."""

from datetime import timedelta

from assessments.issuing import services as reviews
from assessments.issuing.workflow import SUBMIT
from construction.plans.models import AssessmentReport, PeerReview, Plan
from construction.plans.services import draft
from roadnoise.demo import Demo
from roadnoise.demo.schedules import SPECIALIST, issue_on

ORDER = 75  # After complaints, whose procedure the plan quotes.


def build(demo: Demo) -> None:
    _plan(demo)
    report = draft(AssessmentReport, demo.project, demo.contractor)
    report.specialist = SPECIALIST
    report.alternative_criteria = (
        "No other limits are proposed. The night paving cannot practicably meet the night limit, but passes each home "
        "in a few nights, so it is better managed through its schedule."
    )
    report.save()
    reviews.move(report, SUBMIT, demo.contractor)
    draft(Plan, demo.staff_only_project, demo.staff)


def _plan(demo: Demo) -> None:
    plan, issued_on = draft(Plan, demo.project, demo.contractor), demo.today - timedelta(days=1)
    plan.barriers = "The eastern wall stands on the new embankment, so it cannot be built until the earthworks finish."
    plan.save()
    PeerReview.objects.create(
        project=demo.project,
        plan=plan,
        reviewer="Demo Peer Reviewer",
        organisation="Demo Independent Acoustics Ltd",
        independent=True,
        reviewed_on=issued_on - timedelta(days=1),
        outcome=PeerReview.Finding.ACCEPTED,
        findings="An invented review. The criteria, predictions and procedures suit the work.",
    )
    issue_on(demo, plan, issued_on)
