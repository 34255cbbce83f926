"""What is on the ground: routes, work areas, and everything that screens or absorbs sound."""

import re
from typing import Any

import shapely
from django.core.exceptions import ValidationError
from django.core.validators import BaseValidator, MaxValueValidator, MinValueValidator
from django.db import models

from assessments.errors import InputError
from assessments.maps.fields import GeometryField, HasShape
from assessments.methods.premises import USES
from assessments.methods.route_position import parse_route_position
from assessments.records.models import ProjectRecord
from assessments.site.sources import Sourced

DEFAULT_BUILDING_HEIGHT_M = 4.0
USE_CHOICES = [(key, use.label) for key, use in USES.items()]


def between(low: float, high: float) -> list[BaseValidator]:
    return [MinValueValidator(low), MaxValueValidator(high)]


def project_link(related_name: str) -> Any:
    return models.ForeignKey("projects.Project", on_delete=models.PROTECT, related_name=related_name)


def tidy_route_position(text: str, field: str) -> str:
    try:
        return str(parse_route_position(text, field)) if text else ""
    except InputError as error:
        raise ValidationError(error.errors) from None


class SiteRecord(HasShape, ProjectRecord):
    name = models.CharField(max_length=200)

    class Meta:
        abstract = True
        ordering = ["name", "id"]

    def __str__(self) -> str:
        return self.name or f"{str(self._meta.verbose_name).capitalize()} {self.pk}"

    @property
    def length_m(self) -> float:
        return self.shape.length


class Alignment(SiteRecord):
    """One route option."""

    project = project_link("alignments")
    geometry = GeometryField("centre line", kinds=("line",))
    preferred = models.BooleanField("this is the preferred option", default=False)
    start_route_position = models.CharField(
        max_length=60, blank=True, help_text="Of the line's first point, such as 01N-0262/11.50."
    )

    route = "alignments"

    class Meta:
        ordering = ["-preferred", "name", "id"]
        verbose_name = "route option"

    def save(self, **kwargs: Any) -> None:
        super().save(**kwargs)
        if self.preferred and not self.archived_at:
            for other in Alignment.objects.filter(project=self.project_id, preferred=True).exclude(pk=self.pk):
                other.preferred = False
                other.save()

    def clean(self) -> None:
        self.start_route_position = tidy_route_position(self.start_route_position, "start_route_position")


class WorkArea(SiteRecord):
    project = project_link("work_areas")
    geometry = GeometryField(
        "place", help_text="A point for fixed plant, a line for work along the road or a haul route, or an area."
    )
    description = models.TextField(blank=True)

    route = "work-areas"


class Barrier(SiteRecord):
    class Kind(models.TextChoices):
        WALL = "wall"
        BUND = "bund"
        HOARDING = "hoarding", "Temporary hoarding"

    class Status(models.TextChoices):
        EXISTING = "existing"
        PROPOSED = "proposed"

    project = project_link("barriers")
    geometry = GeometryField("line", kinds=("line",), help_text="Along the wall, or along the crest of a bund.")
    kind = models.CharField(max_length=10, choices=Kind, default=Kind.WALL)
    height_m = models.FloatField(
        "height (m)",
        validators=between(0.1, 30),
        help_text="Above the ground. It screens only if it weighs at least 10 kg/m² and has no gaps.",
    )
    status = models.CharField(
        max_length=10,
        choices=Status,
        default=Status.PROPOSED,
        help_text="Existing walls and bunds count in every road scenario; proposed ones, only where it builds them.",
    )
    built_early = models.BooleanField(
        default=False, help_text="A proposed wall or bund that goes up first, and so screens the works too."
    )
    absorptive = models.BooleanField(
        default=False, help_text="Its road side soaks up sound. A hard wall reflects traffic noise across the road."
    )

    route = "barriers"


class Building(SiteRecord, Sourced):
    project = project_link("buildings")
    name = models.CharField("address or name", max_length=200, blank=True)
    geometry = GeometryField("outline", kinds=("polygon",))
    height_m = models.FloatField(
        "height (m)",
        default=DEFAULT_BUILDING_HEIGHT_M,
        validators=between(0.5, 400),
        help_text="To about halfway up the roof: 4 m for one storey, 7 m for two.",
    )
    height_assumed = models.BooleanField(default=False, help_text="It follows the default height for the project.")
    floors = models.PositiveSmallIntegerField(
        null=True, blank=True, validators=between(1, 60), help_text="Leave blank to judge from the height."
    )
    use = models.CharField(max_length=20, choices=USE_CHOICES, blank=True)
    addresses = models.TextField(blank=True, help_text="One on each line.")

    route = "buildings"

    class Meta:
        ordering = ["id"]

    def clean(self) -> None:
        if self.pk and Building.objects.filter(pk=self.pk).exclude(height_m=self.height_m).exists():
            self.height_assumed = False

    def is_edited(self, field: str) -> bool:
        if field == "height_m" and field not in self.as_supplied:
            return not self.height_assumed
        return super().is_edited(field)

    @property
    def area_m2(self) -> float:
        return self.shape.area


