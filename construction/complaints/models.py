from dataclasses import dataclass, fields
from datetime import UTC, datetime, timedelta
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils import timezone

from assessments.accounts.roles import STAFF
from assessments.records.dates import RECENT_YEARS, year_fault
from assessments.records.models import ProjectRecord
from assessments.records.oversight import Overseen
from assessments.records.search import folded
from construction.complaints.due_times import Allowances, daytime_from
from construction.complaints.surface_paths import PATHS, STEPS


def _allowance(label: str, default: int, most: int) -> "models.PositiveSmallIntegerField[int, int]":
    return models.PositiveSmallIntegerField(
        label, default=default, validators=[MinValueValidator(1), MaxValueValidator(most)]
    )


class Procedure(ProjectRecord):
    """A project's times for each step, all counted from receipt. Its latest procedure is the one in force."""

    respond_hours = _allowance("hours to act and call back", Allowances.respond_hours, 168)
    investigate_days = _allowance("days to investigate", Allowances.investigate_days, 365)
    follow_up_days = _allowance("days to follow up", Allowances.follow_up_days, 365)
    close_days = _allowance("days to close", Allowances.close_days, 365)
    escalate_to = models.CharField(
        max_length=200, blank=True, help_text="Who takes over when a complainant is not satisfied."
    )

    writers = STAFF

    class Meta:
        ordering = ["-id"]
        verbose_name = "complaint procedure"

    def __str__(self) -> str:
        return "Complaint procedure"

    @classmethod
    def of(cls, project_id: int) -> "Procedure":
        return cls.objects.active().filter(project=project_id).first() or cls(project_id=project_id)

    @property
    def allowances(self) -> Allowances:
        return Allowances(**{field.name: getattr(self, field.name) for field in fields(Allowances)})


@dataclass(frozen=True)
class Stage:
    name: str
    label: str
    due_at: datetime
    done_at: datetime | None

    @property
    def late(self) -> bool:
        return (self.done_at or timezone.now()) > self.due_at


class SearchText(models.TextField):
    """Made afresh whenever a complaint or a row of its history is saved, so that redacting reaches it too."""

    def pre_save(self, model_instance: Any, add: bool) -> str:
        model_instance.search_text = folded(f"{model_instance.description}\n{model_instance.address}")
        return model_instance.search_text


