"""Scenarios side by side, judged against NZS 6806."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from statistics import fmean
from typing import Any, NamedTuple

import shapely

from assessments.methods.decibels import whole_db
from surfaces.methods import nzs6806


class Level(NamedTuple):
    """One receiver's result in one scenario, at its most exposed façade and floor."""

    id: int
    label: str
    is_ppf: bool
    x: float
    y: float
    distance_m: float
    assessed: bool
    """Whether it is a PPF within the standard's distance of the road."""
    level_db: float | None
    floor: int
    flags: int


@dataclass(frozen=True, eq=False)
class Outcome:
    """One scenario's results."""

    key: int
    name: str
    kind: str
    criteria: Sequence[int]
    levels: dict[int, Level]
    roads: Sequence[str] = ()
    """Centre lines, as WKT."""

    def level_db(self, receiver: int) -> float | None:
        return self.levels[receiver].level_db if receiver in self.levels else None

    @cached_property
    def shown_db(self) -> dict[int, int]:
        """The whole decibels at each receiver that has a result."""
        return {id_: whole_db(level.level_db) for id_, level in self.levels.items() if level.level_db is not None}

    def category(self, receiver: int) -> str:
        level = self.level_db(receiver)
        return "" if level is None else nzs6806.category(level, self.criteria)


class Cell(NamedTuple):
    level_db: float | None
    category: str
    change_db: int | None
    """From the base scenario, between the whole decibels that are shown."""


@dataclass(frozen=True)
class Cluster:
    """What one mitigation option gives a group of PPFs that do-minimum leaves over Category A."""

    option: str
    labels: list[str]
    reduction_db: float
    needed_db: int
    effective: bool


@dataclass(frozen=True)
class AlteredRoadTest:
    do_nothing: str
    do_minimum: str
    triggers: list[dict[str, Any]] = field(default_factory=list)

    @property
    def altered(self) -> bool:
        return bool(self.triggers)


@dataclass(frozen=True)
class Comparison:
    outcomes: Sequence[Outcome]
    base: Outcome

    @cached_property
    def ppfs(self) -> list[Level]:
        """Every PPF that any of the scenarios assesses, so that all count the same ones. The loudest come first."""
        found = {id_: level for outcome in self.outcomes for id_, level in outcome.levels.items() if level.assessed}
        return sorted(found.values(), key=lambda ppf: -max(o.level_db(ppf.id) or 0 for o in self.outcomes))

    def cell(self, outcome: Outcome, receiver: int) -> Cell:
        level, before = outcome.level_db(receiver), self.base.level_db(receiver)
        if level is None or before is None or outcome is self.base:
            return Cell(level, outcome.category(receiver), None)
        return Cell(level, outcome.category(receiver), whole_db(level) - whole_db(before))

    def counts(self, outcome: Outcome) -> dict[str, int]:
        counts = dict.fromkeys(("A", "B", "C", "none"), 0)
        for level, count in Counter(outcome.shown_db.get(ppf.id) for ppf in self.ppfs).items():
            counts["none" if level is None else nzs6806.category(level, outcome.criteria)] += count
        return counts

    def changes_db(self, outcome: Outcome) -> list[int]:
        """From the base, at each PPF that has a result in both."""
        now, before = outcome.shown_db, self.base.shown_db
        return [now[ppf.id] - before[ppf.id] for ppf in self.ppfs if ppf.id in now and ppf.id in before]

    def of_kind(self, kind: str) -> list[Outcome]:
        """Scenarios of one kind, with the base first."""
        return sorted((o for o in self.outcomes if o.kind == kind), key=lambda o: o is not self.base)

    @cached_property
    def altered_road_tests(self) -> list[AlteredRoadTest]:
        """Each do-minimum scenario against do-nothing."""
        return [
            AlteredRoadTest(before.name, after.name, self._triggers(before, after))
            for before in self.of_kind("do-nothing")[:1]
            for after in self.of_kind("do-minimum")
        ]

    def _triggers(self, before: Outcome, after: Outcome) -> list[dict[str, Any]]:
        pairs = [
            (ppf, before.level_db(ppf.id), after.level_db(ppf.id)) for ppf in after.levels.values() if ppf.assessed
        ]
        return [
            {"id": ppf.id, "label": ppf.label, "do_nothing_db": old, "do_minimum_db": new}
            for ppf, old, new in pairs
            if new is not None and nzs6806.rise(old or 0, new).met
        ]

    @cached_property
    def clusters(self) -> list[Cluster]:
        """Each mitigation option against the do-minimum scenario that follows the most similar route."""
        if not (minimums := self.of_kind("do-minimum")):
            return []
        return [
            cluster
            for option in self.of_kind("mitigation")
            for cluster in _clusters(min(minimums, key=lambda other: _apart_m(option, other)), option)
        ]


def _apart_m(one: Outcome, other: Outcome) -> int:
    routes = [shapely.MultiLineString(list(shapely.from_wkt(list(outcome.roads)))) for outcome in (one, other)]
    return round(shapely.hausdorff_distance(*routes)) if one.roads and other.roads else 0


def _clusters(minimum: Outcome, option: Outcome) -> list[Cluster]:
    """Those that the option does something for: a wall at one end of town is not meant to help the other."""
    over = [
        (ppf, ppf.level_db - after)
        for ppf in minimum.levels.values()
        if ppf.assessed and ppf.level_db is not None and minimum.category(ppf.id) != "A"
        if (after := option.level_db(ppf.id)) is not None
    ]
    found = []
    for members in nzs6806.clusters([(ppf.x, ppf.y) for ppf, _ in over], shapely.from_wkt(list(minimum.roads))):
        reductions = [over[index][1] for index in members]
        if whole_db(max(reductions)) < 1:
            continue
        found.append(
            Cluster(
                option=option.name,
                labels=[over[index][0].label for index in members],
                reduction_db=fmean(reductions),
                needed_db=nzs6806.needed_reduction_db(len(members)),
                effective=nzs6806.mitigation_is_effective(reductions),
            )
        )
    return found
