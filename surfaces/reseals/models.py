from django.core.exceptions import ValidationError
from django.db import models

from assessments.records.models import ProjectRecord
from assessments.site.models import Alignment, between
from surfaces.scenarios.models import Scenario


class ResealCheck(ProjectRecord):
    name = models.CharField(max_length=200)
    scenario = models.ForeignKey(
        Scenario,
        null=True,
        blank=True,
        on_delete=models.PROTECT,
        related_name="reseal_checks",
        help_text="Gives the traffic, each PPF's level and the correction set. Without one, the PPFs on the site are "
        "only counted.",
    )
    start_m = models.FloatField(
        "RAMM distance at the start of the road (m)",
        null=True,
        blank=True,
        validators=between(0, 2_500_000),
        help_text="Of the scenario's road, or else the preferred route. Leave blank to place rows along a route option "
        "that has a start route position.",
    )
    road = models.CharField(
        "RAMM road that it is on",
        max_length=200,
        blank=True,
        help_text="Its name or ID as in the file, such as 01N-0262 or 1201. Not needed if the file has only one road.",
    )
    drawn_backwards = models.BooleanField("the road is drawn against RAMM's direction", default=False)
    heavy_pct = models.FloatField("heavy vehicles (%)", null=True, blank=True, validators=between(0, 100))
    speed_kmh = models.FloatField(
        "speed (km/h)",
        null=True,
        blank=True,
        validators=between(1, 300),
        help_text="These two are needed only by a correction set with values for trucks.",
    )
    base_rate_per_m2 = models.FloatField(
        "chipseal rate ($/m²)",
        null=True,
        blank=True,
        validators=between(0.01, 10_000),
        help_text="For grade 4 (urban) or grade 2 (rural). It prices the quieter surface that each row suggests.",
    )
    nearby_m = models.PositiveSmallIntegerField(
        "count PPFs within (m)",
        null=True,
        blank=True,
        default=100,
        validators=between(10, 1_000),
        help_text="Of a reseal that is on a route option, but not on a scenario's roads.",
    )

    route = "reseal-checks"

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        if self.start_m is None and (self.road or self.drawn_backwards):
            raise ValidationError({"start_m": "Give this too, to place the road."})
        if self.start_m is not None and not (self.scenario_id or Alignment.objects.active_in(self.project).exists()):
            raise ValidationError({"scenario": "Choose the scenario whose road this places, or draw a route first."})

    def latest_files(self) -> dict[str, "ResealFile"]:
        """The newest file in each role, without its rows."""
        return {file.role: file for file in self.files.defer("laid", "planned")}


class ResealFile(models.Model):
    """The rows of one upload, each as the fields of a `Layer`. A later file in the same role takes its place."""

    class Role(models.TextChoices):
        SURFACES = "surfaces", "RAMM surfaces"
        PROGRAMME = "programme", "Forward works programme"

    reseal_check = models.ForeignKey(ResealCheck, on_delete=models.PROTECT, related_name="files")
    role = models.CharField(max_length=12, choices=Role)
    name = models.CharField(max_length=255)
    row_count = models.PositiveIntegerField()
    laid = models.JSONField()
    planned = models.JSONField()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name
