from typing import Any, Self

from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone

from assessments.accounts.roles import STAFF
from assessments.issuing.models import Revision
from assessments.records.models import ProjectRecord


class ProjectDocument(Revision):
    """A document of which a project, or a whole maintenance contract, has only one."""

    class Meta(Revision.Meta):
        abstract = True
        ordering = ["-revision", "-id"]

    def duplicate_of(self) -> Self | None:
        return type(self).objects.active().filter(project=self.project_id).first()


class Plan(ProjectDocument):
    """The construction noise and vibration management plan (CNVMP)."""

    introduction = models.TextField(blank=True)
    conditions = models.TextField(
        "designation and consent conditions", blank=True, help_text="If none apply, say so here."
    )
    criteria = models.TextField("comment on the criteria", blank=True)
    works = models.TextField("description of the works", blank=True)
    neighbours = models.TextField("comment on the neighbours", blank=True)
    assessment = models.TextField("comment on the predicted levels", blank=True)
    mitigation = models.TextField(blank=True)
    barriers = models.TextField(
        "building permanent barriers early", blank=True, help_text="Say why any that would help cannot go up first."
    )
    schedules = models.TextField("schedules and night work", blank=True)
    communication = models.TextField("neighbours and complaints", blank=True)
    monitoring = models.TextField("monitoring and reporting", blank=True)
    training = models.TextField(blank=True)
    quality = models.TextField("inspections, audits and reviews", blank=True)

    route = "plans"
    prefix = "CNVMP"
    outline_path = "construction.plans.plan_outline.PlanOutline"

    class Meta(ProjectDocument.Meta):
        verbose_name = "management plan"

    def peer_review(self) -> "PeerReview | None":
        """The latest review of this revision."""
        return PeerReview.objects.active().filter(plan=self.pk).first()


class AssessmentReport(ProjectDocument):
    """The Tier 3 technical assessment report."""

    introduction = models.TextField(blank=True)
    works = models.TextField("description of the works", blank=True)
    neighbours = models.TextField("comment on the neighbours", blank=True)
    criteria = models.TextField("comment on the criteria", blank=True)
    noise = models.TextField("comment on the noise", blank=True)
    vibration = models.TextField("comment on the vibration", blank=True)
    mitigation = models.TextField("comment on the mitigation options", blank=True)
    alternative_criteria = models.TextField(
        blank=True, help_text="Where the criteria cannot practicably be met: what is proposed instead, and why."
    )
    conclusions = models.TextField(blank=True)

    route = "assessment-reports"
    prefix = "T3"
    outline_path = "construction.plans.report_outline.ReportOutline"

    class Meta(ProjectDocument.Meta):
        verbose_name = "Tier 3 report"


class PeerReview(ProjectRecord):
    """An independent review of one revision of the plan, which high-risk work needs before it is issued."""

    class Finding(models.TextChoices):
        ACCEPTED = "accepted", "Fit to issue"
        CHANGES = "changes", "Changes needed"

    plan = models.ForeignKey(Plan, models.PROTECT, "peer_reviews")
    reviewer = models.CharField(max_length=150)
    organisation = models.CharField(max_length=150)
    independent = models.BooleanField(
        "the reviewer is independent", default=False, help_text="They had no part in the plan or its assessment."
    )
    reviewed_on = models.DateField(default=timezone.localdate)
    outcome = models.CharField(max_length=10, choices=Finding)
    findings = models.TextField()
    reviewed_fingerprint = models.CharField(max_length=64, editable=False)

    route = "peer-reviews"
    writers = STAFF

    class Meta:
        ordering = ["-reviewed_on", "-id"]

    def __str__(self) -> str:
        return f"Peer review of {self.plan.reference}"

    def save(self, **kwargs: Any) -> None:
        if not PeerReview.objects.filter(pk=self.pk, plan=self.plan_id).exists():
            self.reviewed_fingerprint = self.plan.substance()
        super().save(**kwargs)

    def clean(self) -> None:
        errors = {}
        if self.plan_id and self.plan.is_frozen:
            errors["plan"] = "That revision has been issued. A peer review comes before issue."
        if not self.independent:
            errors["independent"] = "Only an independent review counts as a peer review."
        if self.reviewed_on and self.reviewed_on > timezone.localdate():
            errors["reviewed_on"] = "That date is in the future."
        if errors:
            raise ValidationError(errors)

    def why_locked(self) -> str:
        return "The plan that this reviewed has been issued." if self.plan.is_frozen else ""

    @property
    def tone(self) -> str:
        return "good" if self.outcome == self.Finding.ACCEPTED else "warn"
