"""What the page shows of a job, whole or after a change. Nothing here calculates or saves."""

from dataclasses import dataclass, field
from functools import cached_property

from assessments.maps.layers import Map
from assessments.methods import shapes
from assessments.methods.counting import counted
from assessments.methods.wording import days, listed
from assessments.projects.models import Project
from assessments.site.models import WorkArea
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
from construction.jobs.details import Details, is_line
from construction.jobs.maps import job_map
from construction.jobs.surroundings import has_buildings

MOST_ADDRESSES = 40
_MOST_JOBS, _MOST_AREAS = 6, 50


@dataclass(frozen=True)
class Address:
    receiver_id: int
    label: str
    said: str


@dataclass(frozen=True)
class JobPage:
    project: Project
    activity: Activity | None
    with_backdrop: bool = False
    problems: dict[str, list[str]] = field(default_factory=dict)

    @cached_property
    def needed(self) -> str:
        return listed(still_needed(self.activity))

    @cached_property
    def answer(self) -> Answer | None:
        return answer_for(self.activity) if self.activity and not self.needed else None

    @cached_property
    def is_behind(self) -> bool:
        """Whether something was changed elsewhere, so that the answer has yet to follow."""
        return not self.needed and (self.answer is None or self.answer.result.stale)

    @property
    def has_problems(self) -> bool:
        return any(self.problems.values())

    @property
    def map(self) -> Map:
        return job_map(self.project, self.activity, self.answer, self.with_backdrop)

    @cached_property
    def has_buildings(self) -> bool:
        return has_buildings(self.project)

    @property
    def is_line(self) -> bool:
        return self.activity is not None and is_line(self.activity.work_area)

    @cached_property
    def where(self) -> str:
        if self.activity is None:
            return ""
        said = []
        if area := self.activity.work_area:
            shape = area.shape
            size = f"{shape.area:,.0f} m² area" if shape.area else f"{shape.length:,.0f} m stretch"
            said.append(size if shape.length else "One spot")
            said += ["moving along"] if self.activity.moves_along else []
        if nearest_m := Details.of(self.activity).nearest_m:
            said.append(f"{nearest_m:g} m from the nearest home")
        return ", ".join(said)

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
        return rows(self.activity, self.answer) if self.activity else []

    @property
    def plant(self) -> str:
        machines = sum(item.quantity for row in self.crews for item in row.items)
        named = sum(row.crew is not None for row in self.crews)
        in_crews = f" in {counted(named, 'crew')}" if named else ""
        return f"{counted(machines, 'machine')}{in_crews}" if machines else ""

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
        if self.answer is None:
            return []
        shifts = len(self.answer.activity.shifts().dates())
        return [
            (
                group,
                [
                    Address(
                        each.receiver_id,
                        each.label,
                        ". ".join(filter(None, [level_in_words(each), loud_dates_in_words(each, shifts)])),
                    )
                    for each in group.effects[:MOST_ADDRESSES]
                ],
            )
            for group in self.answer.groups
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
