from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from assessments.accounts.roles import STAFF
from assessments.records.models import ProjectRecord
from surfaces.corrections.models import canonical_surface
from surfaces.methods.names import LONGEST_NAME


class Kind(models.TextChoices):
    """Each value is also the name of the kind's reader and upload."""

    PASS_BY = "pass-by", "Pass-by (sound exposure level)"
    MAXIMUM = "maximum-levels", "Pass-by (maximum level)"
    CPX = "cpx", "Close-proximity trailer (CPX)"
    REGRESSION = "cpx-sites", "CPX against pass-by, refitted"
    SPBI = "spbi", "Statistical Pass-by Index"


SETTINGS: dict[str, tuple[str, ...]] = {
    Kind.PASS_BY: (
        "surface",
        "air_temperature_c",
        "soft_ground_pct",
        "outliers",
        "vehicle_offset_db",
        "offset_error_db",
    ),
    Kind.MAXIMUM: ("reference_surface", "heavy_pct", "speed_kmh"),
    Kind.CPX: ("site_m", "site_lane", "travels_decreasing", "design_thickness_mm", "regression"),
    Kind.REGRESSION: (),
    Kind.SPBI: (),
}
NEEDED: dict[str, tuple[str, ...]] = {
    Kind.PASS_BY: ("surface", "air_temperature_c", "soft_ground_pct"),
    Kind.MAXIMUM: ("reference_surface",),
}


def _number(
    label: str, least: float, most: float, help_text: str = ""
) -> "models.FloatField[float | None, float | None]":
    limits = [MinValueValidator(least), MaxValueValidator(most)]
    return models.FloatField(label, null=True, blank=True, validators=limits, help_text=help_text)


class Survey(ProjectRecord):
    name = models.CharField(max_length=150)
    kind = models.CharField(max_length=20, choices=Kind)
    surveyed_on = models.DateField(null=True, blank=True)
    notes = models.TextField(blank=True, help_text="Who measured it, where and with what.")

    surface = models.CharField(max_length=LONGEST_NAME, blank=True, help_text="Such as “2CHIP 3/5” or “40 mm EPA 7”.")
    air_temperature_c = _number("air temperature (°C)", -20, 50)
    soft_ground_pct = _number("soft ground (%)", 0, 100, "Of the 10 m between the lane's edge and the microphone.")
    outliers = models.CharField(
        max_length=500,
        blank=True,
        help_text="Pass-bys to leave out, beyond those marked in the file, separated by commas.",
    )
    vehicle_offset_db = _number(
        "test vehicle's offset (dB)",
        -15,
        15,
        "Only if one test vehicle made every pass: how much quieter than the fleet it is.",
    )
    offset_error_db = _number("standard error of the offset (dB)", 0, 10, "If empty, the 2022 report's 0.27 dB.")

    reference_surface = models.CharField(
        max_length=LONGEST_NAME, blank=True, default="AC-10", help_text="Only AC-10 leads to a correction to CRTN."
    )
    heavy_pct = _number("heavy vehicles (%)", 0, 100, "The traffic that a correction is for. If empty, cars only.")
    speed_kmh = _number("traffic speed (km/h)", 20, 130)

    site_m = _number("wayside site (m)", 0, 2_500_000, "The chainage of a pass-by site, to get the CPX level there.")
    site_lane = models.CharField("its lane", max_length=400, blank=True, help_text="If the file has more than one.")
    travels_decreasing = models.BooleanField("traffic there runs towards lower chainages", default=False)
    design_thickness_mm = _number(
        "design thickness (mm)", 15, 100, "To estimate porous asphalt at another thickness, by −1 dB a centimetre."
    )
    regression = models.ForeignKey(
        "self",
        on_delete=models.PROTECT,
        null=True,
        blank=True,
        limit_choices_to={"kind": Kind.REGRESSION},
        related_name="+",
        verbose_name="refitted regression",
        help_text="If empty, the 2022 report's equations are used.",
    )

    route = "surveys"
    writers = STAFF

    class Meta:
        ordering = ["-id"]
        verbose_name = "surface survey"

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        errors = {name: "This is needed." for name in NEEDED.get(self.kind, ()) if getattr(self, name) in (None, "")}
        if self.heavy_pct and not self.speed_kmh:
            errors["speed_kmh"] = "This is needed to mix cars and trucks."
        if self.pk and Survey.objects.filter(pk=self.pk).exclude(kind=self.kind).exists():
            errors["kind"] = "A survey cannot change its kind."
        if errors:
            raise ValidationError(errors)
        for name in ("surface", "reference_surface"):
            if getattr(self, name):
                setattr(self, name, canonical_surface(getattr(self, name), name))

    def latest_readings(self) -> "Readings | None":
        return self.readings.order_by("id").last()


class Readings(models.Model):
    """One upload's rows. A later upload takes their place, and they are kept."""

    survey = models.ForeignKey(Survey, on_delete=models.PROTECT, related_name="readings")
    upload = models.ForeignKey("imports.Upload", on_delete=models.PROTECT, related_name="+")
    rows = models.JSONField()

    def __str__(self) -> str:
        return f"Readings of {self.survey}"
