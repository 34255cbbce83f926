from dataclasses import fields
from typing import Any, Self, cast

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse

from assessments.accounts.roles import STAFF
from assessments.errors import InputError
from assessments.projects.models import Project
from assessments.records.models import ProjectRecord
from construction.methods.vibration import fwd
from construction.methods.vibration.buildings import STOREY_RULES
from construction.methods.vibration.criteria import Criteria
from construction.methods.vibration.soil import CLASS_NAMES, Soil
from construction.plant.models import optional_number

LIMIT_ROWS = {
    "night": "Homes and other protected buildings at night",
    "day": "Homes and other protected buildings by day",
    "blasting": "Homes and other protected buildings, blasting",
    "other": "Other occupied buildings by day",
    "building": "Building damage",
}
_MOST_SENSORS = 200


class OnePerProject(ProjectRecord):
    class Meta:
        abstract = True

    def get_absolute_url(self) -> str:
        return reverse("vibration:settings", args=[self.project_id])

    def clean(self) -> None:
        if type(self).objects.filter(project_id=self.project_id).exclude(pk=self.pk).exists():
            raise ValidationError("The project already has these settings. Change those instead.")

    @classmethod
    def of(cls, project: Project) -> Self:
        """The project's settings, or the defaults, unsaved."""
        return cls.objects.filter(project=project).first() or cls(project=project)


def validate_readings(value: object) -> None:
    few = isinstance(value, list) and len(value) <= _MOST_SENSORS
    if not (few and all(type(each) in (int, float) and 1e-6 <= each <= 1e5 for each in cast(list, value))):
        raise ValidationError(f"Give up to {_MOST_SENSORS} numbers, each above zero.")


class GroundConditions(OnePerProject):
    soil_class = models.CharField(
        max_length=3,
        blank=True,
        choices=CLASS_NAMES,
        help_text="If the ground varies, choose the hardest: it carries vibration furthest.",
    )
    scala_blows = optional_number(
        "Scala reading (blows per 100 mm)", 0, 1000, "The average. It is used instead of the class."
    )
    alpha_per_m = optional_number(
        "attenuation coefficient (1/m)", 0, 1, "Only if measured on this site. It is used instead of both."
    )
    sensor_distances_m = models.JSONField(
        "sensor distances (m)", default=list, blank=True, validators=[validate_readings]
    )
    sensor_ppv_mm_s = models.JSONField("sensor ppv (mm/s)", default=list, blank=True, validators=[validate_readings])
    test_energy_j = optional_number("test energy (J)", 1, 1e8, "Drop mass (kg) × 9.81 × drop height (m).")

    class Meta:
        ordering = ["id"]
        verbose_name = verbose_name_plural = "ground conditions"
        constraints = [models.UniqueConstraint("project", name="one_ground_per_project")]

    def __str__(self) -> str:
        return "Ground conditions"

    def clean(self) -> None:
        super().clean()
        self.sensor_distances_m, self.sensor_ppv_mm_s = self.sensor_distances_m or [], self.sensor_ppv_mm_s or []
        if (self.sensor_distances_m or self.sensor_ppv_mm_s) and self.test_energy_j is None:
            raise ValidationError({"test_energy_j": "The sensor readings need the energy of the test."})
        try:
            self.fwd_fit()
        except InputError as error:
            raise ValidationError(error.errors) from None

    def soil(self) -> Soil:
        return Soil(self.alpha_per_m, self.scala_blows, self.soil_class)

    def fwd_fit(self) -> fwd.Fit | None:
        if not (self.sensor_distances_m or self.sensor_ppv_mm_s):
            return None
        return fwd.fit(self.sensor_distances_m, self.sensor_ppv_mm_s, self.test_energy_j)


def _limit(row: str, category: str) -> Any:
    return optional_number(f"{LIMIT_ROWS[row]}: Category {category} (mm/s)", 0.01, 500)


class VibrationCriteria(OnePerProject):
    din_4150 = models.BooleanField(
        "judge building damage by DIN 4150-3",
        default=False,
        help_text="Where conditions cite it. Its value then stands as Category B, in place of BS 5228-2's.",
    )
    exceedance_pct = models.PositiveSmallIntegerField(
        "chance of a prediction being exceeded",
        default=5,
        choices={5: "5% (cautious)", 33: "33%", 50: "50%"},
        help_text="For rollers, vibratory piling and stone columns predicted by equation.",
    )
    storey_rule = models.CharField("rule for storeys", max_length=20, default="compound", choices=STOREY_RULES)
    night_a_mm_s = _limit("night", "A")
    night_b_mm_s = _limit("night", "B")
    day_a_mm_s = _limit("day", "A")
    day_b_mm_s = _limit("day", "B")
    blasting_a_mm_s = _limit("blasting", "A")
    blasting_b_mm_s = _limit("blasting", "B")
    other_a_mm_s = _limit("other", "A")
    other_b_mm_s = _limit("other", "B")
    building_a_mm_s = _limit("building", "A")
    building_b_mm_s = _limit("building", "B")
    authority = models.TextField(
        "where these limits come from", blank=True, help_text="The condition, or the agreement with council."
    )

    writers = STAFF

    class Meta:
        ordering = ["id"]
        verbose_name = verbose_name_plural = "vibration criteria"
        constraints = [models.UniqueConstraint("project", name="one_vibration_criteria_per_project")]

    def __str__(self) -> str:
        return "Vibration criteria"

    def clean(self) -> None:
        super().clean()
        errors = {}
        for row in LIMIT_ROWS:
            a, b = getattr(self, f"{row}_a_mm_s"), getattr(self, f"{row}_b_mm_s")
            if a and b and b < a:
                errors[f"{row}_b_mm_s"] = "Category B cannot be below Category A."
        if self.criteria().has_own_limits and not self.authority.strip():
            errors["authority"] = "Say where the project's own limits come from. Reports quote this."
        if errors:
            raise ValidationError(errors)

    def criteria(self) -> Criteria:
        return Criteria(**{each.name: getattr(self, each.name) for each in fields(Criteria)})
