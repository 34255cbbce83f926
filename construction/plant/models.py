from dataclasses import replace
from typing import Any

import shapely
from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from assessments.records.models import Conflict, ProjectRecord, Record
from construction.methods.equipment.entries import ADDED, MEASURED, Entry, Size
from construction.methods.equipment.library import KINDS, LIBRARY, usual
from construction.methods.equipment.matching import match
from construction.methods.equipment.names import stated_size
from construction.methods.equipment.spectra import normalised, spectrum_of
from construction.methods.equipment.types import TYPES, type_named
from construction.methods.vibration.checks import Machine, machine_from
from construction.methods.vibration.sources import SOURCES
from construction.plant import descriptions
from construction.plant.validation import complete, crew_errors, item_errors, maximum_errors, validate_octaves

MOTIONS = {
    "stationary": "Stationary",
    "slow": "Slow: back and forth within the site",
    "fast": "Fast: passing on a haul route",
}
STATUSES = {"working": "Working", "standby": "Standby", "delivery": "Delivery only", "parked": "Parked"}
PHASES = {"all": "All phases", "steady": "Steady running only", "start-up": "Starting up and running down"}
CHARACTERS = {"continuous": "Continuous", "transient": "Transient (separate blows)"}


def between(least: float, most: float) -> list[Any]:
    return [MinValueValidator(least), MaxValueValidator(most)]


def optional_number(label: str, least: float, most: float, help_text: str = "") -> Any:
    return models.FloatField(label, null=True, blank=True, validators=between(least, most), help_text=help_text)


def library_choices() -> dict[str, str]:
    return {key: entry.label for key, entry in LIBRARY.items()}


def type_choices() -> dict[str, str]:
    return {slug: each.title for slug, each in TYPES.items()}


def octaves() -> models.JSONField:
    return models.JSONField(
        "octave bands (dB)",
        null=True,
        blank=True,
        validators=[validate_octaves],
        help_text="Eight unweighted levels, from 63 Hz to 8 kHz. Only their shape is used. If empty, its type's.",
    )


class OwnFigures(models.Model):
    """What is known of one particular machine, beyond the published library."""

    name = models.CharField(max_length=150, help_text="As it is written in plant lists, so that uploads find it.")
    lp10_db = models.FloatField(
        "level at 10 m (dB)", validators=between(20, 140), help_text="The average (LAeq) while it works, in the open."
    )
    lafmax10_db = optional_number("maximum level at 10 m (dB)", 20, 160, "The loudest moment (LAFmax).")
    ppv_10m_mm_s = optional_number("vibration at 10 m (mm/s)", 0, 1000, "Peak particle velocity (ppv) on the ground.")
    frequency_hz = optional_number("dominant frequency (Hz)", 0.1, 1000)
    octaves_db = octaves()

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        if errors := maximum_errors(self.lp10_db, self.lafmax10_db):
            raise ValidationError(errors)

    def _entry(self, key: str, source: str, like: Entry) -> Entry:
        """What was not measured is taken from `like`: measuring only its noise must not make its vibration vanish."""
        size = stated_size(self.name)
        entry = replace(
            Entry(key, self.name, like.kind, like.type, self.lp10_db, lafmax10_db=self.lafmax10_db),
            level_source=source,
            names=(self.name,),
            size=Size(size.value - 1e-6, *size) if size else None,
            octaves_db=tuple(self.octaves_db) if self.octaves_db else None,
        ).in_place_of(like)
        if self.ppv_10m_mm_s is None:
            return entry
        measured = replace(entry, ppv_10m_mm_s=self.ppv_10m_mm_s, frequency_hz=self.frequency_hz)
        return replace(measured, vibration_source="measured", vibration_reference=source)


class MeasuredPlant(OwnFigures, ProjectRecord):
    """A machine measured on this project, which is offered ahead of the library."""

    kind = models.CharField("type of plant", max_length=20, choices=KINDS, default="other")
    measured_on = models.DateField(null=True, blank=True)
    notes = models.TextField(blank=True, help_text="Who measured it, with what, and what it was doing.")

    route = "measured-plant"

    class Meta:
        ordering = ["name", "id"]
        verbose_name = "measured machine"

    def entry(self) -> Entry:
        day = self.measured_on
        source = f"Measured on this project{f', {day.day} {day:%B %Y}' if day else ''}"
        like = match(self.name).entry
        if not (like and like.kind == self.kind):
            like = Entry("", "", self.kind)
        return self._entry(f"{MEASURED}{self.pk}", source, like)


class AddedEntry(OwnFigures, Record):
    """An entry that an administrator has loaded into the library, for every project."""

    machine_type = models.CharField("type", max_length=30, choices=type_choices)
    other_names = models.CharField(max_length=500, blank=True, help_text="Separated by commas.")
    source = models.CharField(max_length=300)

    class Meta:
        ordering = ["name", "id"]
        verbose_name_plural = "added entries"

    def entry(self) -> Entry:
        like = match(self.name).entry
        if not (like and like.type == self.machine_type):
            like = usual(self.machine_type)
        names = (self.name, *filter(None, map(str.strip, self.other_names.split(","))))
        return replace(self._entry(f"{ADDED}{self.pk}", self.source, like), names=names)


