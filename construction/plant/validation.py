"""Fills in a plant item from its library entry, and checks that it can be calculated with.

Forms, the API and uploads all come through here, by way of `PlantItem.clean`.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from django.core.exceptions import ValidationError

from assessments.errors import InputError
from assessments.methods.places import in_new_zealand
from construction.methods.equipment.entries import (
    ADDED,
    KINDS_WITHOUT_AIRBORNE_LEVEL,
    MEASURED,
    NOISE_FIELDS,
    VIBRATING_KINDS,
    VIBRATION_FIELDS,
    Entry,
)
from construction.methods.equipment.matching import match
from construction.methods.vibration.sources import SOURCES, field_names

if TYPE_CHECKING:
    from construction.plant.models import Crew, PlantItem

Errors = dict[str, Any]

STATED = "Stated for this machine"
SOURCE_FIELDS = tuple(dict.fromkeys(name for source in SOURCES for name in field_names(source)))
_KIND_OF_SOURCE = {"blasting": "blasting", "tunnelling": "tunnelling", "roller": "roller"} | dict.fromkeys(
    ("percussive-piling", "vibratory-piling"), "piling"
)
MOTION_FIELDS = {"slow": ("traverse_m",), "fast": ("vehicles_per_hour", "speed_kmh")}


def _is_blank(value: Any) -> bool:
    return value is None or value == ""


def choose(item: "PlantItem", entry: Entry) -> None:
    item.library_key = entry.library_key
    item.measured_plant_id = int(entry.key.removeprefix(MEASURED)) if entry.key.startswith(MEASURED) else None
    item.added_entry_id = int(entry.key.removeprefix(ADDED)) if entry.key.startswith(ADDED) else None


def _chosen(item: "PlantItem") -> tuple[str, int | None, int | None]:
    return item.library_key, item.measured_plant_id, item.added_entry_id


def kind_from_name(name: str) -> str:
    """A doubtful name still marks a roller or piling rig, so that its missing vibration is flagged."""
    found = match(name)
    flagged = VIBRATING_KINDS - KINDS_WITHOUT_AIRBORNE_LEVEL
    return found.entry.kind if found.entry and (found.sure or found.entry.kind in flagged) else "other"


def complete(item: "PlantItem", stored: "PlantItem | None", entries: Callable[[], list[Entry]]) -> Errors:
    """Give the item whatever its entry has and it lacks. A new item with no entry or type is matched by name."""
    if item.library_key and item.measured_plant_id and stored and stored.measured_plant_id == item.measured_plant_id:
        item.measured_plant = None
    elif item.measured_plant_id:
        item.library_key = ""
    if item.library_key or item.measured_plant_id:
        item.added_entry = None
    if stored is None and item.name and not (item.kind or item.entry()):
        found = match(item.name, entries())
        if found.entry and found.sure:
            choose(item, found.entry)
        elif found.entry and item.lp10_db is None and item.vibration_source not in KINDS_WITHOUT_AIRBORNE_LEVEL:
            return {"library_key": f"Is it “{found.entry.name}”? {found.reason} Choose an entry, or give its level."}
    if entry := item.entry():
        _take_from(entry, item, stored)
    item.kind = item.kind or _KIND_OF_SOURCE.get(item.vibration_source) or kind_from_name(item.name)
    _tidy(item, entry, stored)
    return {}


def _take_from(entry: Entry, item: "PlantItem", stored: "PlantItem | None") -> None:
    swapped = stored and _chosen(stored) != _chosen(item)
    if stored and swapped:
        _forget(item, stored)
    elif stored and item.vibration_source != stored.vibration_source and item.frequency_hz == entry.frequency_hz:
        item.frequency_hz = None  # It belongs to the library's measurement, and would raise the damage limit.
    item.name = item.name or entry.name
    item.kind = item.kind or entry.kind
    if stored is None or swapped:
        item.machine_type = item.machine_type or entry.type
        item.octaves_db = item.octaves_db or (list(entry.octaves_db) if entry.octaves_db else None)
    if item.lp10_db is None:
        item.lp10_db, item.level_source = entry.lp10_db, entry.level_source
    if item.lafmax10_db is None and item.lp10_db == entry.lp10_db:
        item.lafmax10_db = entry.lafmax10_db
    if item.ppv_10m_mm_s is not None and not item.vibration_source and (stored is None or swapped):
        item.vibration_source = "measured"
    # Someone who clears the method on a saved item means it, as for a roller that is run without vibration.
    if stored and not swapped and not item.vibration_source:
        return
    if item.vibration_source in ("", entry.vibration_source) and item.ppv_10m_mm_s is None:
        for field, value in entry.vibration_fields().items():
            setattr(item, field, value if _is_blank(getattr(item, field)) else getattr(item, field))


def _forget(item: "PlantItem", stored: "PlantItem") -> None:
    """On a change of entry, drop the old machine's figures, but not any that were typed along with the change."""
    for field in ("kind", "machine_type", "octaves_db", *NOISE_FIELDS, *VIBRATION_FIELDS):
        if getattr(item, field) == getattr(stored, field):
            setattr(item, field, item._meta.get_field(field).get_default())  # type: ignore[union-attr]
    if (old := stored.entry()) and item.name == old.name:
        item.name = ""


