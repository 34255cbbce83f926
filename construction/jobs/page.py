"""What the page shows of a job, whole or after a change. Nothing here calculates or saves."""

from dataclasses import dataclass, field
from functools import cached_property

import shapely
from django.utils.text import capfirst

from assessments.maps.layers import Map
from assessments.methods import shapes
from assessments.methods.counting import counted
from assessments.methods.wording import days, listed
from assessments.open_data import services as open_data
from assessments.projects.models import Project
from assessments.receivers.changes import to_confirm
from assessments.receivers.models import Receiver
from assessments.runs.models import Run
from assessments.site.models import USE_CHOICES, WorkArea
from construction.activities import wording
from construction.activities.models import Activity
from construction.activities.selectors import programme
from construction.advice import commitments
from construction.advice.commitments import Offer
from construction.jobs.answer import (
    Answer,
    Group,
    answer_for,
    holiday_warnings,
    level_in_words,
    loud_dates_in_words,
    still_needed,
)
from construction.jobs.crews import CrewRow, rows
from construction.jobs.details import UNNAMED_PLACE, Details, is_long
from construction.jobs.maps import job_map
from construction.jobs.surroundings import fetch_for, has_buildings
from construction.methods.neighbours import Effect
from construction.methods.responses import Response
from construction.plant.models import STATUSES
from construction.predictions.services import Result

MOST_ADDRESSES = 40
_MOST_JOBS, _MOST_AREAS = 6, 50
_FETCHED_ROUND_M = 90


@dataclass(frozen=True)
class Address:
    effect: Effect
    level: str
    loud_dates: str


