import uuid

from django.core.exceptions import ValidationError
from django.db import models

from assessments.imports.models import Upload
from assessments.records.models import ProjectRecord
from construction.instruments.models import KINDS
from construction.methods.monitoring.combining import Arrays
from construction.methods.monitoring.packing import unpack, unpack_log
from construction.methods.monitoring.verdicts import Verdict
from construction.methods.monitoring.wording import Finding, clock_text
from construction.monitoring.models import base

ALIGNMENTS = {"clock": "On the clock: 10:00, 10:15 and so on", "log": "When the log starts"}


def _storage_name(log: "Log", name: str) -> str:
    return f"logs/{log.project_id}/{uuid.uuid4().hex}.npz"


class Log(base.Measurement):
    """One file from an unattended logger. Its readings never change."""

    name = models.CharField(max_length=200)
    kind = models.CharField(max_length=10, choices=KINDS, editable=False)
    position = models.CharField(
        "microphone position", max_length=10, choices=base.POSITIONS, blank=True, help_text=base.POSITION_HELP
    )
    location = models.CharField(
        "transducer position", max_length=10, choices=base.LOCATIONS, blank=True, help_text=base.LOCATION_HELP
    )
    character = models.CharField("kind of vibration", max_length=10, choices=base.CHARACTERS, default="continuous")
    alignment = models.CharField("periods start", max_length=5, choices=ALIGNMENTS, default="clock")
    only_programmed = models.BooleanField(
        "judge only the times when work was programmed",
        default=False,
        help_text="A logger cannot tell the works from traffic. This leaves out the hours when the site was shut.",
    )
    weather = models.TextField(blank=True, help_text="Wind and rain while it was logging.")

    upload = models.ForeignKey(Upload, on_delete=models.PROTECT, related_name="+", editable=False)
    starts_at = models.DateTimeField("from", editable=False)
    ends_at = models.DateTimeField("to", editable=False)
    rows = models.PositiveIntegerField("intervals logged", editable=False)
    file_notes = models.JSONField(default=list, editable=False)
    data = models.FileField(upload_to=_storage_name, editable=False)

    route = "logs"

    class Meta:
        ordering = ["-starts_at", "id"]

    def __str__(self) -> str:
        return self.name

    def errors(self) -> dict[str, str]:
        needed = "position" if self.kind == "noise" else "location"
        return super().errors() | ({} if getattr(self, needed) else {needed: "Say where the instrument was."})

    def readings(self) -> Arrays:
        with self.data.storage.open(self.data.name or "", "rb") as stored:
            return unpack_log(stored.read())

    @property
    def setting(self) -> str:
        return base.POSITIONS[self.position] if self.kind == "noise" else base.LOCATIONS[self.location]


class LogResult(models.Model):
    """A log's judged 15-minute periods, kept so that pages need not read its millions of rows."""

    log = models.OneToOneField(Log, on_delete=models.PROTECT, related_name="result")
    judged_at = models.DateTimeField(auto_now=True)
    verdict = models.PositiveSmallIntegerField()
    sentence = models.TextField()
    extent = models.FloatField()
    limits = models.JSONField()
    packed = models.BinaryField()

    def __str__(self) -> str:
        return self.sentence

    @property
    def finding(self) -> Finding:
        return Finding(Verdict(self.verdict), self.sentence, self.extent)

    def periods(self) -> Arrays:
        return unpack(bytes(self.packed))


class Exclusion(ProjectRecord):
    """A time to leave out of a log, because what was measured did not come from the works."""

    log = models.ForeignKey(Log, on_delete=models.PROTECT, related_name="exclusions")
    starts_at = models.DateTimeField("from", validators=[base.plausible])
    ends_at = models.DateTimeField(
        "to", validators=[base.plausible], help_text="Any logged interval that is partly inside is left out whole."
    )
    reason = models.CharField(max_length=200, help_text="Such as “Lawn mower next door”. It appears in the report.")

    route = "exclusions"

    class Meta:
        ordering = ["starts_at", "id"]

    def __str__(self) -> str:
        return f"Exclusion from {clock_text(self.starts_at)}"

    def clean(self) -> None:
        if self.log_id and base.moved(self, "log"):
            raise ValidationError({"log": "An exclusion cannot move to another log."})
        if not (self.log_id and self.starts_at and self.ends_at):
            return
        if self.ends_at.timestamp() <= self.starts_at.timestamp():
            raise ValidationError({"ends_at": "This must be after the start."})
        if self.ends_at <= self.log.starts_at or self.starts_at > self.log.ends_at:
            span = f"{clock_text(self.log.starts_at)} to {clock_text(self.log.ends_at)}"
            raise ValidationError({"starts_at": f"That is outside the log, which runs from {span}."})

    @property
    def parent(self) -> Log:
        return self.log
