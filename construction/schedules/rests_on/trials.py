"""A job predicted again with one choice undone. Nothing is stored."""

import copy
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self, TypedDict, TypeVar

import numpy as np

from assessments.methods.counting import counted
from assessments.receivers.models import Receiver
from assessments.records.models import Record
from construction.activities.models import Activity
from construction.methods.loud_shifts import worst_excess_db
from construction.methods.prediction.inputs import Receivers
from construction.methods.prediction.levels import predict_levels
from construction.methods.prediction.verdicts import Verdicts, assess
from construction.methods.shifts import occupancy_of
from construction.methods.vibration.findings import counts_in_words
from construction.methods.vibration.soil import Soil
from construction.methods.vibration.sources import Ground
from construction.noise.inputs import work_of
from construction.noise.rows import Row
from construction.plant.models import Crew, PlantItem
from construction.predictions.services import Result, Scene
from construction.vibration import services as vibration
from construction.vibration.inputs import frozen_site

Altered = TypeVar("Altered", bound=Record)
Changes = Mapping[int, Mapping[str, object]]
"""New values, by the record's id."""


def altered(record: Altered, values: Mapping[str, object]) -> Altered:
    """An unsaved copy."""
    changed = copy.copy(record)
    for name, value in values.items():
        setattr(changed, name, value)
    return changed


class Effect(TypedDict, total=False):
    without: str
    changes_answer: bool


class Tally(NamedTuple):
    """A result in brief."""

    over: int
    worst: Row | None

    @property
    def excess_db(self) -> float:
        return excess_at(self.worst) if self.worst else -np.inf

    def against(self, now: Self) -> Effect:
        worse = self.over > now.over or (self.over > 0 and self.excess_db > now.excess_db)
        if not (row := self.worst) or (self.over, self.excess_db) == (now.over, now.excess_db):
            return {"without": "The same."}
        by_average = (row.excess_db or 0) > 0 or not row.over
        level, limit = (row.level_db, row.limit_db) if by_average else (row.lafmax_db, row.lafmax_limit_db)
        figures = f"{row.label}, {level} dB{'' if by_average else ' LAFmax'} against {limit} dB"
        count = f"{counted(self.over, 'is', 'are')} over; the worst" if self.over else "None is over; the closest"
        return {"without": f"{count} is {figures}.", "changes_answer": worse}


def excess_at(row: Row) -> float:
    """Of the average or the maximum, whichever is greater. Minus infinity where it is not judged."""
    return max((each for each in (row.excess_db, row.lafmax_excess_db) if each is not None), default=-np.inf)


@dataclass(frozen=True)
class Trials:
    result: Result
    scene: Scene

    @property
    def activity(self) -> Activity:
        return self.result.activity

    @cached_property
    def items(self) -> list[PlantItem]:
        return list(self.activity.plant.active().select_related("haul_route", "measured_plant", "crew"))

    @cached_property
    def crews(self) -> list[Crew]:
        return list(self.activity.crews.active())

    @cached_property
    def now(self) -> Tally:
        rows = self.result.rows(limit=1)
        return Tally(self.result.over, rows[0] if rows and rows[0].excess_db is not None else None)

    def with_plant(
        self, items: Iterable[PlantItem], activity: Activity | None = None, crews: Changes | None = None
    ) -> Effect:
        gangs = [altered(crew, (crews or {}).get(crew.pk, {})) for crew in self.crews]
        work = work_of(activity or self.activity, items, gangs)
        if not work.plant:
            return {}
        outcome = self.scene.assess(work)
        worst = int(outcome.worst_first[0])
        row = Row.of(self.scene.snapshot.site.receivers, worst, outcome.at[worst], work)
        return Tally(int(outcome.over.sum()), None if row.excess_db is None else row).against(self.now)

    def with_changes(self, changes: Changes, activity: Activity | None = None, crews: Changes | None = None) -> Effect:
        return self.with_plant([altered(item, changes.get(item.pk, {})) for item in self.items], activity, crews)

    def rows_at(self, states: Sequence[Receiver]) -> list[Row]:
        """The result at receivers as they once were, or might be."""
        if not states:
            return []
        site = replace(self.scene.snapshot.site_for(self.activity.pk), receivers=_as_arrays(states))
        programme = [(work, predict_levels(site, work)) for work, _ in self.scene.programme]
        outcome = assess(site, self.result.work, programme)
        return [Row.of(site.receivers, at, outcome.at[at], self.result.work) for at in range(len(states))]

    def with_rows(self, rows: Sequence[Row], in_place_of: Iterable[int]) -> Tally:
        outcome: Verdicts = self.result.outcome
        kept = ~np.isin(self.result.results.site.receivers.ids, list(in_place_of))
        order = outcome.worst_first[(kept & ~np.isnan(worst_excess_db(outcome)))[outcome.worst_first]]
        judged = [row for row in (*rows, *self.result.rows_at(order[:1])) if row.excess_db is not None]
        worst = max(judged, key=lambda row: (row.over, excess_at(row) if row.over else row.excess_db), default=None)
        return Tally(int(outcome.over[kept].sum()) + sum(row.over for row in rows), worst)

    def shaking(self, items: Iterable[PlantItem] | None = None, *, on_unknown_ground: bool = False) -> Effect:
        site = frozen_site(self.activity.project, Receiver.objects.active_in(self.activity.project)).site()
        if on_unknown_ground:
            unknown = Ground(Soil(), site.rules.ground.fwd, site.rules.ground.exceedance_pct)
            site = replace(site, rules=replace(site.rules, ground=unknown))
        if not (outcome := vibration.try_out(site, self.activity, items)):
            return {}
        then, now = outcome.findings, self.result.vibration or {"over": 0, "over_b": 0}
        if (then.over, then.over_b) == (now["over"], now["over_b"]):
            return {"without": "The same number are over the vibration limits."}
        said = counts_in_words(then.over, then.over_b)
        return {"without": said, "changes_answer": then.over > now["over"] or then.over_b > now["over_b"]}


def _as_arrays(states: Sequence[Receiver]) -> Receivers:
    def hours(state: Receiver) -> list[str]:
        return [moment.isoformat() if moment else "" for moment in (state.occupied_from, state.occupied_to)]

    return Receivers.at(
        np.array([(state.x, state.y) for state in states], dtype=float),
        ids=[state.pk for state in states],
        labels=[state.label for state in states],
        distance_m=[state.distance_m for state in states],
        residential=[state.criteria_use == "residential" for state in states],
        floors=[state.floors for state in states],
        height_m=[state.height_m for state in states],
        occupancy=[occupancy_of(state.occupied_days, *hours(state)) for state in states],
    )
