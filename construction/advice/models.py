from dataclasses import fields
from typing import Self

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse

from assessments.accounts.roles import STAFF
from assessments.projects.models import Project
from assessments.records.models import ProjectRecord
from assessments.site.models import between
from construction.activities.models import Activity
from construction.methods.responses import Grading


class ResponseRules(ProjectRecord):
    """Who gets a notice, a letter, a visit or an offer of relocation. With none, a project has the defaults."""

    notice_within_m = models.PositiveSmallIntegerField(
        "general notice, out to (m)",
        default=Grading.notice_within_m,
        validators=between(0, 5000),
        help_text="For those who are over the limit by less than a letter needs.",
    )
    letter_over_db = models.PositiveSmallIntegerField(
        "letter, from (dB over the limit)", default=Grading.letter_over_db, validators=between(1, 60)
    )
    letter_within_m = models.PositiveSmallIntegerField(
        "letter to everyone within (m)", default=Grading.letter_within_m, validators=between(0, 5000)
    )
    visit_over_db = models.PositiveSmallIntegerField(
        "call or visit, from (dB over the limit)", default=Grading.visit_over_db, validators=between(1, 60)
    )
    relocate_over_db = models.PositiveSmallIntegerField(
        "offer of relocation, from (dB over the night limit)",
        default=Grading.relocate_over_db,
        validators=between(1, 60),
    )
    relocate_nights = models.PositiveSmallIntegerField(
        "on at least this many nights at that home", default=Grading.relocate_nights, validators=between(1, 365)
    )
    sensitive_step_up = models.BooleanField("particularly sensitive neighbours move up a step", default=True)
    by_likely_vibration = models.BooleanField(
        "respond to the vibration that is likely",
        default=True,
        help_text="Until the ground is tested, the guide's method greatly overstates vibration far from the work. "
        "With this, it is taken to fall at least with distance to the power 1.5, as the US FTA has it.",
    )

    writers = STAFF

    class Meta:
        ordering = ["id"]
        verbose_name = verbose_name_plural = "response rules"
        constraints = [models.UniqueConstraint(fields=["project"], name="one_set_of_response_rules")]

    def __str__(self) -> str:
        return "Response rules"

    def get_absolute_url(self) -> str:
        return reverse("response-rules", args=[self.project_id])

    def clean(self) -> None:
        if ResponseRules.objects.filter(project=self.project_id).exclude(pk=self.pk).exists():
            raise ValidationError("This project already has response rules. Change those instead.")
        ladder = [self.letter_over_db, self.visit_over_db, self.relocate_over_db]
        if None not in ladder and ladder != sorted(ladder):
            raise ValidationError({"visit_over_db": "Give a figure from the letter's up to the relocation's."})

    @classmethod
    def of(cls, project: Project) -> Self:
        """The project's own, or else the unsaved defaults."""
        return cls.objects.filter(project=project).first() or cls(project=project)

    @property
    def grading(self) -> Grading:
        return Grading(**{field.name: getattr(self, field.name) for field in fields(Grading)})

    def in_words(self) -> str:
        return self.grading.in_words()


class Commitment(ProjectRecord):
    """What a contractor decided about one option: to adopt it, or to rule it out for a reason.

    Adopting it edits the activity, its crews or its plant, so that a prediction needs to know nothing of it.
    """

    activity = models.ForeignKey(Activity, models.PROTECT, "commitments", editable=False)
    key = models.CharField(max_length=100, editable=False, help_text="Names the option, among its activity's.")
    kind = models.CharField(max_length=20, editable=False)
    wording = models.TextField(editable=False)
    adopted = models.BooleanField(default=False, editable=False)
    reason = models.CharField("why it was ruled out", max_length=300, blank=True)
    edits = models.JSONField(
        default=list, editable=False, help_text="Each record that it changed, with its fields `before` and `after`."
    )

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["activity", "key"], name="one_decision_on_each_option")]

    def __str__(self) -> str:
        return self.wording

    def get_absolute_url(self) -> str:
        return self.activity.get_absolute_url()

    @property
    def item_ids(self) -> list[int]:
        return [edit["id"] for edit in self.edits if edit["record"] == "plant"]

    @property
    def crew_ids(self) -> list[int]:
        return [edit["id"] for edit in self.edits if edit["record"] == "crew"]
