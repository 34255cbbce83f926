"""One scenario's level at each receiver, and its category."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import shapely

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
    road_type: str
    """Of the road that governs it, whose `criteria` it takes."""
    criteria: Sequence[int]
    level_2014_db: float | None = None
    """With the 2014 corrections, where the result uses the draft."""

    def heard_db(self, with_2014: bool = False) -> float | None:
        return self.level_2014_db if with_2014 else self.level_db

    def category(self, with_2014: bool = False) -> str:
        level_db = self.heard_db(with_2014)
        return "" if level_db is None else nzs6806.category(level_db, self.criteria)


@dataclass(frozen=True, eq=False)
class ScenarioLevels:
    key: int
    name: str
    kind: str
    levels: dict[int, Level]
    roads: Sequence[str] = ()
    """Centre lines, as WKT."""
    busiest_aadt: Mapping[str, int] = field(default_factory=dict)
    """For each kind of road in the project."""

    def level_db(self, receiver: int, with_2014: bool = False) -> float | None:
        return self.levels[receiver].heard_db(with_2014) if receiver in self.levels else None

    def category(self, receiver: int, with_2014: bool = False) -> str:
        return self.levels[receiver].category(with_2014) if receiver in self.levels else ""

    @cached_property
    def ppfs(self) -> list[Level]:
        return [level for level in self.levels.values() if level.assessed]

    @cached_property
    def over_category_a(self) -> list[Level]:
        return [ppf for ppf in self.ppfs if ppf.category() in ("B", "C")]

    @cached_property
    def has_2014(self) -> bool:
        return any(ppf.level_2014_db is not None for ppf in self.ppfs)

    @cached_property
    def lines(self) -> list[shapely.LineString]:
        return list(shapely.from_wkt(list(self.roads)))
