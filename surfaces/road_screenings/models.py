from django.db import models

from assessments.calculator_kit.spec import Step
from assessments.screenings.models import Part
from assessments.site.models import between
from surfaces.calculators import road_tier1, road_tier2
from surfaces.scenarios.models import DEFAULT_WIDTH_M, RoadType


class RoadScreening(Part):
    """Tier 1 and Tier 2 for road-traffic noise, for one route option."""

    alignment = models.ForeignKey(
        "site.Alignment",
        verbose_name="route option",
        on_delete=models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="The PPFs near it are measured from the map.",
    )
    road_type = models.CharField(
        "kind of road",
        max_length=10,
        choices=RoadType,
        help_text="A new road, where there was none before, has the stricter criteria.",
    )
    aadt = models.PositiveIntegerField(
        "AADT",
        validators=between(1, 1_000_000),
        help_text="Annual average daily traffic in the design year, in all lanes.",
    )
    opening_aadt = models.PositiveIntegerField(
        "AADT in the opening year",
        null=True,
        blank=True,
        validators=between(1, 1_000_000),
        help_text="Tier 1 rates this. Left out, the design year's is used, which errs high.",
    )
    speed_kmh = models.FloatField("speed (km/h)", validators=between(1, 300))
    heavy_pct = models.FloatField("heavy vehicles (%)", validators=between(0, 100))
    surface = models.CharField(max_length=100, help_text="Such as Grade 3/5, SMA-10 or EPA-7 40 mm.")
    gradient_pct = models.FloatField("gradient (%)", default=0, validators=between(0, 50))
    width_m = models.FloatField(
        "width (m)", default=DEFAULT_WIDTH_M, validators=between(2, 200), help_text="Across all the traffic lanes."
    )
    ppfs = models.PositiveIntegerField(
        "PPFs within 200 m",
        null=True,
        blank=True,
        validators=between(0, 1_000_000),
        help_text="Homes, schools, marae and hospital wards. Leave blank to count the project's receivers.",
    )
    distance_m = models.FloatField(
        "nearest PPF (m)",
        null=True,
        blank=True,
        validators=between(0, 100_000),
        help_text="From the edge of the traffic lanes. Leave blank to measure it.",
    )
    before_aadt = models.PositiveIntegerField(
        "AADT without the project", null=True, blank=True, validators=between(1, 1_000_000)
    )
    before_speed_kmh = models.FloatField(
        "speed without the project (km/h)", null=True, blank=True, validators=between(1, 300)
    )
    before_heavy_pct = models.FloatField(
        "heavy vehicles without the project (%)", null=True, blank=True, validators=between(0, 100)
    )
    before_surface = models.CharField("surface without the project", max_length=100, blank=True)
    before_distance_m = models.FloatField(
        "nearest PPF without the project (m)", null=True, blank=True, validators=between(0, 100_000)
    )
    nearest_ppf = models.CharField("nearest PPF", max_length=200, blank=True, editable=False)
    tier1 = models.JSONField(editable=False)
    tier2 = models.JSONField(null=True, editable=False)
    notes = models.TextField(blank=True)

    route = "road-screenings"

    class Meta(Part.Meta):
        verbose_name = "road noise screening"

    def __str__(self) -> str:
        return f"{self.alignment or 'Road noise screening'}, {self.day}"

    @property
    def tier3_advised(self) -> bool:
        return bool(self.tier2 and self.tier2["tier3_advised"])

    @property
    def tier1_answer(self) -> str:
        return road_tier1.answer(road_tier1.RiskOutput(**self.tier1))

    @property
    def tier2_answer(self) -> str:
        if not self.tier2:
            return "A Tier 3 assessment is not needed, because there is no PPF to protect."
        return road_tier2.answer(road_tier2.ScreenOutput(**self.tier2))

    @property
    def working(self) -> list[Step]:
        return [Step(**step) for tier in (self.tier1, self.tier2) if tier for step in tier["working"]]