class Correction(models.Model):
    """What someone said that a name in a plant list means, so that they are not asked again."""

    project = models.ForeignKey("projects.Project", on_delete=models.CASCADE, related_name="+")
    by = models.ForeignKey(settings.AUTH_USER_MODEL, on_delete=models.CASCADE, related_name="+")
    name_key = models.CharField(max_length=200, db_index=True)
    entry_key = models.CharField(max_length=60, blank=True)
    lp10_db = models.FloatField(null=True, help_text="For a machine with no entry. With neither, it is not a machine.")
    made_at = models.DateTimeField(auto_now=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "by", "name_key"], name="one_correction_of_a_name")]

    def __str__(self) -> str:
        return self.name_key


class Crew(ProjectRecord):
    """The plant that works together. Crews take turns, unless they are marked otherwise."""

    activity = models.ForeignKey("activities.Activity", on_delete=models.PROTECT, related_name="crews")
    name = models.CharField(max_length=100, help_text="Such as “Milling”.")
    starts = models.TimeField(null=True, blank=True, help_text="If empty, at the start of the shift.")
    ends = models.TimeField(null=True, blank=True, help_text="If empty, at the end of the shift.")
    alongside = models.BooleanField(
        "works alongside", default=False, help_text="It works at the same time as the other crews that are so marked."
    )
    with_every_crew = models.BooleanField(
        "runs with every crew", default=False, help_text="As traffic management and lighting do."
    )

    route = "crews"

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        if self.activity_id and (errors := crew_errors(self)):
            raise ValidationError(errors)

    def why_locked(self) -> str:
        return "Its activity is archived." if self.activity.archived_at else ""

    def archive(self) -> None:
        if self.plant.active().exists():
            raise Conflict("Move or remove this crew's machines first.")
        super().archive()


