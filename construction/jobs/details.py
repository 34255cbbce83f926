"""Where and when a job is, saved onto its activity, its work area and its nearest home."""

from dataclasses import dataclass, fields
from datetime import date, time
from typing import Self

import shapely
from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import transaction

from assessments.accounts.models import User
from assessments.errors import InputError
from assessments.maps.fields import shapes
from assessments.projects.models import Project
from assessments.receivers.models import Receiver
from assessments.site.models import Street, WorkArea
from construction.activities.models import Activity
from construction.jobs.crews import keep_within_shift
from construction.jobs.surroundings import choose_method, face_the_work
from construction.methods.shifts import EVERY_DAY

NEAREST_HOME, UNNAMED_PLACE = "The nearest home", "The place marked on the map"
_ON_A_STREET_M, _SHORTEST_IN_SECTIONS_M = 25, 100


@dataclass(frozen=True)
class Details:
    start_date: date
    end_date: date
    name: str = ""
    geometry: str = ""
    """WKT in NZTM, or "" if the job is not on the map."""
    place_name: str = ""
    """For a new place, such as its route positions. With none, it is named after the nearest street."""
    nearest_m: float | None = None
    moves_along: bool = True
    """It counts only for a line that is long enough to be worked in sections."""
    weekdays: tuple[int, ...] = EVERY_DAY
    shift_start: time = time(20)
    shift_end: time = time(5)
    works_public_holidays: bool = True

    @classmethod
    def of(cls, activity: Activity) -> Self:
        area, nearest = activity.work_area, activity.nearest_receiver
        return cls(
            **{name: getattr(activity, name) for name in _AS_THEY_ARE},
            name=activity.name,
            geometry=area.geometry if area else "",
            nearest_m=nearest.distance_m if nearest and not nearest.archived_at else None,
            moves_along=activity.moves_along or not is_long(area),
            weekdays=tuple(activity.weekdays),
        )


FIELDS = [field.name for field in fields(Details)]
_AS_THEY_ARE = ("start_date", "end_date", "shift_start", "shift_end", "works_public_holidays")


def is_line(area: WorkArea | None) -> bool:
    return area is not None and area.shape.geom_type == "LineString"


def is_long(area: WorkArea | None) -> bool:
    return area is not None and is_line(area) and area.shape.length >= _SHORTEST_IN_SECTIONS_M


def usual_name(first_shift: date) -> str:
    return f"Job starting {first_shift.day} {first_shift:%B}"


def start_job(project: Project, details: Details, by: User) -> Activity:
    return save_job(Activity(project=project), details, by)


@transaction.atomic
def save_job(activity: Activity, details: Details, by: User) -> Activity:
    """Saves only what has changed. Raises `InputError`, by the names of `Details`."""
    activity.check_editable()
    before, had = _stored_values(activity), Details.of(activity) if activity.pk else None
    unnamed = not details.name or (had is not None and details.name == usual_name(had.start_date))
    activity.name = usual_name(details.start_date) if unnamed else details.name
    for name in _AS_THEY_ARE:
        setattr(activity, name, getattr(details, name))
    activity.weekdays = sorted(set(details.weekdays))
    moved = details.geometry != (had.geometry if had else "")
    if moved:
        activity.work_area = _area_at(activity, details.geometry, details.place_name)
    activity.moves_along = details.moves_along and (is_long(activity.work_area) or (activity.moves_along and not moved))
    if details.nearest_m != (had.nearest_m if had else None):
        activity.nearest_receiver = _nearest_home(activity, details.nearest_m)
    choose_method(activity)
    try:
        activity.full_clean(exclude=[field.name for field in activity._meta.concrete_fields if field.is_relation])
    except ValidationError as invalid:
        errors = invalid.message_dict.items()
        raise InputError({"" if field == NON_FIELD_ERRORS else field: said for field, said in errors}) from None
    if _stored_values(activity) != before:
        activity.save()
    if had and (had.shift_start, had.shift_end) != (details.shift_start, details.shift_end):
        keep_within_shift(activity)
    if moved:
        face_the_work(activity, by)
    return activity


def _stored_values(activity: Activity) -> list[object]:
    return [getattr(activity, field.attname) for field in activity._meta.concrete_fields]


def own_area(activity: Activity) -> WorkArea | None:
    """Its work area, if this page made it and nothing else depends on where it is."""
    area = activity.work_area
    if area is None or area.description != _MARKED_FOR_A_JOB or area.archived_at:
        return None
    shared = area.activities.exclude(pk=activity.pk).exists() or area.hauled_plant.exists()
    return None if shared else area


_MARKED_FOR_A_JOB = "Marked on the map for one job."


def _area_at(activity: Activity, geometry: str, name: str) -> WorkArea | None:
    own = own_area(activity)
    mapped = WorkArea.objects.active_in(activity.project).filter(geometry=geometry).first()
    if mapped or not geometry:
        if own:
            own.archive()
        return mapped
    area = own or WorkArea(project=activity.project, description=_MARKED_FOR_A_JOB)
    area.geometry = geometry
    area.name = name or name_of_place(area)
    area.save()
    return area


def name_of_place(area: WorkArea) -> str:
    """The street that its middle is on, if one is mapped."""
    shape, streets = area.shape, Street.objects.active_in(area.project).exclude(name="").order_by("pk")
    middle = shape.interpolate(0.5, normalized=True) if is_line(area) else shape.representative_point()
    distances_m = shapely.distance(shapes(streets), middle)
    if len(distances_m) and distances_m.min() <= _ON_A_STREET_M:
        return streets[int(distances_m.argmin())].name
    return UNNAMED_PLACE


def _nearest_home(activity: Activity, distance_m: float | None) -> Receiver | None:
    home = activity.nearest_receiver
    if distance_m is None:
        if home and not home.archived_at:
            home.archive()
        return None
    if home is None or home.archived_at:
        home = Receiver(project=activity.project, label=NEAREST_HOME)
    home.distance_m = distance_m
    home.save()
    return home
