from datetime import date
from typing import Any, Self

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator
from django.db import IntegrityError, models
from django.urls import reverse
from django.utils import timezone

from assessments.accounts.roles import EVERYONE, STAFF
from assessments.issuing.models import Revision
from assessments.maps.fields import GeometryField
from assessments.projects.models import Project
from assessments.records.models import Conflict, ProjectRecord
from construction.methods.shifts import Shifts
from construction.methods.working_days import COUNCIL_NOTICE_WORKING_DAYS
from construction.neighbours.models import activity_link, shifts_from_json
from construction.noise.criteria import rules_of


class ScheduleRules(ProjectRecord):
    """What a project has agreed with its council."""

    trigger_db = models.PositiveSmallIntegerField(
        "schedule needed from (dB over the limit)",
        default=0,
        validators=[MaxValueValidator(40)],
        help_text="0 means any exceedance, as the model conditions require. Raise it only if council agrees.",
    )
    notice_working_days = models.PositiveSmallIntegerField(
        "notice to council (working days)",
        default=COUNCIL_NOTICE_WORKING_DAYS,
        validators=[MaxValueValidator(60)],
        help_text="The model conditions ask for five.",
    )
    agreement = models.TextField(
        "who agreed this, and when", blank=True, help_text="Needed if either is looser than the model conditions."
    )

    writers = STAFF

    class Meta:
        ordering = ["id"]
        verbose_name = verbose_name_plural = "schedule rules"
        constraints = [models.UniqueConstraint(fields=["project"], name="one_set_of_schedule_rules")]

    def __str__(self) -> str:
        return "Schedule rules"

    def save(self, **kwargs: Any) -> None:
        try:
            super().save(**kwargs)
        except IntegrityError:  # Someone else saved the first set at the same moment.
            raise Conflict("This project already has schedule rules. Open them again to change them.") from None

    def get_absolute_url(self) -> str:
        return reverse("schedule-rules", args=[self.project_id])

    def clean(self) -> None:
        relaxed = self.trigger_db or self.notice_working_days < COUNCIL_NOTICE_WORKING_DAYS
        if relaxed and not self.agreement.strip():
            raise ValidationError({"agreement": "This is looser than the model conditions. Record who agreed it."})

    @classmethod
    def of(cls, project: Project) -> Self:
        """The project's own, or else the unsaved defaults."""
        return cls.objects.filter(project=project).first() or cls(project=project)

    @property
    def trigger_in_words(self) -> str:
        if (limits := rules_of(self.project).criteria_set) and limits.exemption:
            return f"noise or vibration is predicted to be over its limit, unless {limits.exemption.in_words}"
        noise = f"{self.trigger_db} dB or more over its limit" if self.trigger_db else "over its limit"
        return f"noise is predicted to be {noise}, or vibration over Category A"


class Schedule(Revision):
    """A schedule to the management plan, for one activity. Its dates and place are copies, frozen with it."""

    activity = activity_link("schedules", editable=False)
    work = models.TextField("the work", blank=True)
    noise = models.TextField("comment on the noise", blank=True)
    vibration = models.TextField("comment on the vibration", blank=True)
    mitigation = models.TextField(blank=True, help_text="The best practicable option: only what will really be done.")
    communication = models.TextField(blank=True)
    monitoring = models.TextField(blank=True, help_text="Where, when and what will be measured.")

    location = models.CharField(max_length=300, editable=False)
    geometry = GeometryField("place", blank=True, editable=False)
    start_date = models.DateField("first shift", editable=False)
    end_date = models.DateField("last shift", editable=False)
    hours = models.CharField(max_length=200, editable=False)
    shift_pattern = models.JSONField(editable=False)
    summary = models.TextField("prediction", editable=False)
    council_due = models.DateField("due with council", editable=False)

    route = "schedules"
    prefix = "S"
    outline_path = "construction.schedules.outline.ScheduleOutline"

    class Meta(Revision.Meta):
        ordering = ["-start_date", "-id"]

    def duplicate_of(self) -> Self | None:
        same_work = type(self).objects.active().filter(activity=self.activity_id).order_by("-revision")
        return same_work.first()

    def shifts(self) -> Shifts:
        return shifts_from_json(self.shift_pattern)

    @property
    def is_spent(self) -> bool:
        return super().is_spent or (
            self.is_frozen and max(self.end_date, self.activity.end_date) < timezone.localdate()
        )

    @property
    def late(self) -> bool:
        """Whether council got it, or will now get it, after the date due.

        A revision made once the work is under way has no start to give notice of.
        """
        given = timezone.localdate(self.issued_at) if self.issued_at else timezone.localdate()
        return given > self.council_due and not (self.revision > 1 and given > self.start_date)


