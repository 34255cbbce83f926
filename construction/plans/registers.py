from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect

from assessments.issuing.registers import REFERENCE, STATUS, ReviewRegister
from assessments.projects.access import Request
from assessments.records.columns import Column
from assessments.registers.register import Register
from construction.plans import services
from construction.plans.forms import AssessmentReportForm, PeerReviewForm, PlanForm
from construction.plans.models import AssessmentReport, PeerReview, Plan


class ProjectDocuments(ReviewRegister):
    columns = [REFERENCE, "title", STATUS, "issued_at"]
    search = ()
    list_template = "construction/plans/list.html"

    @property
    def detail_columns(self) -> list[Any]:  # type: ignore[override]
        return [REFERENCE, STATUS, "issued_at", "issued_by", *self.form.Meta.fields]  # type: ignore[attr-defined]

    def chosen_rows(self, request: Request) -> Any:
        """There is only one document, so its list is of every revision."""
        return Register.chosen_rows(self, request)

    def add_page(self, request: Request) -> HttpResponse:
        if request.method != "POST":
            return redirect(f"{self.model.route}:list", request.project.pk)
        return redirect(services.draft(self.model, request.project, request.user))


class Plans(ProjectDocuments):
    model = Plan
    form = PlanForm
    intro = (
        "The construction noise and vibration management plan (CNVMP) says how the whole project, or the whole "
        "maintenance contract, will be managed. Schedules add the detail for each noisy job."
    )
    empty = "Draft it now: it is filled from the project, and a checklist shows what is still missing."
    detail_template = "construction/plans/plan.html"


class AssessmentReports(ProjectDocuments):
    model = AssessmentReport
    form = AssessmentReportForm
    intro = (
        "The Tier 3 report sets out the predictions and mitigation options for the whole programme, to support "
        "approvals. Maintenance work needs only schedules."
    )
    empty = "Draft it once the activities, their plant and the receivers are in."


class PeerReviews(Register):
    model = PeerReview
    form = PeerReviewForm
    columns = [
        Column("Plan", lambda row: row.plan.reference),
        "reviewer",
        "reviewed_on",
        Column("Outcome", lambda row: row.get_outcome_display(), tone=lambda row: row.tone),
    ]
    related = ["plan__series"]
    intro = "A plan for high-risk work cannot be issued until an independent reviewer has found it fit."
    empty = "Send the draft plan to the reviewer, then record what they found."
    list_template = "construction/plans/peer_reviews.html"
    detail_template = "construction/plans/peer_review.html"

    def add_page(self, request: Request) -> HttpResponse:
        return self._form_page(request, None, {"plan": Plan(project=request.project).duplicate_of()})
