from datetime import date
from typing import Any

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import transaction

from assessments.accounts.models import User
from assessments.errors import InputError
from assessments.projects.models import Project
from construction.activities.models import Activity
from construction.methods.noise import distance_correction
from construction.plant.models import Crew, MeasuredPlant, OwnFigures, PlantItem
from construction.plant.validation import kind_from_name


def check(record: Crew | OwnFigures | PlantItem) -> None:
    """Validate and complete a record as its form would. Raises `InputError`."""
    try:
        record.full_clean(exclude=[field.name for field in record._meta.concrete_fields if field.is_relation])
    except ValidationError as invalid:
        errors = invalid.message_dict.items()
        raise InputError({"" if field == NON_FIELD_ERRORS else field: said for field, said in errors}) from None


def add_plant(activity: Activity, name: str = "", **fields: Any) -> PlantItem:
    """Add a machine by its `library_key`, by a name that is a sure match, or with its own `lp10_db`."""
    item = PlantItem(project=activity.project, activity=activity, name=name, **fields)
    check(item)
    item.save()
    return item


@transaction.atomic
def remove_plant(item: PlantItem) -> None:
    """A crew goes with the last of its machines."""
    item.archive()
    if item.crew and not item.crew.plant.active().exists():
        item.crew.archive()


def save_measured_plant(
    project: Project,
    *,
    by: User | None,
    name: str,
    laeq_db: float,
    distance_m: float = 10,
    lafmax_db: float | None = None,
    ppv_10m_mm_s: float | None = None,
    frequency_hz: float | None = None,
    measured_on: date | None = None,
    notes: str = "",
) -> MeasuredPlant:
    """Keep a machine's free-field levels, measured at any distance, as levels at 10 m."""
    if not distance_m > 0:
        raise InputError({"distance_m": "The distance must be above zero."})
    to_10_m = -float(distance_correction(distance_m))
    machine = MeasuredPlant(
        project=project,
        name=name,
        kind=kind_from_name(name),
        lp10_db=round(laeq_db + to_10_m, 1),
        lafmax10_db=None if lafmax_db is None else round(lafmax_db + to_10_m, 1),
        ppv_10m_mm_s=ppv_10m_mm_s,
        frequency_hz=frequency_hz,
        measured_on=measured_on,
        notes=notes,
    )
    check(machine)
    machine._history_user = by  # type: ignore[attr-defined]
    machine.save()
    return machine
