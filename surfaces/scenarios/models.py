"""A road and its traffic at one time, as one of several to compare."""

import io

import numpy as np
from django.core.exceptions import ValidationError
from django.db import models

from assessments.errors import InputError
from assessments.maps.fields import GeometryField, HasShape
from assessments.methods.terrain import Grid
from assessments.receivers.models import Receiver
from assessments.records.models import ProjectRecord
from assessments.site.models import Barrier, between, project_link
from surfaces.corrections.services import corrections_for, set_choices
from surfaces.methods import nzs6806
from surfaces.methods.corrections import CorrectionSet
from surfaces.methods.snapshot import OUTSIDE

DEFAULT_WIDTH_M = 7.0


class RoadType(models.TextChoices):
    ALTERED = "altered", "Altered or existing road"
    NEW = "new", "New road"


class DesignSurface(ProjectRecord):
    """A project's earthworks, as a grid of finished heights that a scenario lays over the shared terrain."""

    project = project_link("design_surfaces")
    name = models.CharField(max_length=200)
    heights = models.FileField(upload_to="design-surfaces/", editable=False)
    west = models.FloatField(editable=False)
    north = models.FloatField(editable=False)
    cell_m = models.FloatField("cell size (m)", editable=False)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    def grid(self) -> Grid:
        with self.heights.open("rb") as stored:
            return Grid(self.west, self.north, self.cell_m, np.load(io.BytesIO(stored.read()))["heights"])


class Scenario(ProjectRecord):
    class Kind(models.TextChoices):
        EXISTING = "existing", "Existing"
        DO_NOTHING = "do-nothing", "Do-nothing"
        DO_MINIMUM = "do-minimum", "Do-minimum"
        MITIGATION = "mitigation", "Mitigation option"

    project = project_link("scenarios")
    name = models.CharField(max_length=200)
    kind = models.CharField(
        max_length=12,
        choices=Kind,
        default=Kind.EXISTING,
        help_text="Existing is today. Do-nothing is the design year without the project, and do-minimum is with it "
        "but with no noise mitigation.",
    )
    year = models.PositiveSmallIntegerField(null=True, blank=True, validators=between(1900, 2200))
    road_type = models.CharField(
        "criteria for",
        max_length=10,
        choices=RoadType,
        help_text="A new road, where there was none before, has the stricter NZS 6806 criteria. A project with "
        "both kinds can set each road section apart.",
    )
    correction_set = models.CharField("surface corrections", max_length=60, blank=True)
    soft_ground_pct = models.FloatField(
        "soft ground (%)",
        default=0,
        validators=between(0, 100),
        help_text="Grass and gardens, wherever no ground area is drawn. 0 is hard ground, which is the louder.",
    )
    search_radius_m = models.FloatField(
        "search radius (m)",
        null=True,
        blank=True,
        validators=between(50, 100_000),
        help_text="Ignores road beyond this, for speed. Leave blank to count all of it: 600 m loses 1 dB at 200 m.",
    )
    contour_spacing_m = models.PositiveSmallIntegerField(
        "contour grid spacing (m)",
        null=True,
        blank=True,
        validators=between(2, 200),
        help_text="Wider is quicker, and does not change any receiver's level. Leave blank to suit the road's length.",
    )
    barriers = models.ManyToManyField(
        Barrier,
        blank=True,
        verbose_name="proposed barriers to build",
        related_name="scenarios",
        limit_choices_to={"status": "proposed", "kind__in": ["wall", "bund"]},
        help_text="Existing walls and bunds always count.",
    )
    clears_buildings = models.BooleanField(
        "remove buildings in the road's way",
        default=False,
        help_text="Any that the traffic lanes run through are left out of this scenario, with their receivers.",
    )
    design_surface = models.ForeignKey(
        DesignSurface,
        null=True,
        blank=True,
        on_delete=models.PROTECT,
        related_name="+",
        help_text="Earthworks, laid over the site's terrain in this scenario only.",
    )
    ends_as_drawn = models.BooleanField(
        "the roads really end where they are drawn",
        default=False,
        help_text="Otherwise you are warned of homes that would hear a road carrying on.",
    )
    preferred = models.BooleanField(
        default=False, editable=False, help_text="Made from the options chosen as the best practicable."
    )
    copied_from = models.ForeignKey("self", null=True, blank=True, editable=False, on_delete=models.PROTECT)

    route = "scenarios"

    class Meta:
        ordering = ["id"]
        verbose_name = "road scenario"

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        if self.correction_set and self.correction_set not in dict(set_choices()):
            raise ValidationError({"correction_set": "There is no such set of surface corrections."})

    def why_locked(self) -> str:
        return "This scenario follows the options that were chosen. Copy it to try a change." if self.preferred else ""


