"""Attended survey sheets, with the limits and prediction that applied when each was last saved."""

from datetime import UTC, datetime, timedelta

from django.core.exceptions import ValidationError
from django.db import models

from assessments.records.models import ProjectRecord
from construction.activities.models import Activity
from construction.methods.monitoring.levels import PERIOD_S, Event
from construction.methods.monitoring.wording import clock_text
from construction.monitoring.models import base
from construction.plant.models import between, optional_number

LONGEST_MINUTES = 720
PURPOSES = {
    "routine": "Routine check",
    "complaint": "After a complaint",
    "machine": "Measuring a machine, not judged against limits",
}
METHODS = {"sample": "One sample, usually of 15 minutes", "events": "Short measurements of separate events"}
MOUNTINGS = {"fastened": "Screwed or clamped", "adhesive": "Glued", "sandbag": "Under a sandbag", "other": "Other"}

_BELOW_AVERAGE = "The loudest moment cannot be below the average."


class Sheet(base.Measurement):
    starts_at = models.DateTimeField("date and start time", validators=[base.plausible])
    duration_minutes = models.FloatField("duration (minutes)", default=15, validators=between(0.01, LONGEST_MINUTES))
    surveyor = models.CharField("measured by", max_length=150)
    purpose = models.CharField(max_length=10, choices=PURPOSES, default="routine")
    activity = models.ForeignKey(Activity, null=True, blank=True, on_delete=models.PROTECT, related_name="+")
    work = models.CharField("what was working", max_length=200, blank=True, help_text="Needed if there is no activity.")
    work_location = models.CharField("where the work was", max_length=200, blank=True)
    distance_m = optional_number("distance from the instrument to the work (m)", 1, 5000)
    under_way = models.TextField("work programmed then", blank=True, editable=False)
    occupied = models.BooleanField("building occupied then", default=True, editable=False)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self.kind.capitalize()} at {self.place}, {clock_text(self.starts_at)}"

    def errors(self) -> dict[str, str]:
        errors = super().errors()
        if not (self.activity_id or self.work):
            errors["work"] = "Choose the activity, or say what was working."
        return errors

    @property
    def ends_at(self) -> datetime:
        return self.starts_at.astimezone(UTC) + timedelta(minutes=self.duration_minutes)

    @property
    def source(self) -> str:
        return ": ".join(filter(None, [self.activity.name if self.activity else "", self.work]))


class NoiseSheet(Sheet):
    position = models.CharField(
        "microphone position", max_length=10, choices=base.POSITIONS, help_text=base.POSITION_HELP
    )
    height_m = models.FloatField("microphone height above the floor (m)", default=1.5, validators=between(0, 100))
    on_tripod = models.BooleanField("the meter was on a tripod", default=True)
    reflections = models.CharField("walls and other reflecting surfaces nearby", max_length=200, blank=True)
    building_distance_m = optional_number(
        "distance from the building to the work (m)",
        *(1, 5000),
        "Only if you had to measure nearer the work than the building is. The level is corrected to the building.",
    )
    method = models.CharField(
        "how it was measured",
        max_length=10,
        choices=METHODS,
        default="sample",
        help_text="Use short events when traffic would spoil a whole sample. You add them after saving.",
    )
    laeq_db = optional_number("average level, LAeq (dB)", 0, 160, "As the meter shows it.")
    lafmax_db = optional_number("loudest moment, LAFmax (dB)", 0, 180, "The loudest that came from the works.")
    residual_db = optional_number(
        "residual level, LAeq (dB)", 0, 160, "At the same spot with the works stopped. It is subtracted for you."
    )
    other_sounds = models.CharField("other sounds heard", max_length=200, blank=True)
    weather = models.CharField(max_length=200, blank=True, help_text="Cloud, rain and temperature.")
    wind_speed_m_s = optional_number("wind speed (m/s)", 0, 60)
    wind_direction = models.CharField("wind from", max_length=30, blank=True)
    check_before_db = optional_number("calibrator reading before (dB)", 60, 140)
    check_after_db = optional_number("calibrator reading after (dB)", 60, 140)

    period = models.CharField("period of the week", max_length=100, blank=True, editable=False)
    limit_db = models.SmallIntegerField("LAeq limit (dB)", default=0, editable=False)
    lafmax_limit_db = models.SmallIntegerField("LAFmax limit (dB)", null=True, editable=False)
    limit_source = models.CharField("source of the limit", max_length=200, blank=True, editable=False)
    predicted_db = models.FloatField("predicted level (dB)", null=True, editable=False)

    route = "noise-sheets"
    kind = "noise"

    class Meta:
        ordering = ["-starts_at", "id"]
        verbose_name = "noise survey sheet"

    def errors(self) -> dict[str, str]:
        errors = super().errors()
        if self.method == "sample" and self.laeq_db is None:
            errors["laeq_db"] = "Give the level that was measured."
        if self.method == "sample" and self.lafmax_db is not None and self.lafmax_db < (self.laeq_db or 0):
            errors["lafmax_db"] = _BELOW_AVERAGE
        if self.building_distance_m and not self.distance_m:
            errors["distance_m"] = "To correct the level to the building, give this distance too."
        return errors

    def current_events(self) -> list["ShortEvent"]:
        return [event for event in self.events.all() if not event.archived_at] if self.method == "events" else []