@dataclass(frozen=True)
class JobPage:
    project: Project
    activity: Activity | None
    with_backdrop: bool = False
    problems: dict[str, list[str]] = field(default_factory=dict)
    marked: shapely.Geometry | None = None
    """A place that has been marked, before there is a job to keep it."""
    predicted: Result | None = None
    """If it has just been brought up to date, which saves checking that again."""

    uses = USE_CHOICES
    statuses = STATUSES

    @cached_property
    def place(self) -> shapely.Geometry | None:
        return self.activity.work_area.shape if self.activity and self.activity.work_area else self.marked

    @cached_property
    def fetch(self) -> Run | None:
        return fetch_for(self.project, self.place)

    @property
    def is_fetching(self) -> bool:
        return self.fetch is not None and self.fetch.is_active

    @property
    def can_fetch(self) -> bool:
        if self.place is None or self.is_fetching or not open_data.is_on():
            return False
        return not open_data.fetched_area(self.project).covers(self.place.buffer(_FETCHED_ROUND_M))

    @cached_property
    def needed(self) -> str:
        needed = still_needed(self.activity)
        if self.activity is None and self.marked is not None:
            needed = needed[1:]
        return "wait for the buildings" if self.is_fetching else listed(needed)

    @cached_property
    def answer(self) -> Answer | None:
        if self.activity is None or self.needed:
            return None
        return Answer(self.activity, self.predicted) if self.predicted else answer_for(self.activity)

    @cached_property
    def is_behind(self) -> bool:
        """Whether something was changed elsewhere, so that the answer has yet to follow."""
        if self.needed or self.predicted:
            return False
        return self.answer is None or bool(self.answer.result.stale_reason)

    @property
    def map(self) -> Map:
        return job_map(self.project, self.activity, self.answer, self.with_backdrop)

    @cached_property
    def has_buildings(self) -> bool:
        return has_buildings(self.project)

    @property
    def is_line(self) -> bool:
        return self.activity is not None and (self.activity.moves_along or is_long(self.activity.work_area))

    @cached_property
    def where(self) -> str:
        if self.activity is None:
            return ""
        said = []
        if area := self.activity.work_area:
            shape = area.shape
            size = f"{shape.area:,.0f} m² area" if shape.area else f"{shape.length:,.0f} m stretch"
            said += [] if area.name == UNNAMED_PLACE else [area.name]
            said += [] if " m)" in area.name else [size if shape.length else "one spot"]
            said += ["moving along"] if self.activity.moves_along else []
        if nearest_m := Details.of(self.activity).nearest_m:
            said.append(f"{nearest_m:g} m from the nearest home")
        return capfirst(", ".join(said))

    @cached_property
    def when(self) -> str:
        if self.activity is None:
            return ""
        shifts = self.activity.shifts()
        dates = shifts.dates() or [shifts.start_date]
        hours = wording.hours(shifts.starts, shifts.ends).removesuffix(" the next day")
        return f"{counted(len(dates), 'night' if shifts.at_night else 'day')}, {days(dates[0], dates[-1])}, {hours}"

    @cached_property
    def crews(self) -> list[CrewRow]:
        return rows(self.activity, self.crew_levels) if self.activity else []

    @cached_property
    def crew_levels(self) -> dict[int | None, int]:
        worst = self.answer.worst if self.answer and not self.is_behind else None
        return self.answer.crew_levels_at(worst.receiver_id) if self.answer and worst else {}

    @property
    def plant(self) -> str:
        machines = sum(item.quantity for row in self.crews for item in row.items if item.is_working)
        in_crews = f" in {counted(len(self.taking_turns), 'crew')}" if self.taking_turns else ""
        together = any(row.crew and row.crew.alongside for row in self.taking_turns)
        turns = "" if len(self.taking_turns) < 2 else ", some at once" if together else ", taking turns"
        return f"{counted(machines, 'machine')}{in_crews}{turns}" if self.crews else ""

    @property
    def taking_turns(self) -> list[CrewRow]:
        """The crews that could be marked as working at once."""
        return [row for row in self.crews if row.crew and not row.crew.with_every_crew]

    @property
    def worst(self) -> str:
        return level_in_words(self.answer.worst) if self.answer and self.answer.worst else ""

    @property
    def holidays(self) -> list[str]:
        return holiday_warnings(self.activity) if self.activity else []

    @property
    def groups(self) -> list[tuple[Group, list[Address]]]:
        groups = self.answer.groups if self.answer else []
        return [(group, [self._address(each) for each in group.effects[:MOST_ADDRESSES]]) for group in groups]

    def address_of(self, receiver_id: int) -> Address | None:
        effects = self.answer.effects if self.answer and not self.is_behind else []
        return next((self._address(each) for each in effects if each.receiver_id == receiver_id), None)

    def _address(self, effect: Effect) -> Address:
        return Address(effect, level_in_words(effect), loud_dates_in_words(effect, self._shift_count))

    @cached_property
    def _shift_count(self) -> int:
        return len(self.activity.shifts().dates()) if self.activity else 0

    @cached_property
    def very_large(self) -> list[str]:
        """The ids of buildings that are to get a letter or more as homes, and are too large to be sure of."""
        doubtful = set(to_confirm(self.project).filter(doubt=Receiver.Doubt.LARGE).values_list("pk", flat=True))
        effects = self.answer.effects if self.answer else []
        return [
            str(each.receiver_id)
            for each in effects
            if each.receiver_id in doubtful and each.response >= Response.LETTER
        ]

    @cached_property
    def offers(self) -> list[Offer] | None:
        """None if they have yet to be worked out for the job as it stands."""
        return commitments.stored_offers(self.activity) if self.activity and self.answer else None

    @property
    def other_jobs(self) -> list[Activity]:
        others = programme(self.project).exclude(pk=self.activity.pk if self.activity else 0)
        return list(others.order_by("-start_date", "-pk")[:_MOST_JOBS])

    @property
    def mapped_areas(self) -> list[tuple[str, str]]:
        """The name and coordinates of each work area that the job could take."""
        areas = WorkArea.objects.active_in(self.project).order_by("-pk")
        others = areas.exclude(pk=self.activity.work_area_id or 0) if self.activity else areas
        return [
            (area.name, shapes.to_text(shape))
            for area in others[:_MOST_AREAS]
            if (shape := area.shape).geom_type in shapes.KINDS
        ]
