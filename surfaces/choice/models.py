from typing import cast

from django.core.exceptions import ValidationError
from django.db import models

from assessments.errors import InputError
from assessments.maps.fields import GeometryField, HasShape
from assessments.records.models import ProjectRecord
from assessments.site.models import Barrier, between
from surfaces.choice.rates import tidy_heights, tidy_rates
from surfaces.corrections.models import canonical_surface
from surfaces.corrections.services import corrections_for
from surfaces.methods.candidates import Engineering, candidate_names
from surfaces.methods.costs import Setting
from surfaces.methods.economics import Rates
from surfaces.methods.names import LONGEST_NAME, known_surface
from surfaces.methods.stress import BRAKING_AREAS
from surfaces.methods.surface_warnings import Feature
from surfaces.scenarios.models import RoadSection, Scenario


class Costed(ProjectRecord):
    """How surfaces are priced, once there is a chipseal rate."""

    discount_pct = models.FloatField(
        "discount rate (%)", default=4, validators=between(0, 30), help_text="A starting value: use your agency's rate."
    )
    period_years = models.PositiveSmallIntegerField("analysis period (years)", default=40, validators=between(1, 100))
    own_rates = models.JSONField(
        "your own rates",
        default=list,
        blank=True,
        help_text="Each has a surface, its cost_per_m2 and perhaps its life_years. They come before the guide's.",
    )
    polymer = models.BooleanField(
        "use polymer modified bitumen",
        default=False,
        help_text="Common under high stress. Adds twice the chipseal rate.",
    )
    strengthening = models.BooleanField(
        "strengthen the pavement under asphalt",
        default=False,
        help_text="A 100 mm structural layer, where the pavement flexes too much. Adds 20 times the chipseal rate.",
    )

    class Meta:
        abstract = True

    def clean(self) -> None:
        """A name that is not a known surface must be a product in the correction set."""
        self.own_rates = tidy_rates(self.own_rates or [])
        for name in (rate["surface"] for rate in self.own_rates if not known_surface(rate["surface"])):
            try:
                corrections_for(self.project, self.set_key()).correct(name, 0, 100)
            except InputError as error:
                raise ValidationError({"own_rates": error.errors["surface"]}) from None

    def set_key(self) -> str:
        raise NotImplementedError

    def rates_at(self, base_rate_per_m2: float) -> Rates:
        setting = cast(Setting, self.project.setting)
        return Rates(setting, float(base_rate_per_m2), float(self.discount_pct), self.period_years, self.own_rates)


class Study(Costed):
    """The prices and engineering limits that a comparison or a search works within."""

    base_rate_per_m2 = models.FloatField(
        "chipseal rate ($/m²)",
        validators=between(0.01, 10_000),
        help_text="What you pay for grade 4 chipseal (urban) or grade 2 (rural). Other surfaces are priced as "
        "multiples of it. The guide's example is $4, at 2010 prices.",
    )
    house_price = models.FloatField(
        "national median house price ($)",
        validators=between(1_000, 100_000_000),
        help_text="Each decibel less at each PPF is valued at 1.2% of this.",
    )
    ruled_out = models.JSONField(
        "surfaces to rule out", default=list, blank=True, help_text="For skid resistance, stress or any other reason."
    )
    ruled_out_reason = models.CharField("why they are ruled out", max_length=300, blank=True)

    class Meta:
        abstract = True

    def clean(self) -> None:
        super().clean()
        names, self.ruled_out = candidate_names(self.own_rates), self.ruled_out or []
        if not isinstance(self.ruled_out, list) or any(name not in names for name in self.ruled_out):
            raise ValidationError({"ruled_out": f"Choose from: {'; '.join(names)}."})
        if self.ruled_out and not self.ruled_out_reason:
            raise ValidationError({"ruled_out_reason": "Say why these surfaces are ruled out."})

    @property
    def rates(self) -> Rates:
        return self.rates_at(self.base_rate_per_m2)

    @property
    def engineering(self) -> Engineering:
        return Engineering(self.polymer, self.strengthening, dict.fromkeys(self.ruled_out, self.ruled_out_reason))


class SurfaceComparison(Study):
    section = models.ForeignKey(
        RoadSection, on_delete=models.PROTECT, related_name="comparisons", verbose_name="road section"
    )
    advisory_speed_kmh = models.FloatField(
        "advisory speed on its tightest corner (km/h)",
        null=True,
        blank=True,
        validators=between(5, 130),
        help_text="Leave blank for a straight road.",
    )
    gradient_pct = models.FloatField(
        "steepest gradient (%)",
        null=True,
        blank=True,
        validators=between(0, 50),
        help_text="Leave blank for the gradient typed on the section, or else level.",
    )
    braking_area = models.CharField(
        "where traffic brakes or turns",
        max_length=24,
        blank=True,
        choices=[(area, area.replace("-", " ").capitalize()) for area in BRAKING_AREAS],
    )
    trucks_a_lane = models.FloatField(
        "trucks a lane a day",
        null=True,
        blank=True,
        validators=between(0, 100_000),
        help_text="Leave blank for half of the section's heavy vehicles.",
    )

    route = "surface-comparisons"

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Surfaces for {self.section}"

    def set_key(self) -> str:
        return self.section.scenario.correction_set if self.section_id else ""


