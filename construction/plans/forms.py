from assessments.issuing.forms import RevisionForm
from assessments.registers.forms import RecordForm
from construction.plans.models import AssessmentReport, PeerReview, Plan


class PlanForm(RevisionForm):
    class Meta:
        model = Plan
        fields = [
            *("title", "change_note", "introduction", "conditions", "criteria", "works", "neighbours", "assessment"),
            *(
                "mitigation",
                "barriers",
                "schedules",
                "communication",
                "monitoring",
                "training",
                "quality",
                "specialist",
            ),
        ]


class AssessmentReportForm(RevisionForm):
    class Meta:
        model = AssessmentReport
        fields = [
            *("title", "change_note", "introduction", "works", "neighbours", "criteria", "noise", "vibration"),
            *("mitigation", "alternative_criteria", "conclusions", "specialist"),
        ]


class PeerReviewForm(RecordForm):
    class Meta:
        model = PeerReview
        fields = ["plan", "reviewer", "organisation", "independent", "reviewed_on", "outcome", "findings"]
        help_texts = {"plan": "The revision that they read. If none is listed, draft the management plan first."}