class Complaint(Overseen):
    class Subject(models.TextChoices):
        NOISE = "noise", "Noise"
        VIBRATION = "vibration", "Vibration"
        BOTH = "both", "Noise and vibration"
        ROAD_SURFACE = "road-surface", "Traffic noise from the road surface"

    class CallBack(models.TextChoices):
        DAYTIME = "daytime", "Yes, but not at night"
        ANY_TIME = "any-time", "Yes, even at night"
        NONE = "none", "No"

    class Cause(models.TextChoices):
        ALARMS = "alarms", "Reversing alarms"
        PLANT = "plant", "Engines and general plant"
        BREAKING = "breaking", "Breaking, cutting or milling"
        PILING = "piling", "Piling"
        COMPACTION = "compaction", "Rollers and compaction"
        BLASTING = "blasting", "Blasting"
        TRUCKS = "trucks", "Trucks and deliveries"
        BEHAVIOUR = "behaviour", "Shouting, radios or dropped gear"
        DETOUR = "detour", "Diverted traffic"
        ROAD_SURFACE = "road-surface", "Road surface"
        NOT_OURS = "not-ours", "Not from the works"
        OTHER = "other", "Other or unknown"

    received_at = models.DateTimeField("received", default=timezone.now)
    heard_at = models.DateTimeField("when it happened", null=True, blank=True, help_text="If it was earlier.")
    subject = models.CharField("about", max_length=20, choices=Subject, default=Subject.NOISE)
    description = models.TextField(help_text="What they heard or felt, in their words.")
    equipment = models.CharField("equipment reported", max_length=200, blank=True)
    address = models.CharField(max_length=300, blank=True, help_text="Where they were.")
    receiver = models.ForeignKey(
        "receivers.Receiver",
        on_delete=models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="Found from the address where it matches one. Choose the nearest if it does not.",
    )
    name = models.CharField(
        max_length=200, blank=True, help_text="Leave their details blank if they wish to be anonymous."
    )
    phone = models.CharField(max_length=60, blank=True)
    email = models.EmailField(blank=True)
    call_back = models.CharField(max_length=10, choices=CallBack, default=CallBack.DAYTIME)
    called_back_at = models.DateTimeField("called back", null=True, blank=True)

    immediate_action = models.TextField(blank=True)
    immediate_action_at = models.DateTimeField("immediate action date", null=True, blank=True)
    investigation = models.TextField(blank=True)
    investigation_at = models.DateTimeField("investigated", null=True, blank=True)
    cause = models.CharField(max_length=20, choices=Cause, blank=True)
    activity = models.ForeignKey(
        "activities.Activity",
        on_delete=models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name="activity responsible",
    )
    corrective_action = models.TextField(blank=True)
    corrective_action_at = models.DateTimeField("corrective action date", null=True, blank=True)
    follow_up = models.TextField("follow-up check", blank=True)
    follow_up_at = models.DateTimeField("followed up", null=True, blank=True)
    escalation = models.TextField("reason for escalation", blank=True)
    escalated_at = models.DateTimeField("escalated", null=True, blank=True)
    closure = models.TextField("closure details", blank=True)
    closed_at = models.DateTimeField("closed", null=True, blank=True)

    surface_path = models.CharField(
        "kind of road-surface complaint",
        max_length=20,
        choices={key: path.label for key, path in PATHS.items()},
        blank=True,
    )
    surface_steps = models.JSONField("road-surface steps done", default=list, blank=True)

    external_reference = models.CharField("reference in another register", max_length=200, blank=True)
    upload = models.ForeignKey("imports.Upload", on_delete=models.PROTECT, null=True, editable=False, related_name="+")
    redacted_at = models.DateTimeField("personal details removed", null=True, editable=False)

    # Worked out on saving, so that a national register sorts, searches and adds up in the database.
    due_at = models.DateTimeField("next step due", null=True, editable=False)
    received_on = models.DateField(editable=False)
    hours_to_close = models.FloatField(null=True, editable=False)
    search_text = SearchText(default="", editable=False)

    route = "complaints"
    worked_out = ("due_at", "received_on", "hours_to_close", "search_text")

    class Meta:
        ordering = ["-received_at", "-id"]
        indexes = [
            models.Index(fields=["archived_at", "-received_at", "-id"]),
            models.Index(fields=["project", "archived_at", "-received_at"]),
            models.Index(fields=["archived_at", "due_at"]),
            models.Index(fields=["project"], condition=models.Q(to_accept__gt=""), name="complaints_to_accept"),
            models.Index(
                fields=["archived_at", "project", "received_on", "cause", "hours_to_close"], name="complaint_trends"
            ),
        ]

    def __str__(self) -> str:
        return f"Complaint {self.pk}"

    def save(self, **kwargs: Any) -> None:
        self.work_out(Procedure.of(self.project_id).allowances)
        if before := None if self._state.adding else Complaint.objects.get(pk=self.pk):
            self._note_what_hides_it(before)
        super().save(**kwargs)

    def _note_what_hides_it(self, before: "Complaint") -> None:
        if self.archived_at and not before.archived_at:
            self.put_to_staff("Archived", f"It was {before.status}.")
        if before.escalated_at and not self.escalated_at:
            self.put_to_staff("Its escalation was removed")
        elif self.escalated_at and self.closed_at and not before.closed_at:
            self.put_to_staff("Closed", "It had been escalated.")

    def work_out(self, allowances: Allowances) -> None:
        self.received_on = timezone.localdate(self.received_at)
        waiting = [stage.due_at for stage in self.stages(allowances) if not stage.done_at]
        self.due_at = None if self.closed_at else min(waiting)
        taken = self.closed_at.astimezone(UTC) - self.received_at.astimezone(UTC) if self.closed_at else None
        self.hours_to_close = None if taken is None else taken / timedelta(hours=1)

    def stages(self, allowances: Allowances) -> list[Stage]:
        due = allowances.due(self.received_at)
        stages = [Stage("immediate_action", "Immediate action", due["immediate_action"], self.immediate_action_at)]
        if self.call_back != self.CallBack.NONE and (self.phone or self.email or self.called_back_at):
            soonest = due["immediate_action"]
            call_due = soonest if self.call_back == self.CallBack.ANY_TIME else daytime_from(soonest)
            stages.append(Stage("call_back", "Call back", call_due, self.called_back_at))
        return [
            *stages,
            Stage("investigation", "Investigate and correct", due["investigation"], self.investigation_at),
            Stage("follow_up", "Follow up", due["follow_up"], self.follow_up_at),
            Stage("closure", "Close", due["closure"], self.closed_at),
        ]

    @property
    def happened_at(self) -> datetime:
        return self.heard_at or self.received_at

    @property
    def status(self) -> str:
        if self.closed_at:
            return "closed"
        if self.escalated_at:
            return "escalated"
        return "overdue" if self.due_at and self.due_at < timezone.now() else "open"

    def clean(self) -> None:
        errors = self._time_errors()
        if self.closed_at and not self.closure:
            errors["closure"] = "Say how the complaint was resolved."
        if not isinstance(self.surface_steps, list) or any(step not in list(STEPS) for step in self.surface_steps):
            errors["surface_steps"] = f"Give a list of any of: {', '.join(STEPS)}."
        if errors:
            raise ValidationError(errors)

    def _time_errors(self) -> dict[str, str]:
        errors = {}
        for name in ("received_at", "heard_at", "called_back_at", *STEP_TIMES.values()):
            if (moment := getattr(self, name)) is None:
                continue
            if fault := year_fault(moment, RECENT_YEARS):
                errors[name] = fault
            elif name == "heard_at" and self.received_at and moment > self.received_at:
                errors[name] = "That is after the complaint was received."
            elif name != "heard_at" and self.received_at and moment < self.received_at.replace(second=0, microsecond=0):
                errors[name] = "That is before the complaint was received."
        return errors


STEP_TIMES = {
    "immediate_action": "immediate_action_at",
    "investigation": "investigation_at",
    "corrective_action": "corrective_action_at",
    "follow_up": "follow_up_at",
    "escalation": "escalated_at",
    "closure": "closed_at",
}
"""Each step's text field, and the field that says when it was done."""