def _tidy(item: "PlantItem", entry: Entry | None, stored: "PlantItem | None") -> None:
    """Clear what no longer applies, and never credit a source with a figure that it did not give."""
    if stored is None and not item.vibration_source and item.ppv_10m_mm_s is not None:
        item.vibration_source = "measured"
    used = field_names(item.vibration_source) if item.vibration_source else []
    used += MOTION_FIELDS.get(item.motion, ())
    for field in {*SOURCE_FIELDS, *MOTION_FIELDS["slow"], *MOTION_FIELDS["fast"]} - set(used):
        setattr(item, field, item._meta.get_field(field).get_default())  # type: ignore[union-attr]
    item.level_source = _credit(item, "level_source", ("lp10_db",), entry, stored)
    item.stand_in = entry.stand_in if entry and item.level_source == entry.level_source else ""
    figures = ("vibration_source", "ppv_10m_mm_s")
    item.vibration_reference = _credit(item, "vibration_reference", figures, entry, stored)


def _credit(item: "PlantItem", field: str, figures: tuple[str, ...], *origins: "Entry | PlantItem | None") -> str:
    if _is_blank(getattr(item, figures[0])):
        return ""
    said = getattr(item, field)
    claimed = [origin for origin in origins if origin and said in ("", getattr(origin, field))]
    for origin in claimed:
        if getattr(origin, field) and all(getattr(origin, name) == getattr(item, name) for name in figures):
            return getattr(origin, field)
    return (
        STATED if not said or any(isinstance(origin, Entry) or _is_cited(origin, field) for origin in claimed) else said
    )


def _is_cited(stored: "PlantItem", field: str) -> bool:
    entry = stored.entry()
    return entry is not None and getattr(entry, field) == getattr(stored, field)


def validate_octaves(bands: object) -> None:
    levels = bands if isinstance(bands, list) else []
    if len(levels) != 8 or not all(type(band) in (int, float) and 0 <= band <= 160 for band in levels):
        raise ValidationError("Give eight levels between 0 and 160 dB, for the bands from 63 Hz to 8 kHz.")


def maximum_errors(lp10_db: float | None, lafmax10_db: float | None) -> Errors:
    if lp10_db is not None and lafmax10_db is not None and lafmax10_db < lp10_db:
        return {"lafmax10_db": "The maximum level cannot be below the average level."}
    return {}


def crew_errors(crew: "Crew") -> Errors:
    if crew.activity.archived_at:
        return {"activity": "This activity is archived."}
    if crew.starts is not None and crew.starts == crew.ends:
        return {"ends": "It cannot end when it starts. Leave both empty for the whole shift."}
    return {}


def item_errors(item: "PlantItem") -> Errors:
    errors = maximum_errors(item.lp10_db, item.lafmax10_db) | _place_errors(item)
    if not item.name:
        errors["name"] = "Name the machine, or choose it from the library."
    elif item.lp10_db is None and item.kind not in KINDS_WITHOUT_AIRBORNE_LEVEL:
        errors["lp10_db"] = "The library has no level for this machine. Give one from its supplier or a measurement."
    for field in MOTION_FIELDS.get(item.motion, ()):
        if getattr(item, field) is None:
            errors[field] = f"This is needed for {item.motion}-moving plant."
    if item.activity_id and item.activity.archived_at:
        errors["activity"] = "This activity is archived."
    if item.crew and item.crew.activity_id != item.activity_id:
        errors["crew"] = "This crew belongs to another activity."
    try:
        item.machine()
    except InputError as error:
        errors |= error.errors
    return errors


def _place_errors(item: "PlantItem") -> Errors:
    if item.x is None and item.y is None:
        return {}
    if item.x is None or item.y is None:
        return {"x" if item.x is None else "y": "Give both the easting and the northing, or neither."}
    if not in_new_zealand([item.x, item.y])[0]:
        return {"x": "This position is not in New Zealand. Check that the easting and northing are not swapped."}
    return {"haul_route": "Give it a route or a fixed position, not both."} if item.haul_route_id else {}
