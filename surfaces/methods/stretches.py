"""Cuts a scenario's road sections into short stretches, and joins them up again."""

import itertools
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.ops import substring

from surfaces.methods.snapshot import RoadRow

_TOUCHING_M = 2.0


@dataclass(frozen=True)
class Stretch:
    section: int
    """Its place in the scenario's list of road sections."""
    start_m: float
    end_m: float
    """Both measured along that section, in the direction that it was drawn."""
    road: int
    """Stretches with the same number join end to end, in the order given."""

    @property
    def length_m(self) -> float:
        return self.end_m - self.start_m


def cut(roads: list[RoadRow], about_m: float) -> list[Stretch]:
    """Equal stretches of each section, as near to `about_m` long as fits, in order along each continuous road."""
    lines = [shapely.LineString(road["line"]) for road in roads]
    stretches = []
    for number, chain in enumerate(_chains(lines)):
        for section, backwards in chain:
            edges = np.linspace(0, lines[section].length, max(1, round(lines[section].length / about_m)) + 1).tolist()
            own = [Stretch(section, start, end, number) for start, end in itertools.pairwise(edges)]
            stretches += own[::-1] if backwards else own
    return stretches


def part_of(road: RoadRow, start_m: float, end_m: float) -> RoadRow:
    """The section with its line cut short."""
    return road | {
        "line": shapely.get_coordinates(substring(shapely.LineString(road["line"]), start_m, end_m)).tolist()
    }


def longest_line(roads: list[RoadRow]) -> list[list[float]]:
    """The longest continuous road, running the way that its earliest section was drawn."""
    lines = [shapely.LineString(road["line"]) for road in roads]
    chain = max(_chains(lines), key=lambda chain: sum(lines[section].length for section, _ in chain))
    points = [point for section, backwards in chain for point in roads[section]["line"][:: -1 if backwards else 1]]
    return points[::-1] if min(chain)[1] else points


def _chains(lines: list[shapely.LineString]) -> list[list[tuple[int, bool]]]:
    """Sections that follow on, each with whether it was drawn the other way. A junction ends a chain."""
    ends = [shapely.get_point(line, end) for line in lines for end in (0, -1)]
    touching = shapely.STRtree(ends).query(ends, predicate="dwithin", distance=_TOUCHING_M).T.tolist()
    pairs = [(one, other) for one, other in touching if one // 2 != other // 2]
    meetings = np.bincount([one for one, _ in pairs], minlength=len(ends))
    partner = {one: other for one, other in pairs if meetings[one] == meetings[other] == 1}
    chains, seen = [], set()
    # Loose ends come first, so that only a ring is entered part-way round.
    for first in sorted(range(len(ends)), key=lambda end: end in partner):
        chain, entry = [], first
        while entry is not None and entry // 2 not in seen:
            seen.add(entry // 2)
            chain.append((entry // 2, entry % 2 == 1))
            entry = partner.get(entry ^ 1)  # type: ignore[assignment]
        chains.append(chain)
    return [chain for chain in chains if chain]
