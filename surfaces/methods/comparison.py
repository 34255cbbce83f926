"""Scenarios side by side, judged against NZS 6806."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean
from typing import NamedTuple

import shapely

from assessments.methods.decibels import whole_db
from surfaces.methods import nzs6806
from surfaces.methods.applicability import AlteredRoadTest, Applicability, altered_road_test
from surfaces.methods.levels import Level, ScenarioLevels


class Cell(NamedTuple):
    level_db: float | None
    category: str
    change_db: int | None
    """From the base scenario, to the whole decibel."""
    exact_change_db: float | None
    """The same to a tenth. Both come from unrounded levels."""


@dataclass(frozen=True)
class Cluster:
    """What one mitigation option gives a group of PPFs that do-minimum leaves over Category A."""

    option: str
    labels: list[str]
    reduction_db: float
    needed_db: int
    effective: bool
    marginal: bool


@dataclass(frozen=True)
class Comparison:
    scenarios: Sequence[ScenarioLevels]
    base: ScenarioLevels

    @cached_property
    def ppfs(self) -> list[Level]:
        """Every PPF that any of the scenarios assesses, so that all count the same ones. The loudest come first."""
        found = {ppf.id: ppf for scenario in self.scenarios for ppf in scenario.ppfs}
        return sorted(found.values(), key=lambda ppf: -max(each.level_db(ppf.id) or 0 for each in self.scenarios))

    def cell(self, scenario: ScenarioLevels, receiver: int) -> Cell:
        level, before = scenario.level_db(receiver), self.base.level_db(receiver)
        if level is None or before is None or scenario is self.base:
            return Cell(level, scenario.category(receiver), None, None)
        return Cell(level, scenario.category(receiver), whole_db(level - before), nzs6806.change_db(before, level))

    def counts(self, scenario: ScenarioLevels, with_2014: bool = False) -> dict[str, int]:
        found = Counter(scenario.category(ppf.id, with_2014) or "none" for ppf in self.ppfs)
        return {category: found[category] for category in ("A", "B", "C", "none")}

    def changes_db(self, scenario: ScenarioLevels) -> list[float]:
        """From the base, at each PPF that has a result in both."""
        changes = (self.cell(scenario, ppf.id).exact_change_db for ppf in self.ppfs)
        return [change for change in changes if change is not None]

    def of_kind(self, kind: str) -> list[ScenarioLevels]:
        """Scenarios of one kind, with the base first."""
        return sorted((each for each in self.scenarios if each.kind == kind), key=lambda each: each is not self.base)

    @cached_property
    def altered_road_tests(self) -> list[AlteredRoadTest]:
        """Each do-minimum scenario against do-nothing."""
        return [
            altered_road_test(before, after)
            for before in self.of_kind("do-nothing")[:1]
            for after in self.of_kind("do-minimum")
        ]

    @cached_property
    def applicability(self) -> list[Applicability]:
        nothing = next(iter(self.of_kind("do-nothing")), None)
        return [Applicability(minimum, nothing) for minimum in self.of_kind("do-minimum")]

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


def _apart_m(one: ScenarioLevels, other: ScenarioLevels) -> int:
    routes = [shapely.MultiLineString(scenario.lines) for scenario in (one, other)]
    return round(shapely.hausdorff_distance(*routes)) if one.roads and other.roads else 0


def _clusters(minimum: ScenarioLevels, option: ScenarioLevels) -> list[Cluster]:
    """Those that the option does something for: a wall at one end of town is not meant to help the other."""
    over = [
        (ppf, ppf.level_db - after)
        for ppf in minimum.over_category_a
        if ppf.level_db is not None and (after := option.level_db(ppf.id)) is not None
    ]
    found = []
    for members in nzs6806.clusters([(ppf.x, ppf.y) for ppf, _ in over], minimum.lines):
        reductions, needed_db = [over[index][1] for index in members], nzs6806.needed_reduction_db(len(members))
        if whole_db(max(reductions)) < 1:
            continue
        found.append(
            Cluster(
                option=option.name,
                labels=[over[index][0].label for index in members],
                reduction_db=fmean(reductions),
                needed_db=needed_db,
                effective=nzs6806.mitigation_is_effective(reductions),
                marginal=nzs6806.is_marginal(fmean(reductions), needed_db),
            )
        )
    return found