class RoadSection(HasShape, ProjectRecord):
    """A length of road with one traffic flow and one surface."""

    ROAD_TYPES = [*RoadType.choices, (OUTSIDE, "Outside the project")]

    project = project_link("road_sections")
    scenario = models.ForeignKey(Scenario, on_delete=models.PROTECT, related_name="sections")
    name = models.CharField(max_length=200)
    geometry = GeometryField("centre line", kinds=("line",))
    road_type = models.CharField(
        "kind of road",
        max_length=10,
        blank=True,
        choices=ROAD_TYPES,
        help_text="Only where it differs from the scenario's. A road outside the project adds noise, but no PPF is "
        "assessed from it.",
    )
    aadt = models.PositiveIntegerField(
        "AADT", validators=between(0, 1_000_000), help_text="Annual average daily traffic, in all lanes."
    )
    speed_kmh = models.FloatField(
        "speed (km/h)", validators=between(1, 300), help_text="The mean speed, or else the speed limit."
    )
    speed_measured = models.BooleanField(default=False, help_text="A measured speed is not lowered for the gradient.")
    heavy_pct = models.FloatField("heavy vehicles (%)", validators=between(0, 100))
    surface = models.CharField(
        max_length=100, blank=True, help_text="As you or RAMM would write it: Grade 3/5, 2CHIP 2/4, 40 mm EPA 7."
    )
    surface_correction_db = models.FloatField(
        "surface correction (dB)",
        null=True,
        blank=True,
        validators=between(-30, 30),
        help_text="Only to use a value of your own in place of the correction set's. Results say so.",
    )
    width_m = models.FloatField(
        "width (m)",
        default=DEFAULT_WIDTH_M,
        validators=between(2, 200),
        help_text="Across all the traffic lanes, with any median.",
    )
    gradient_pct = models.FloatField(
        "gradient (%)",
        null=True,
        blank=True,
        validators=between(0, 50),
        help_text="Leave blank to take it from the terrain, or as level without one.",
    )
    one_way_downhill = models.BooleanField("all traffic goes downhill", default=False)
    height_m = models.FloatField(
        "height (m)", default=0, validators=between(-100, 200), help_text="Above the ground, as on a bridge."
    )
    carriageways = models.PositiveSmallIntegerField(default=1, choices=[(1, "1"), (2, "2")])
    median_m = models.FloatField(
        "median width (m)",
        default=0,
        validators=between(0, 190),
        help_text="Over 5 m, each carriageway is a source of its own.",
    )
    level_difference_m = models.FloatField(
        "level difference (m)",
        default=0,
        validators=between(-100, 100),
        help_text="How far the right-hand carriageway, looking along the line, is above the left.",
    )

    route = "road-sections"

    class Meta:
        ordering = ["scenario_id", "id"]

    def __str__(self) -> str:
        return self.name

    def why_locked(self) -> str:
        return self.scenario.why_locked()

    def clean(self) -> None:
        if self.scenario_id and (locked := self.why_locked()):
            raise ValidationError({"scenario": locked})
        self.check_layout()
        if self.scenario_id:
            self.check_surface(corrections_for(self.project, self.scenario.correction_set))

    def check_layout(self) -> None:
        if self.median_m and self.width_m and self.median_m > self.width_m - 4:
            raise ValidationError({"median_m": "The width includes the median, and must leave room for the lanes."})
        if self.median_m or self.level_difference_m:
            self.carriageways = 2

    def check_surface(self, corrections: CorrectionSet) -> None:
        if self.surface_correction_db is not None:
            return
        if not self.surface:
            raise ValidationError({"surface": "Give the road's surface, such as Grade 3/5."})
        try:
            corrections.correct(self.surface, 0, 100)
        except InputError as error:
            raise ValidationError({"surface": error.messages}) from None

    @property
    def length_m(self) -> float:
        return self.shape.length


class Measurement(ProjectRecord):
    """A measured LAeq(24h), to check a scenario's prediction."""

    project = project_link("road_measurements")
    scenario = models.ForeignKey(Scenario, on_delete=models.PROTECT, related_name="measurements")
    receiver = models.ForeignKey(
        Receiver,
        on_delete=models.PROTECT,
        related_name="road_measurements",
        help_text="If the microphone was not at a building's most exposed wall, add a receiver where it stood.",
    )
    floor = models.PositiveSmallIntegerField(default=1, validators=between(1, 60), help_text="1 is the ground floor.")
    level_db = models.FloatField("measured LAeq(24h) (dB)", validators=between(20, 110))
    at_facade = models.BooleanField(
        "measured 1 m from a wall", default=False, help_text="2.5 dB is taken off, because predictions are free field."
    )
    measured_on = models.DateField(null=True, blank=True)
    notes = models.TextField(blank=True)

    route = "road-measurements"

    class Meta:
        ordering = ["id"]
        verbose_name = "measured level"

    def __str__(self) -> str:
        return f"{self.level_db:g} dB at {self.receiver}"

    def clean(self) -> None:
        if self.receiver_id and not self.receiver.located:
            raise ValidationError({"receiver": "This receiver is not on the map, so it has no prediction to check."})
        if self.receiver_id and self.floor and self.floor > self.receiver.floors:
            raise ValidationError({"floor": f"The top floor of this receiver is {self.receiver.floors}."})

    @property
    def free_field_db(self) -> float:
        return nzs6806.free_field_db(self.level_db, self.at_facade)
