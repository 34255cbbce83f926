"""A job's crews and machines, as the page lists and changes them."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, time, timedelta

from django.db import transaction

from assessments.methods.wording import clock
from construction.activities.models import Activity
from construction.methods.shifts import Shifts, span_on
from construction.plant import services as plant
from construction.plant.models import Crew, PlantItem

_STEP = timedelta(minutes=30)


@dataclass(frozen=True)
class CrewRow:
    crew: Crew | None
    """None for the plant that is in no crew."""
    items: list[PlantItem]
    shifts: Shifts
    level_db: int | None = None

    @property
    def name(self) -> str:
        return self.crew.name if self.crew else "Plant in no crew"

    @property
    def when(self) -> str:
        if self.crew is None:
            return "all at once"
        if self.crew.with_every_crew:
            return "with every crew"
        starts, ends = self.crew.starts, self.crew.ends
        return " ".join(f"{word} {clock(at)}" for word, at in (("from", starts), ("until", ends)) if at is not None)

    @property
    def times(self) -> list[tuple[time, str]]:
        """Those that the crew can start or stop at."""
        start, end = _span(self.shifts)
        first = start.replace(minute=0, second=0)
        moments = [first + _STEP * step for step in range(1, 50)]
        own = [moment_in(self.shifts, at) for at in (self.crew.starts, self.crew.ends) if at] if self.crew else []
        return [(at.time(), clock(at.time())) for at in sorted({*own, *(at for at in moments if start < at < end)})]


def _span(shifts: Shifts) -> tuple[datetime, datetime]:
    return span_on(shifts.start_date, shifts.starts, shifts.ends)


def moment_in(shifts: Shifts, at: time) -> datetime:
    """When the clock next shows that time, after the first shift starts."""
    return span_on(shifts.start_date, shifts.starts, at)[1]


def rows(activity: Activity, levels_db: Mapping[int | None, int]) -> list[CrewRow]:
    """Those that have machines. `levels_db` is by the crew's id."""
    items, shifts = list(activity.plant.active().select_related("haul_route")), activity.shifts()
    crews: list[Crew | None] = [*activity.crews.active().order_by("with_every_crew", "pk"), None]
    return [
        CrewRow(crew, own, shifts, levels_db.get(pk))
        for crew in crews
        for pk in [crew.pk if crew else None]
        if (own := [item for item in items if item.crew_id == pk])
    ]


@transaction.atomic
def change(record: Crew | PlantItem, values: Mapping[str, object]) -> None:
    record.check_editable()
    for name, value in values.items():
        setattr(record, name, value)
    plant.check(record)
    record.save()


@transaction.atomic
def remove(crew: Crew) -> None:
    for item in crew.plant.active():
        item.archive()
    crew.archive()


def keep_within_shift(activity: Activity) -> None:
    """A crew whose hours no longer fit the shift works all of it, so that it is never left out unnoticed."""
    shifts = activity.shifts()
    start, end = _span(shifts)
    for crew in activity.crews.active().exclude(starts=None, ends=None):
        starts = start if crew.starts in (None, shifts.starts) else moment_in(shifts, crew.starts)
        ends = end if crew.ends is None else moment_in(shifts, crew.ends)
        if not starts < ends <= end:
            crew.starts = crew.ends = None
            crew.save()
