"""The places where noise and vibration are judged."""

from typing import Literal

import numpy as np
import shapely
from django.core.exceptions import ValidationError
from django.db import models

from assessments.methods import premises
from assessments.methods.shapes import ShapeError, nztm_points
from assessments.site.models import USE_CHOICES, Building, between, project_link
from assessments.site.sources import Sourced

FURTHEST_FROM_BUILDING_M = 3
OCCUPANCY = ("occupied_days", "occupied_from", "occupied_to", "sensitivity")
VIBRATION = ("foundation", "structure", "resonant_floor", "historic", "sensitive_instruments", "settlement_history")
DETAILS = ["label", "use", "is_ppf", "floors", "distance_m", *OCCUPANCY, *VIBRATION, "height_m", "notes", "addresses"]


class PpfField(models.BooleanField):
    """Left empty, it takes the default of the receiver's use as it is saved, singly or in bulk."""

    def pre_save(self, model_instance: models.Model, add: bool) -> bool | None:
        if isinstance(model_instance, Receiver) and model_instance.is_ppf is None:
            model_instance.is_ppf = model_instance.ppf_by_use
        return super().pre_save(model_instance, add)


class Receiver(Sourced):
    class Doubt(models.TextChoices):
        LARGE = "large", "Very large for a home"
        UNADDRESSED = "unaddressed", "No address"
        UNBUILT = "unbuilt", "An address with no building on the map"

    class Days(models.TextChoices):
        ALL = "all", "Every day"
        WEEKDAYS = "weekdays", "Monday to Friday"
        WEEKDAYS_SATURDAY = "weekdays-saturday", "Monday to Saturday"
        NEVER = "never", "Unoccupied"

    class Foundation(models.TextChoices):
        SLAB = "slab", "Concrete slab on the ground"
        SINGLE_FAMILY = "single-family", "Single house"
        LOW_RISE = "low-rise", "Low-rise building"
        MASONRY_FOOTINGS = "masonry-footings", "Masonry on spread footings"
        MASONRY_PILES = "masonry-piles", "Masonry on piles"

    class Structure(models.TextChoices):
        LIGHT = "light", "Unreinforced or light framed"
        REINFORCED = "reinforced", "Reinforced or heavy framed"

    project = project_link("receivers")
    label = models.CharField("address or name", max_length=200)
    x = models.FloatField("easting (NZTM)", null=True, blank=True)
    y = models.FloatField("northing (NZTM)", null=True, blank=True)
    distance_m = models.FloatField(
        "distance (m)",
        null=True,
        blank=True,
        validators=between(0.1, 100_000),
        help_text="From its nearest wall to the nearest work. Used wherever the map cannot give a distance.",
    )
    use = models.CharField(max_length=20, choices=USE_CHOICES, default="dwelling")
    is_ppf = PpfField(
        "PPF",
        null=True,
        blank=True,
        help_text="Protected premises and facilities are homes, schools, marae and hospital wards. "
        "They take the residential limits while they are occupied.",
    )
    floors = models.PositiveSmallIntegerField(default=1, validators=between(1, 60))
    height_m = models.FloatField(
        "height above each floor (m)", default=premises.EAR_HEIGHT_M, validators=between(0, 200)
    )
    occupied_days = models.CharField(max_length=20, choices=Days, default=Days.ALL)
    occupied_from = models.TimeField(null=True, blank=True, help_text="Leave both times blank for day and night.")
    occupied_to = models.TimeField(null=True, blank=True)
    sensitivity = models.CharField(
        "particular sensitivity", max_length=300, blank=True, help_text="Such as a shift worker, exams or a studio."
    )
    foundation = models.CharField(
        max_length=20, choices=Foundation, blank=True, help_text="If unknown, none of the vibration is taken as lost."
    )
    structure = models.CharField(max_length=12, choices=Structure, default=Structure.LIGHT)
    resonant_floor = models.BooleanField(
        default=True, help_text="A suspended or timber floor can amplify vibration. Leave this on if unsure."
    )
    historic = models.BooleanField("historic or fragile building", default=False)
    sensitive_instruments = models.BooleanField(default=False)
    settlement_history = models.BooleanField("history of settlement", default=False)
    building = models.ForeignKey(Building, null=True, blank=True, on_delete=models.PROTECT, related_name="receivers")
    notes = models.TextField(blank=True)
    addresses = models.TextField(
        "households' addresses", blank=True, help_text="If there are several, one on each line. Each gets a letter."
    )
    households = models.PositiveIntegerField(default=1, editable=False)
    doubt = models.CharField("to confirm", max_length=12, choices=Doubt, blank=True, editable=False)

    route = "receivers"
    options_route = "receivers:options"

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.label

    def clean(self) -> None:
        if (self.occupied_from is None) != (self.occupied_to is None):
            missing = "occupied_from" if self.occupied_from is None else "occupied_to"
            raise ValidationError({missing: "Give both times, or leave both blank for day and night."})
        self.historic = self.historic or self.use == "historic"
        self.households = len(self.letter_addresses)
        self._clean_place()

    def _clean_place(self) -> None:
        if (self.x is None) != (self.y is None):
            raise ValidationError("Give both the easting (x) and the northing (y).")
        if not self.located:
            if self.distance_m is None:
                raise ValidationError({"distance_m": "Place the receiver on the map, or type its distance."})
            self.building = None
            return
        try:
            self.x, self.y = nztm_points(np.array([[self.x, self.y]]))[0].tolist()
        except ShapeError:
            raise ValidationError("The easting (x) and northing (y) are not a place in New Zealand.") from None
        if self.building and self.building.shape.distance(shapely.Point(self.x, self.y)) > FURTHEST_FROM_BUILDING_M:
            self.building = None

    @property
    def letter_addresses(self) -> list[str]:
        return [line.strip() for line in self.addresses.splitlines() if line.strip()] or [self.label]

    @property
    def located(self) -> bool:
        return self.x is not None and self.y is not None

    @property
    def ppf_by_use(self) -> bool:
        return premises.USES[self.use].ppf

    @property
    def criteria_use(self) -> Literal["residential", "commercial"]:
        return premises.criteria_use(self.use, bool(self.is_ppf))

    @property
    def floor_heights_m(self) -> list[float]:
        return premises.floor_heights_m(self.floors, self.height_m)
