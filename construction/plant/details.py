"""Reads the further columns of an exported plant list back into a plant item's fields."""

import re
from collections.abc import Sequence
from typing import Any

from assessments.errors import InputError
from assessments.parsing.result import Row
from assessments.site.models import WorkArea
from construction.methods.equipment.library import Entry
from construction.plant.models import PlantItem
from construction.readers._plant_details import HEADINGS, PREFIX

_ENTRY_FIELDS = ("measured_plant", "library_key")


def stated_entry(row: Row, entries: Sequence[Entry]) -> Entry | None:
    names = [name for field in _ENTRY_FIELDS if (name := row[PREFIX + field])]
    if not names:
        return None
    # Older exports give only the name of one of the guide's own figures.
    labelled = (entry for entry in entries if entry.label in names)
    return next(labelled, None) or next((entry for entry in entries if entry.name in names), None)


def is_exported(row: Row) -> bool:
    return bool(row[PREFIX + "kind"])


def details(row: Row, project_id: int) -> dict[str, Any]:
    """Raises `InputError` for a route that the project does not have."""
    given = {field: row[PREFIX + field] for field in HEADINGS.keys() - set(_ENTRY_FIELDS)}
    values = {field: _stored(field, value) for field, value in given.items() if value not in (None, "")}
    if bands := values.get("octaves_db"):
        values["octaves_db"] = [float(band) for band in re.findall(r"\d+(?:\.\d+)?", bands)]
    if name := values.get("haul_route"):
        areas = list(WorkArea.objects.active().filter(project_id=project_id, name=name)[:2])
        if len(areas) != 1:
            raise InputError({"haul_route": f"The project must have exactly one work area called “{name}”."})
        values["haul_route"] = areas[0]
    return values


def _stored(field: str, value: Any) -> Any:
    """A choice is exported as its label."""
    choices = PlantItem._meta.get_field(field).choices or ()  # type: ignore[union-attr]
    return next((key for key, label in choices if label == value), value)