def usual_heights() -> list[float]:
    return [2.0, 3.0, 4.0]


class Treatment(Study):
    class Target(models.TextChoices):
        ALL = "all", "Every PPF in Category A, for the least cost"
        MOST_PPFS = "most-ppfs", "The most PPFs in Category A for a budget"
        MOST_BENEFIT = "most-benefit", "The most decibels of benefit for a budget"

    class CostBasis(models.TextChoices):
        LAYING = "laying", "The cost of building it now"
        WHOLE_OF_LIFE = "whole-of-life", "Whole-of-life cost, above that of resealing as it is"

    name = models.CharField(max_length=150)
    scenario = models.ForeignKey(Scenario, on_delete=models.PROTECT, related_name="treatments")
    target = models.CharField(
        "what to aim for",
        max_length=20,
        choices=Target,
        default=Target.ALL,
        help_text="PPFs are homes, schools, marae and the like. Category A is NZS 6806's preferred outdoor level.",
    )
    budget = models.FloatField("budget ($)", null=True, blank=True, validators=between(0, 10_000_000_000))
    cost_basis = models.CharField("cost to count", max_length=20, choices=CostBasis, default=CostBasis.LAYING)
    minimum_length_m = models.FloatField(
        "shortest practical length of new surface (m)", default=200, validators=between(0, 5_000)
    )
    barriers = models.ManyToManyField(
        Barrier,
        blank=True,
        verbose_name="barriers to consider",
        related_name="treatments",
        limit_choices_to={"status": "proposed", "kind__in": ["wall", "bund"]},
        help_text="Proposed walls and bunds drawn on the site. The search chooses whether to build each, and how high.",
    )
    heights_m = models.JSONField("barrier heights to try (m)", default=usual_heights, blank=True)
    barrier_rate_per_m2 = models.FloatField(
        "barrier rate ($/m² of face)", null=True, blank=True, validators=between(0.01, 100_000)
    )

    route = "treatments"

    class Meta:
        ordering = ["-id"]
        verbose_name = "treatment search"
        verbose_name_plural = "treatment searches"

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        super().clean()
        self.heights_m = tidy_heights(self.heights_m or [])
        if self.target != self.Target.ALL and self.budget is None:
            raise ValidationError({"budget": "Give the budget."})

    def set_key(self) -> str:
        return self.scenario.correction_set if self.scenario_id else ""


class AdoptedPlan(models.Model):
    """A point on a search's curve that has been made into a scenario."""

    treatment = models.ForeignKey(Treatment, on_delete=models.PROTECT, related_name="adopted")
    run = models.ForeignKey("runs.Run", on_delete=models.PROTECT, related_name="+")
    plan = models.PositiveSmallIntegerField()
    scenario = models.OneToOneField(Scenario, on_delete=models.PROTECT, related_name="+")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Plan {self.plan} of {self.treatment}"


class RoadFeature(HasShape, ProjectRecord):
    class Kind(models.TextChoices):
        RUMBLE_STRIP = "rumble-strip", "Rumble strip"
        QUIET_RUMBLE_STRIP = "quiet-rumble-strip", "Rumble strip that is seldom driven on"
        JOINT = "joint", "Joint, patch or cover"
        ROUGHNESS = "roughness", "Roughness reading"
        REQUIRED_SURFACE = "required-surface", "Surface that a designation requires"

    name = models.CharField(max_length=200, help_text="For a required surface, give the condition's number.")
    kind = models.CharField(max_length=20, choices=Kind, default=Kind.RUMBLE_STRIP)
    geometry = GeometryField("place", kinds=("line", "point"))
    naasra = models.FloatField(
        "roughness (NAASRA counts)", null=True, blank=True, validators=between(0, 2_000), help_text="For a reading."
    )
    surface = models.CharField(
        "required surface", max_length=LONGEST_NAME, blank=True, help_text="As the condition names it, such as OGPA."
    )

    route = "road-features"

    class Meta:
        ordering = ["kind", "name", "id"]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        if self.kind == self.Kind.ROUGHNESS and self.naasra is None:
            raise ValidationError({"naasra": "Give the reading."})
        if self.kind == self.Kind.REQUIRED_SURFACE or self.surface:
            self.surface = canonical_surface(self.surface)

    def as_feature(self) -> Feature:
        return Feature(self.name, self.kind, self.shape, self.naasra, self.surface)