class PlantItem(ProjectRecord):
    """One line of an activity's plant list. It holds its own figures, so later library changes alter nothing."""

    activity = models.ForeignKey("activities.Activity", on_delete=models.PROTECT, related_name="plant")
    name = models.CharField(max_length=200, blank=True, help_text="As you call it, such as “20 t excavator”.")
    library_key = models.CharField("library entry", max_length=60, blank=True, choices=library_choices)
    measured_plant = models.ForeignKey(
        MeasuredPlant, on_delete=models.PROTECT, null=True, blank=True, verbose_name="measured machine"
    )
    added_entry = models.ForeignKey(AddedEntry, on_delete=models.PROTECT, null=True, blank=True, related_name="+")
    kind = models.CharField("type of plant", max_length=20, choices=KINDS, blank=True)
    machine_type = models.CharField(max_length=30, blank=True, choices=type_choices)
    crew = models.ForeignKey(
        Crew,
        on_delete=models.PROTECT,
        null=True,
        blank=True,
        related_name="plant",
        help_text="Plant with no crew works all at once, at the nearest point.",
    )
    status = models.CharField(
        max_length=10, choices=STATUSES, default="working", help_text="Only working plant is counted."
    )
    quantity = models.PositiveIntegerField(default=1, validators=between(1, 1000), help_text="How many run at once.")
    on_time_pct = models.FloatField(
        "on-time (%)",
        default=100,
        validators=between(0.1, 100),
        help_text="How much of the loudest 15 minutes it runs for, not how much of the shift. Usually 100.",
    )

    lp10_db = optional_number(
        "level at 10 m (dB)", 20, 140, "Leave it empty to use the library's. Sound power less 28."
    )
    lafmax10_db = optional_number(
        "maximum level at 10 m (dB)", 20, 160, "LAFmax. If empty, it is estimated from the level."
    )
    level_source = models.CharField("source of the level", max_length=300, blank=True)
    stand_in = models.CharField(
        "taken as", max_length=150, blank=True, help_text="The machine whose level it has, if none is published for it."
    )
    octaves_db = octaves()
    source_height_m = models.FloatField(
        "source height (m)", default=2, validators=between(0, 100), help_text="For screening. Piling rigs are taller."
    )
    screening_db = models.FloatField(
        "screening (dB)",
        default=0,
        validators=between(0, 15),
        help_text="From its own enclosure or screen. About 5 if that just blocks the line of sight.",
    )

    motion = models.CharField("movement", max_length=12, choices=MOTIONS, default="stationary")
    traverse_m = optional_number("traverse (m)", 0, 10_000, "How far it travels to and fro in the loudest 15 minutes.")
    vehicles_per_hour = optional_number(
        "vehicles an hour", 0.1, 10_000, "Passes, at the rate of the busiest 15 minutes."
    )
    speed_kmh = optional_number("speed (km/h)", 1, 130)
    haul_route = models.ForeignKey(
        "site.WorkArea",
        on_delete=models.PROTECT,
        null=True,
        blank=True,
        related_name="hauled_plant",
        verbose_name="own route or area",
        help_text="Such as a haul route. If empty, it can be anywhere in the activity's work area.",
    )
    x = optional_number("easting (NZTM)", 0, 1e7)
    y = optional_number("northing (NZTM)", 0, 1e7)
    setback_m = models.FloatField(
        "kept back (m)",
        default=0,
        validators=between(0, 20_000),
        help_text="It never works closer than this to any receiver.",
    )

    vibration_source = models.CharField(
        "vibration method", max_length=20, blank=True, choices={name: kind.title for name, kind in SOURCES.items()}
    )
    ppv_10m_mm_s = optional_number("vibration at 10 m (mm/s)", 0, 1000, "Peak particle velocity (ppv) on the ground.")
    drums = models.PositiveSmallIntegerField("vibrating drums", null=True, blank=True, validators=between(1, 10))
    amplitude_mm = optional_number("drum amplitude (mm)", 0.01, 100, "The largest, from the data sheet.")
    drum_width_m = optional_number("drum width (m)", 0.1, 20)
    phase = models.CharField(max_length=10, blank=True, choices=PHASES)
    energy_j = optional_number("energy (J)", 1, 1e10, "Of one blow. For a drop: mass (kg) × 9.81 × height (m).")
    toe_depth_m = optional_number("pile toe depth (m)", 0, 500, "A shallow toe gives the most vibration.")
    kp = optional_number(
        "ground factor kp", 0.1, 100, "5 if driven to refusal; 3 through hard soil or obstructions; 1 in softer soil."
    )
    charge_kg = optional_number("charge (kg)", 0.001, 1e6, "The explosive fired in one delay.")
    site_constant = optional_number(
        "airblast site constant", 0.001, 1e5, "10 to 100 in a borehole. If empty, 516, for a charge on the surface."
    )
    tunnel_depth_m = optional_number("tunnel depth (m)", 0, 1000, "For ground-borne noise.")
    frequency_hz = optional_number("dominant frequency (Hz)", 0.1, 1000, "If empty, the lowest damage limit is used.")
    character = models.CharField(
        "kind of vibration", max_length=12, blank=True, choices=CHARACTERS, help_text="If empty, the method's usual."
    )
    vibration_reference = models.CharField("source of the vibration data", max_length=300, blank=True)

    route = "plant"
    copied_from: "PlantItem | None" = None
    """Set on an unsaved copy, so that it is cleaned as a change to that item rather than as a new one."""

    class Meta:
        ordering = ["id"]
        verbose_name = "machine"

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        stored = PlantItem.objects.filter(pk=self.pk).first() if self.pk else self.copied_from
        if errors := complete(self, stored, lambda: entries_for(self.project_id)) or item_errors(self):
            raise ValidationError(errors)

    def why_locked(self) -> str:
        return "Its activity is archived." if self.activity.archived_at else ""

    def restore(self) -> None:
        if self.crew and self.crew.archived_at:
            self.crew.restore()
        super().restore()

    def entry(self) -> Entry | None:
        own = self.measured_plant or self.added_entry
        return own.entry() if own else LIBRARY.get(self.library_key)

    @property
    def is_working(self) -> bool:
        return self.status == "working"

    @property
    def type_slug(self) -> str:
        """A key of `TYPES`, or "" if it is not known."""
        if self.machine_type:
            return self.machine_type
        like = LIBRARY.get(self.library_key) or match(self.name).entry
        return like.type if like else ""

    @property
    def is_impact(self) -> bool:
        entry = LIBRARY.get(self.library_key)
        return entry.impact if entry else type_named(self.type_slug).impact

    @property
    def spectrum_db(self) -> tuple[float, ...]:
        """Unweighted octave bands from 63 Hz to 8 kHz, whose A-weighted sum is 0 dB."""
        return normalised(self.octaves_db) if self.octaves_db else spectrum_of(self.type_slug)

    @property
    def movement_in_words(self) -> str:
        return descriptions.movement(self)

    @property
    def vibration_in_words(self) -> str:
        return descriptions.vibration(self)

    def machine(self) -> Machine:
        return machine_from(vars(self))

    @property
    def place(self) -> Any:
        """Its own position or route, or None if it can be anywhere in the activity's work area."""
        if self.x is not None and self.y is not None:
            return shapely.Point(self.x, self.y)
        return self.haul_route.shape if self.haul_route else None


def added_entries() -> list[Entry]:
    return [each.entry() for each in AddedEntry.objects.active()]


def entries_for(project_id: int) -> list[Entry]:
    """A project's measured machines, the administrator's entries, then the published library."""
    measured = [each.entry() for each in MeasuredPlant.objects.active().filter(project_id=project_id)]
    return [*measured, *added_entries(), *LIBRARY.values()]
