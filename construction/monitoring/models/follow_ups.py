from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone

from assessments.documents.model import Tone
from assessments.records.models import Conflict
from assessments.records.oversight import Overseen
from construction.monitoring.models.logs import Log
from construction.monitoring.models.sheets import NoiseSheet, VibrationSheet

Source = NoiseSheet | VibrationSheet | Log
LINKS: dict[type[Source], str] = {NoiseSheet: "noise_sheet", VibrationSheet: "vibration_sheet", Log: "log"}


def _source(model: type[Source]) -> Any:
    return models.OneToOneField(model, null=True, on_delete=models.PROTECT, related_name="follow_up", editable=False)


class FollowUp(Overseen):
    """Opened by a measurement that is over a limit. Only a person closes it."""

    noise_sheet = _source(NoiseSheet)
    vibration_sheet = _source(VibrationSheet)
    log = _source(Log)
    title = models.CharField("measurement", max_length=300, editable=False)
    finding = models.TextField("what was measured", editable=False)
    extent = models.FloatField(default=0, editable=False)
    extent_now = models.FloatField(null=True, editable=False, help_text="As last judged. `extent` is as it was closed.")
    owner = models.CharField("who is dealing with it", max_length=150, blank=True)
    due_on = models.DateField("due")
    cause = models.TextField("what caused it", blank=True)
    action = models.TextField("what was done", blank=True, help_text="Include any measurement made to check it.")
    closed_on = models.DateField(null=True, blank=True, help_text="Leave this blank until it has been dealt with.")

    route = "follow-ups"
    worked_out = ("extent", "extent_now")

    class Meta:
        ordering = ["-id"]
        verbose_name = "follow-up"

    def __str__(self) -> str:
        return f"Follow-up: {self.title}"

    def save(self, **kwargs: Any) -> None:
        if self.closed_on and FollowUp.objects.filter(pk=self.pk, closed_on=None).exists():
            self.put_to_staff("Closed")
        super().save(**kwargs)

    def clean(self) -> None:
        missing = [name for name in ("cause", "action") if self.closed_on and not getattr(self, name)]
        if missing:
            raise ValidationError(dict.fromkeys(missing, "Fill this in before closing the follow-up."))

    def archive(self) -> None:
        if not self.closed_on:
            raise Conflict("Close this follow-up before archiving it.")
        super().archive()

    @property
    def source(self) -> Source:
        return self.noise_sheet or self.vibration_sheet or self.log

    @property
    def status(self) -> str:
        return "Closed" if self.closed_on else "Overdue" if self.due_on < timezone.localdate() else "Open"

    @property
    def tone(self) -> Tone:
        tones: dict[str, Tone] = {"Closed": "good", "Overdue": "bad", "Open": "warn"}
        return tones[self.status]