class GroundArea(SiteRecord):
    project = project_link("ground_areas")
    geometry = GeometryField("outline", kinds=("polygon",))
    soft_pct = models.FloatField(
        "soft ground (%)",
        default=100,
        validators=between(0, 100),
        help_text="100 for grass, fields and gardens; 0 for paving and water. Where areas overlap, the newer counts.",
    )

    route = "ground-areas"

    class Meta:
        ordering = ["id"]


class Service(SiteRecord):
    class Kind(models.TextChoices):
        WATER = "water"
        WASTEWATER = "wastewater"
        STORMWATER = "stormwater"
        GAS = "gas", "Gas or fuel"
        POWER = "power"
        TELECOMS = "telecoms"
        OTHER = "other"

    project = project_link("underground_services")
    geometry = GeometryField("place", kinds=("line", "point"))
    kind = models.CharField(max_length=12, choices=Kind, default=Kind.OTHER)
    depth_m = models.FloatField("depth (m)", null=True, blank=True, validators=between(0, 200))
    owner = models.CharField(max_length=200, blank=True)

    route = "underground-services"

    class Meta(SiteRecord.Meta):
        verbose_name = "underground service"


class Street(SiteRecord, Sourced):
    """Shown on maps and plans so that people can find their way. It makes no noise."""

    project = project_link("streets")
    geometry = GeometryField("centre line", kinds=("line",))
    width_m = models.FloatField("width (m)", default=7, validators=between(1, 100))

    route = "streets"


class Highway(SiteRecord, Sourced):
    """A section of state highway as it is today, with one speed limit. Screenings and road scenarios start from it."""

    project = project_link("highways")
    geometry = GeometryField("centre line", kinds=("line",))
    road_name = models.CharField("RAMM road name", max_length=60, blank=True, help_text="Such as 01N-0262.")
    start_m = models.FloatField("start (m)", null=True, blank=True, validators=between(0, 1e6))
    end_m = models.FloatField("end (m)", null=True, blank=True, validators=between(0, 1e6))
    aadt = models.PositiveIntegerField("vehicles a day", null=True, blank=True, validators=between(1, 500_000))
    heavy_pct = models.FloatField("heavy vehicles (%)", null=True, blank=True, validators=between(0, 100))
    speed_kmh = models.PositiveSmallIntegerField(
        "speed limit (km/h)", null=True, blank=True, validators=between(5, 130)
    )
    width_m = models.FloatField("width (m)", null=True, blank=True, validators=between(1, 100))
    lanes = models.PositiveSmallIntegerField(null=True, blank=True, validators=between(1, 20))
    one_way = models.BooleanField(default=False)

    route = "highways"

    class Meta(SiteRecord.Meta):
        verbose_name = "highway section"

    @property
    def number(self) -> str:
        return self.road_name[:3]

    @property
    def side(self) -> str:
        """I or D on a divided road, for the carriageway that runs with increasing or decreasing distance."""
        found = re.search(r"-([ID])$", self.road_name)
        return found[1] if found else ""


class Terrain(Sourced):
    """An elevation model, as a grid in NZTM."""

    project = project_link("terrains")
    name = models.CharField(max_length=200)
    heights = models.FileField(upload_to="terrain/", editable=False)
    west = models.FloatField(editable=False)
    south = models.FloatField(editable=False)
    east = models.FloatField(editable=False)
    north = models.FloatField(editable=False)
    cell_m = models.FloatField("cell size (m)", editable=False)
    lowest_m = models.FloatField("lowest ground (m)", editable=False)
    highest_m = models.FloatField("highest ground (m)", editable=False)

    route = "terrain"

    class Meta:
        ordering = ["-id"]
        verbose_name = "terrain model"

    def __str__(self) -> str:
        return self.name

    @property
    def extent(self) -> shapely.Polygon:
        return shapely.box(self.west, self.south, self.east, self.north)