class ShortEvent(ProjectRecord):
    sheet = models.ForeignKey(NoiseSheet, on_delete=models.PROTECT, related_name="events", verbose_name="survey sheet")
    description = models.CharField("what happened", max_length=150, help_text="Such as “Truck tipping”.")
    laeq_db = models.FloatField("average level, LAeq (dB)", validators=between(0, 160), help_text="While it lasted.")
    lafmax_db = optional_number("loudest moment, LAFmax (dB)", 0, 180)
    duration_s = models.FloatField(
        "how long it lasts (s)",
        validators=between(0.1, PERIOD_S),
        help_text="Each time that it happens, even if you measured only part of it. For steady plant, enter 900.",
    )
    count = models.PositiveSmallIntegerField("times in the loudest 15 minutes", default=1, validators=between(1, 9000))

    route = "short-events"

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.description

    def clean(self) -> None:
        errors = {}
        if self.sheet_id and base.moved(self, "sheet"):
            errors["sheet"] = "An event cannot move to another sheet."
        elif self.sheet_id and self.sheet.method != "events":
            errors["sheet"] = "That sheet is for one sample. Change it to short events first."
        if (self.count or 0) * (self.duration_s or 0) > PERIOD_S:
            errors["count"] = "That adds up to more than 15 minutes. Add each machine as its own event."
        if self.lafmax_db is not None and self.lafmax_db < (self.laeq_db or 0):
            errors["lafmax_db"] = _BELOW_AVERAGE
        if errors:
            raise ValidationError(errors)

    @property
    def parent(self) -> NoiseSheet:
        return self.sheet

    def event(self) -> Event:
        return Event(self.laeq_db, self.duration_s, self.count)


class VibrationSheet(Sheet):
    location = models.CharField(
        "transducer position", max_length=10, choices=base.LOCATIONS, help_text=base.LOCATION_HELP
    )
    mounting = models.CharField(
        "how it was fixed", max_length=10, choices=MOUNTINGS, blank=True, help_text="A sandbag suits only low levels."
    )
    orientation = models.CharField(
        "direction of the axes", max_length=200, blank=True, help_text="Such as “Longitudinal along the north wall”."
    )
    character = models.CharField("kind of vibration", max_length=10, choices=base.CHARACTERS, default="continuous")
    transverse_mm_s = optional_number(
        "transverse ppv (mm/s)", 0, 1000, "The peak particle velocity (ppv), as the monitor shows it."
    )
    vertical_mm_s = optional_number("vertical ppv (mm/s)", 0, 1000)
    longitudinal_mm_s = optional_number("longitudinal ppv (mm/s)", 0, 1000)
    ppv_mm_s = optional_number("largest ppv (mm/s)", 0, 1000, "Needed only if you do not have the three directions.")
    frequency_hz = optional_number(
        "frequency of the largest (Hz)", 0.1, 5000, "Without it, the lowest limit for building damage is used."
    )

    limits = models.JSONField(default=dict, editable=False)
    by_day = models.BooleanField(default=True, editable=False)
    by_night = models.BooleanField(default=False, editable=False)
    predicted_mm_s = models.FloatField("predicted ppv (mm/s)", null=True, editable=False)

    route = "vibration-sheets"
    kind = "vibration"
    worked_out = ("limits", "by_day", "by_night")

    class Meta:
        ordering = ["-starts_at", "id"]
        verbose_name = "vibration survey sheet"

    def errors(self) -> dict[str, str]:
        errors = super().errors()
        if not self._readings:
            errors["ppv_mm_s"] = "Give the ppv in each direction, or the largest."
        return errors

    @property
    def _readings(self) -> list[float]:
        given = (self.transverse_mm_s, self.vertical_mm_s, self.longitudinal_mm_s, self.ppv_mm_s)
        return [reading for reading in given if reading is not None]

    @property
    def peak_mm_s(self) -> float:
        return max(self._readings)


AnySheet = NoiseSheet | VibrationSheet
