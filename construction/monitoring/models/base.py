"""What every measurement records, attended or not."""

from datetime import date, datetime, timedelta
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone

from assessments.receivers.models import Receiver
from assessments.records.dates import RECENT_YEARS, check_year
from assessments.records.models import ProjectRecord
from construction.attachments.models import HasAttachments
from construction.instruments.models import Kit

USES = {"residential": "A home, or another sensitive building", "commercial": "A commercial or industrial building"}
POSITIONS = {
    "facade": "1 m from the building's wall (façade)",
    "free-field": "In the open, away from walls (free field)",
    "indoors": "Indoors",
}
LOCATIONS = {"foundation": "On the building's foundation", "floor": "On a floor indoors", "ground": "On the ground"}
CHARACTERS = {
    "continuous": "Continuous, such as a roller or vibratory piling",
    "transient": "Separate blows, such as impact piling",
    "blasting": "Blasting",
}
POSITION_HELP = "Limits apply at the façade, so 3 dB is added to a reading in the open. One indoors is not judged."
LOCATION_HELP = "Use the foundation to check for damage, and a floor to check what people feel."


def plausible(moment: datetime) -> None:
    check_year(moment, RECENT_YEARS)


def moved(record: ProjectRecord, link: str) -> bool:
    """Whether a saved record now points to another parent."""
    same = {"pk": record.pk, f"{link}_id": getattr(record, f"{link}_id")}
    return bool(record.pk) and not type(record).objects.filter(**same).exists()


class Measurement(HasAttachments):
    receiver = models.ForeignKey(
        Receiver,
        null=True,
        blank=True,
        on_delete=models.PROTECT,
        related_name="+",
        help_text="The building where it was measured.",
    )
    address = models.CharField(
        "street address", max_length=200, blank=True, help_text="Needed only if the place is not in the list."
    )
    use = models.CharField(
        "kind of building", max_length=12, choices=USES, default="residential", help_text="If it is not in the list."
    )
    kit = models.ForeignKey(
        Kit, null=True, blank=True, on_delete=models.PROTECT, related_name="+", verbose_name="instrument kit"
    )
    notes = models.TextField(blank=True)

    kind: Any
    starts_at: Any
    ends_at: Any

    class Meta:
        abstract = True

    def clean(self) -> None:
        if errors := self.errors():
            raise ValidationError(errors)

    def errors(self) -> dict[str, str]:
        errors = {}
        if not (self.receiver_id or self.address):
            errors["receiver"] = "Choose the receiver, or type the address."
        if self.kit and self.kit.kind != self.kind:
            errors["kit"] = f"Choose a {self.kind} kit."
        return errors

    @property
    def place(self) -> str:
        return self.receiver.label if self.receiver else self.address

    @property
    def calibration_warnings(self) -> list[str]:
        if not self.kit:
            return ["No instrument kit is named, so its calibration cannot be checked."]
        return self.kit.lapses(*self.days)

    @property
    def warnings(self) -> list[str]:
        early = ["This is dated in the future. Check the date, and the instrument's clock."]
        return (early if self.days[0] > timezone.localdate() else []) + self.calibration_warnings

    @property
    def days(self) -> tuple[date, date]:
        """The first and last. One that ends at midnight does not touch the next day."""
        first = timezone.localdate(self.starts_at)
        return first, max(first, timezone.localdate(self.ends_at - timedelta(milliseconds=1)))