class CouncilResponse(ProjectRecord):
    class Decision(models.TextChoices):
        ACCEPTED = "accepted", "Accepted"
        COMMENTS = "comments", "Accepted with comments"
        CHANGES = "changes", "Changes requested"
        NONE = "none", "No response by the start of work"

    schedule = models.ForeignKey(
        Schedule, models.PROTECT, "council_responses", limit_choices_to={"issued_at__isnull": False}
    )
    outcome = models.CharField("council's response", max_length=10, choices=Decision)
    received_on = models.DateField("date", default=timezone.localdate)
    officer = models.CharField("council officer", max_length=150, blank=True)
    comment = models.TextField("what council said", blank=True, help_text="Council officers can read this.")

    route = "council-responses"
    readers = EVERYONE
    writers = STAFF

    class Meta:
        ordering = ["-received_on", "-id"]

    def __str__(self) -> str:
        return f"Council's response to {self.schedule.reference}"

    def clean(self) -> None:
        errors = {}
        if self.outcome in (self.Decision.COMMENTS, self.Decision.CHANGES) and not self.comment.strip():
            errors["comment"] = "Record what council said."
        if self.received_on and not self._earliest() <= self.received_on <= timezone.localdate():
            errors["received_on"] = "Give a date from the day the schedule was issued up to today."
        if errors:
            raise ValidationError(errors)

    def _earliest(self) -> date:
        return timezone.localdate(self.schedule.issued_at) if self.schedule_id else date.min

    @property
    def tone(self) -> str:
        return {"accepted": "good", "comments": "good", "changes": "bad"}.get(self.outcome, "")


class NightRequest(ProjectRecord):
    """The case for working at night (construction guide (2019), section 5), and whether it needs a schedule."""

    class Reason(models.TextChoices):
        CONGESTION = "congestion", "Traffic is too heavy to do it by day"
        SHORT_WINDOW = "short-window", "The time available by day is too short"
        CONTINUOUS = "continuous", "The process cannot stop once it has begun"
        OTHER = "other", "Another reason"

    activity = activity_link("night_requests", help_text="With its night hours and plant list already entered.")
    reason = models.CharField("why it must be at night", max_length=15, choices=Reason)
    explanation = models.TextField("the details", help_text="Such as traffic volumes, detours, the closure and safety.")
    options = models.TextField("options for avoiding night work")
    feasibility = models.TextField("why those options are not feasible", help_text="Technically and economically.")
    stakeholders = models.TextField(
        "who was taken into account", help_text="Local and regional: neighbours, road users, freight, buses, council."
    )
    schedule_needed = models.BooleanField(null=True, editable=False)
    finding = models.TextField(editable=False)
    prediction = models.TextField(editable=False)
    fingerprint = models.CharField(max_length=64, editable=False)

    route = "night-requests"

    class Meta:
        ordering = ["-id"]
        verbose_name = "night-work request"

    def __str__(self) -> str:
        return f"Night work: {self.activity}"

    def clean(self) -> None:
        if self.activity_id and not self.activity.shifts().at_night:
            raise ValidationError({"activity": "None of this activity's hours fall at night, from 8 pm to 6:30 am."})

    @property
    def answer(self) -> str:
        answers = {True: "A schedule is needed", False: "No schedule is needed", None: "Not enough is known yet"}
        return answers[self.schedule_needed]

    @property
    def tone(self) -> str:
        return {True: "bad", False: "good", None: "warn"}[self.schedule_needed]
