from datetime import date

from django.core.exceptions import ValidationError
from django.db import models

from assessments.records.columns import as_text
from construction.attachments.models import HasAttachments
from construction.methods.monitoring.calibration import first_lapse

KINDS = {"noise": "Noise", "vibration": "Vibration"}
PARTS = {
    "meter": "Sound level meter",
    "microphone": "Microphone",
    "calibrator": "Field calibrator",
    "monitor": "Vibration monitor",
    "transducer": "Vibration transducer",
}
PARTS_OF_KIND = {"noise": ("meter", "microphone", "calibrator"), "vibration": ("monitor", "transducer")}
# These are often calibrated with their meter, so they need a certificate only once they have had one of their own.
_USUALLY_INCLUDED = ("microphone", "transducer")


class Kit(HasAttachments):
    name = models.CharField(max_length=100, help_text="As it is marked on the case, such as “Noise kit 1”.")
    kind = models.CharField("what it measures", max_length=10, choices=KINDS, default="noise")
    meter_class = models.CharField(
        "class of sound level meter",
        max_length=1,
        choices={"1": "Class 1", "2": "Class 2"},
        blank=True,
        help_text="Noise monitoring needs Class 2 or better.",
    )
    wind_shield = models.CharField("wind shield type", max_length=100, blank=True)
    tripod = models.CharField("tripod type", max_length=100, blank=True)
    wind_meter = models.CharField("wind meter type", max_length=100, blank=True)
    procedure = models.TextField("operating procedure", blank=True, help_text="How to set it up and use it.")
    notes = models.TextField(blank=True, help_text="Who owns it, or where it was hired from.")

    route = "kits"

    class Meta:
        ordering = ["name", "id"]
        verbose_name = "instrument kit"

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        if self.pk and self.calibrations.filter(archived_at=None).exclude(part__in=self.parts).exists():
            raise ValidationError({"kind": "This kit has calibrations of the other kind. Add a new kit instead."})

    @property
    def parts(self) -> tuple[str, ...]:
        return PARTS_OF_KIND.get(self.kind, tuple(PARTS))

    def lapses(self, first: date, last: date | None = None) -> list[str]:
        """A sentence for each part that was out of calibration on any of those days. Prefetch `calibrations`."""
        held = [each for each in self.calibrations.all() if not each.archived_at]
        said = []
        for part in self.parts:
            covers = [(each.calibrated_on, each.valid_until) for each in held if each.part == part]
            since = first
            if part in _USUALLY_INCLUDED:
                since = max(first, min((start for start, _ in covers), default=date.max))
            if since <= (last or first) and (day := first_lapse(covers, since, last or first)):
                ended = max((until for _, until in covers if until < day), default=None)
                why = f"its calibration ran out on {as_text(ended)}" if ended else "no calibration covers that day"
                said.append(f"{self}: the {PARTS[part].lower()} was not in calibration on {as_text(day)}; {why}.")
        return said


class Calibration(HasAttachments):
    """One certificate for one instrument. A new one is added beside the last, so the past is kept."""

    kit = models.ForeignKey(Kit, on_delete=models.PROTECT, related_name="calibrations")
    part = models.CharField("instrument", max_length=12, choices=PARTS)
    instrument_type = models.CharField("make and model", max_length=100)
    serial_number = models.CharField(max_length=60)
    calibrated_on = models.DateField()
    valid_until = models.DateField(help_text="The last day that it covers, from the certificate or your procedure.")
    certificate = models.CharField("certificate reference", max_length=100)
    laboratory = models.CharField(max_length=100, blank=True)

    route = "calibrations"

    class Meta:
        ordering = ["-calibrated_on", "id"]

    def __str__(self) -> str:
        return f"{PARTS.get(self.part, 'Instrument')} {self.serial_number}, calibrated {as_text(self.calibrated_on)}"

    def clean(self) -> None:
        errors = {}
        if self.calibrated_on and self.valid_until and self.valid_until < self.calibrated_on:
            errors["valid_until"] = "This cannot be before the day of the calibration."
        if self.kit_id and self.part in PARTS and self.part not in self.kit.parts:
            errors["part"] = f"A {self.kit.kind} kit has no {PARTS[self.part].lower()}."
        if errors:
            raise ValidationError(errors)
