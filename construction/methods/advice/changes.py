"""A change to an activity, in the terms of its own fields, and the activity that results."""

from dataclasses import dataclass, field, replace
from datetime import date, time
from typing import Literal

import shapely

from construction.methods.equipment.library import LIBRARY
from construction.methods.equipment.types import type_named
from construction.methods.noise import Plant, maximum_margin_db
from construction.methods.prediction.inputs import Crew, Work
from construction.methods.prediction.screening import Screen
from construction.methods.shifts import Shifts
from construction.methods.vibration.site import Job, Placed

Fields = dict[str, str | int | float | None]
Kind = Literal[
    "finish-early",
    "static-rolling",
    "screen",
    "quieter-machine",
    "fewer-nights",
    "limit",
    "barrier",
    "hours",
    "together",
]

_NOISE_FIELDS = (
    "name",
    "lp10_db",
    "lafmax10_db",
    "quantity",
    "on_time_pct",
    "vehicles_per_hour",
    "setback_m",
    "screening_db",
)


@dataclass(frozen=True)
class Hours:
    weekdays: tuple[int, ...]
    shift_start: time
    shift_end: time
    works_public_holidays: bool
    end_date: date

    @classmethod
    def of(cls, shifts: Shifts) -> "Hours":
        return cls(shifts.weekdays, shifts.starts, shifts.ends, shifts.public_holidays, shifts.end_date)


@dataclass(frozen=True)
class Enclosure:
    line: tuple[tuple[float, float], ...]
    height_m: float


@dataclass(frozen=True)
class Change:
    """The same change is tried here and, if it is chosen, saved as a variant."""

    said: tuple[str, ...] = ()
    """Each part of it, as an instruction."""
    cautions: tuple[str, ...] = ()
    hours: Hours | None = None
    plant: dict[int, Fields] = field(default_factory=dict)
    """New values, by the plant item's id."""
    barriers: tuple[Enclosure, ...] = ()
    needs_room: bool = False
    """It moves a machine back, and no map shows that the site has room for that."""
    crews: dict[int, Fields] = field(default_factory=dict)
    """New values, by the crew's id."""
    moves_along: bool | None = None
    barriers_kept: int | None = None
    """How many of the activity's own barriers stay, if not all."""
    kind: Kind = "together"
    subject: str = ""
    """Tells it from others of its kind, and stays the same while the job changes round it."""

    @property
    def key(self) -> str:
        return f"{self.kind}:{self.subject}" if self.subject else self.kind

    def __add__(self, later: "Change") -> "Change":
        return Change(
            self.said + later.said,
            tuple(dict.fromkeys(self.cautions + later.cautions)),
            later.hours or self.hours,
            {item: self.plant.get(item, {}) | later.plant.get(item, {}) for item in self.plant | later.plant},
            self.barriers + later.barriers,
            self.needs_room or later.needs_room,
            self.crews | later.crews,
            self.moves_along if later.moves_along is None else later.moves_along,
        )


def changed_work(work: Work, change: Change) -> Work:
    shifts = work.shifts
    if hours := change.hours:
        shifts = replace(
            shifts,
            weekdays=hours.weekdays,
            starts=hours.shift_start,
            ends=hours.shift_end,
            public_holidays=hours.works_public_holidays,
            end_date=hours.end_date,
        )
    plant = tuple(_changed_plant(each, change.plant.get(each.id or 0, {})) for each in work.plant)
    crews = tuple(_changed_crew(each, change.crews.get(each.id, {})) for each in work.crews)
    added = tuple(Screen(shapely.LineString(barrier.line), barrier.height_m) for barrier in change.barriers)
    moves_along = work.moves_along if change.moves_along is None else change.moves_along
    barriers = work.barriers[: change.barriers_kept] + added
    return replace(work, shifts=shifts, plant=plant, crews=crews, barriers=barriers, moves_along=moves_along)


def _changed_plant(plant: Plant, new: Fields) -> Plant:
    plant = replace(plant, **{name: value for name, value in new.items() if name in _NOISE_FIELDS})  # type: ignore[arg-type]
    if not (slug := new.get("machine_type")):
        return plant
    entry = LIBRARY.get(str(new.get("library_key")))
    strikes = entry.impact if entry else type_named(str(slug)).impact
    margin_db = maximum_margin_db(strikes)
    return replace(plant, type=str(slug), maximum_margin_db=margin_db, octaves_db=entry.octaves_db if entry else None)


def _changed_crew(crew: Crew, new: Fields) -> Crew:
    hours = {"starts": crew.starts, "ends": crew.ends}
    hours |= {name: time.fromisoformat(str(at)) if at else None for name, at in new.items()}
    return replace(crew, starts=hours["starts"], ends=hours["ends"])


def changed_machine(placed: Placed, change: Change) -> Placed:
    new = change.plant.get(placed.id or 0, {})
    return replace(placed, fields=placed.fields | new, setback_m=float(new.get("setback_m", placed.setback_m) or 0))


def changed_job(machines: tuple[Placed, ...], work: Work, change: Change) -> Job:
    """`work` is already changed. A machine whose replacement has no vibration data stays, to be flagged."""
    pairs = ((placed, changed_machine(placed, change)) for placed in machines)
    return Job(
        work.shifts,
        tuple(new for old, new in pairs if old.machine.source or new.machine.source or new.machine.lacks_data),
    )
