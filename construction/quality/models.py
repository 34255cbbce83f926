from django.core.exceptions import ValidationError
from django.db import models

from assessments.receivers.models import Receiver
from assessments.records.columns import as_text
from construction.activities.models import Activity
from construction.attachments.models import HasAttachments

STAGES = {"before": "Before the works", "during": "During the works", "after": "After the works"}
DAMAGE = {"none": "None", "cosmetic": "Cosmetic", "structural": "Structural"}
SURVEY_TOPICS = {
    "safety": "Site health and safety",
    "acoustics": "Acoustic concepts and units",
    "sources": "Construction noise sources",
    "propagation": "How sound travels",
    "mitigation": "Mitigation options",
    "procedures": "Survey procedures",
    "operation": "Operating the equipment",
    "calibration": "Calibrating the equipment",
    "weather": "Weather constraints",
    "residual": "Residual sound constraints",
    "analysis": "Analysing and interpreting data",
}
"""What the construction guide (2019), section 5, asks of anyone who does noise surveys."""
TRAINING_KINDS = {
    "induction": "Site induction",
    "toolbox": "Toolbox talk",
    "management": "Noise and vibration management",
    "surveys": "Doing surveys",
}
INSPECTION_KINDS = {"inspection": "Site inspection", "audit": "Audit", "review": "Review of the plan"}
OUTCOMES = {"satisfactory": "Satisfactory", "actions": "Actions needed"}


class ConditionSurvey(HasAttachments):
    receiver = models.ForeignKey(
        Receiver, null=True, blank=True, on_delete=models.PROTECT, related_name="+", verbose_name="building"
    )
    address = models.CharField(
        "address and location", max_length=200, blank=True, help_text="Needed only if the building is not listed."
    )
    stage = models.CharField(max_length=10, choices=STAGES, default="before")
    surveyed_on = models.DateField()
    surveyor = models.CharField(max_length=150, help_text="The specialist's name and firm.")
    condition = models.TextField("condition of the building")
    damage = models.CharField("worst damage seen", max_length=12, choices=DAMAGE)
    damage_description = models.TextField("where the damage is, and its extent", blank=True)
    new_damage = models.BooleanField("some of it is new since the survey before the works", default=False)
    repairs = models.TextField("repairs agreed or made", blank=True)
    surveyor_verified_on = models.DateField("verified by the surveyor on", null=True, blank=True)
    owner_verified_on = models.DateField("verified by the owner on", null=True, blank=True)

    route = "condition-surveys"

    class Meta:
        ordering = ["-surveyed_on", "id"]
        verbose_name = "condition survey"

    def __str__(self) -> str:
        return f"{self.place}, {STAGES.get(self.stage, '').lower()}"

    def clean(self) -> None:
        errors = {}
        if not (self.receiver_id or self.address):
            errors["receiver"] = "Choose the building, or type its address."
        if self.damage in ("cosmetic", "structural") and not self.damage_description:
            errors["damage_description"] = "Describe the damage."
        if self.new_damage and (self.stage == "before" or self.damage == "none"):
            errors["new_damage"] = "This applies only to damage that is seen during or after the works."
        for name in ("surveyor_verified_on", "owner_verified_on"):
            if self.surveyed_on and (day := getattr(self, name)) and day < self.surveyed_on:
                errors[name] = "This cannot be before the survey."
        if errors:
            raise ValidationError(errors)

    @property
    def place(self) -> str:
        return self.receiver.label if self.receiver else self.address

    @property
    def verified(self) -> bool:
        return bool(self.surveyor_verified_on and self.owner_verified_on)


class Training(HasAttachments):
    person = models.CharField("who was trained", max_length=200, help_text="A person, or a crew.")
    employer = models.CharField(max_length=150, blank=True)
    kind = models.CharField("kind of training", max_length=12, choices=TRAINING_KINDS)
    trained_on = models.DateField()
    trainer = models.CharField("trainer or course", max_length=150)
    topics = models.JSONField("topics covered", default=list, blank=True)
    refresher_due_on = models.DateField(null=True, blank=True)
    notes = models.TextField(blank=True)

    route = "training"

    class Meta:
        ordering = ["-trained_on", "id"]
        verbose_name = "training record"

    def __str__(self) -> str:
        return f"{self.person}: {TRAINING_KINDS.get(self.kind, '').lower()}"

    def clean(self) -> None:
        if self.trained_on and self.refresher_due_on and self.refresher_due_on <= self.trained_on:
            raise ValidationError({"refresher_due_on": "This must be after the training."})

    @property
    def missing_topics(self) -> list[str]:
        needed = SURVEY_TOPICS if self.kind == "surveys" else {}
        return [title for topic, title in needed.items() if topic not in self.topics]


class Inspection(HasAttachments):
    kind = models.CharField(max_length=12, choices=INSPECTION_KINDS, default="inspection")
    planned_on = models.DateField("planned for", null=True, blank=True, help_text="Fill this in to programme it ahead.")
    done_on = models.DateField(null=True, blank=True)
    inspector = models.CharField("done by", max_length=150, blank=True)
    activity = models.ForeignKey(Activity, null=True, blank=True, on_delete=models.PROTECT, related_name="+")
    scope = models.CharField("what is checked", max_length=200)
    outcome = models.CharField(max_length=12, choices=OUTCOMES, blank=True)
    findings = models.TextField(blank=True)
    actions = models.TextField("actions needed", blank=True)
    actions_due_on = models.DateField(null=True, blank=True)
    actions_closed_on = models.DateField("actions finished on", null=True, blank=True)

    route = "inspections"

    class Meta:
        ordering = ["-id"]
        verbose_name = "inspection or audit"
        verbose_name_plural = "inspections and audits"

    def __str__(self) -> str:
        return f"{INSPECTION_KINDS.get(self.kind, '')}, {as_text(self.done_on or self.planned_on)}"

    def clean(self) -> None:
        errors = {}
        if not self.done_on and (self.outcome or self.actions_closed_on or not self.planned_on):
            errors["done_on"] = "Give the day on which it was done. If it is still to come, give only its planned day."
        if self.done_on:
            errors |= {name: "Needed once it is done." for name in ("inspector", "outcome") if not getattr(self, name)}
            for name in ("actions_due_on", "actions_closed_on"):
                if (day := getattr(self, name)) and day < self.done_on:
                    errors[name] = "This cannot be before it was done."
        if self.outcome == "actions" and not self.actions:
            errors["actions"] = "Say what must be done."
        if errors:
            raise ValidationError(errors)

    @property
    def status(self) -> str:
        if not self.done_on:
            return "Planned"
        if self.outcome != "actions":
            return "Satisfactory"
        return "Actions finished" if self.actions_closed_on else "Actions open"
