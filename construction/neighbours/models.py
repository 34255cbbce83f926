from datetime import date, datetime, time, timedelta
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator
from django.db import models
from django.utils import timezone

from assessments.projects.models import Contact
from assessments.records.models import ProjectRecord
from construction.activities.models import Activity
from construction.methods.neighbours import NEARBY_M
from construction.methods.shifts import Shifts


def activity_link(related_name: str, **options: Any) -> Any:
    """A link to work that will really happen."""
    return models.ForeignKey(
        Activity, models.PROTECT, related_name, limit_choices_to={"variant_of__isnull": True}, **options
    )


def _contact_link(label: str, kind: str, help_text: str) -> Any:
    return models.ForeignKey(
        Contact, models.PROTECT, "+", limit_choices_to={"kind": kind}, verbose_name=label, help_text=help_text
    )


class Letter(ProjectRecord):
    """The wording shared by every neighbour's letter. Dates, hours and each address's levels are filled in."""

    activity = activity_link("letters")
    letterhead = models.TextField(
        blank=True, help_text="Who it is from, then any address, phone number or website. If empty, the project's name."
    )
    dated = models.DateField("date on the letter", default=timezone.localdate)
    reason_for_works = models.TextField("why the work is needed")
    reason_for_method = models.TextField("how it will be done, and why that way")
    reason_for_hours = models.TextField(
        "why at night or at the weekend", blank=True, help_text="Needed unless all the work is on weekdays, by day."
    )
    measures = models.TextField(
        "what else is being done to limit the disturbance",
        blank=True,
        help_text="The job's commitments are added for you.",
    )
    site_contact = _contact_link("contact on site", Contact.Kind.SITE, "Someone who can act at once.")
    agency_contact = _contact_link("agency contact", Contact.Kind.AGENCY, "A member of the agency's staff.")
    nearby_m = models.PositiveIntegerField(
        "also write to everyone within (m)",
        default=NEARBY_M,
        validators=[MaxValueValidator(5000)],
        help_text="Those over a limit get a letter however far away they are.",
    )

    route = "letters"

    class Meta:
        ordering = ["-dated", "-id"]

    def __str__(self) -> str:
        return f"Letter about {self.activity}"

    def clean(self) -> None:
        if self.activity_id and out_of_hours(self.activity) and not self.reason_for_hours.strip():
            raise ValidationError({"reason_for_hours": "Tell neighbours why this cannot be done on weekdays, by day."})


def out_of_hours(activity: Activity) -> bool:
    return any(period.is_night or period.day_type != "weekday" for period in activity.shifts().periods())


class Communication(ProjectRecord):
    class Kind(models.TextChoices):
        LETTER = "letter", "Letter delivered"
        VISIT = "visit", "Visit"
        PHONE = "phone", "Phone call"
        MESSAGE = "message", "Email or text"
        MEETING = "meeting", "Meeting"
        PUBLIC = "public", "Sign, newsletter or advertisement"
        RELOCATION = "relocation", "Offer of relocation"

    class Reply(models.TextChoices):
        REACHED = "reached", "Delivered, or spoke with them"
        NOT_REACHED = "not-reached", "Not reached"
        AWAITING = "awaiting", "Relocation: waiting for an answer"
        ACCEPTED = "accepted", "Relocation: accepted"
        DECLINED = "declined", "Relocation: declined"

    kind = models.CharField("kind of contact", max_length=12, choices=Kind)
    occurred_at = models.DateTimeField("when", default=timezone.now)
    receiver = models.ForeignKey(
        "receivers.Receiver", models.PROTECT, "communications", null=True, blank=True, verbose_name="neighbour"
    )
    address = models.CharField(
        "address or place", max_length=200, blank=True, help_text="If it is not one of the project's receivers."
    )
    activity = activity_link(
        "communications",
        null=True,
        blank=True,
        verbose_name="told them about",
        help_text="Choose one only if they were given its dates and hours. They then count as notified of it.",
    )
    people = models.CharField("people involved", max_length=300)
    summary = models.TextField(help_text="What was said or delivered, and anything agreed.")
    outcome = models.CharField(max_length=12, choices=Reply, default=Reply.REACHED)
    letter = models.ForeignKey(Letter, models.PROTECT, "deliveries", null=True, editable=False)
    told_shifts = models.JSONField("dates and hours given", null=True, editable=False)

    route = "communications"

    class Meta:
        ordering = ["-occurred_at", "-id"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()}: {self.place}"

    def save(self, **kwargs: Any) -> None:
        # What they were told stays as it was, however the activity changes afterwards.
        if not self.activity_id:
            self.told_shifts = None
        elif not Communication.objects.filter(pk=self.pk, activity=self.activity_id).exists():
            self.told_shifts = shifts_to_json(self.activity.shifts())
        super().save(**kwargs)

    def clean(self) -> None:
        errors = {}
        if not self.receiver_id and not self.address.strip():
            errors["receiver"] = "Choose the neighbour, or type an address or place."
        if self.occurred_at and self.occurred_at > timezone.now() + timedelta(minutes=5):
            errors["occurred_at"] = "That is in the future. Record a contact once it has happened."
        is_offer = self.kind == self.Kind.RELOCATION
        if is_offer and self.outcome == self.Reply.REACHED:
            self.outcome = self.Reply.AWAITING
        if not is_offer and self.outcome not in (self.Reply.REACHED, self.Reply.NOT_REACHED):
            errors["outcome"] = "That outcome is only for an offer of relocation."
        if errors:
            raise ValidationError(errors)

    @property
    def place(self) -> str:
        return self.receiver.label if self.receiver else self.address

    def told_of(self, moment: datetime) -> bool:
        return bool(self.told_shifts and shifts_from_json(self.told_shifts).span_at(moment))


def shifts_to_json(shifts: Shifts) -> dict[str, Any]:
    return {
        "dates": [shifts.start_date.isoformat(), shifts.end_date.isoformat()],
        "weekdays": list(shifts.weekdays),
        "hours": [shifts.starts.isoformat(), shifts.ends.isoformat()],
        "public_holidays": shifts.public_holidays,
        "region": shifts.region,
    }


def shifts_from_json(data: dict[str, Any]) -> Shifts:
    first, last = map(date.fromisoformat, data["dates"])
    starts, ends = map(time.fromisoformat, data["hours"])
    return Shifts(first, last, tuple(data["weekdays"]), starts, ends, data["public_holidays"], data["region"])
