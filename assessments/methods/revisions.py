"""Which of the things in a revised file are things already held."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from assessments.methods.address_spelling import comparable
from assessments.methods.addressing import Shapes, coinciding

SAME_PLACE_M = 1.0
SAME_ROAD_M = 3.0
MOVED_ROAD_M = 30.0

_MOSTLY = 0.8


@dataclass(frozen=True)
class Things:
    names: Sequence[str]
    """Blank where a thing has no name of its own."""
    shapes: Shapes
    """None where it is not on the map."""
    sorts: Sequence[str]
    """Things of different sorts can share a place, as a fence and the wall planned for it do. Blank is any sort."""

    @cached_property
    def keys(self) -> list[str]:
        return list(map(_key, self.names))


def _key(name: str) -> str:
    """What follows an address's comma is kept, as it may be "first floor"."""
    is_address = re.match(r"\d|(flat|unit) ", name, re.IGNORECASE)
    return comparable(name.replace(",", " ")) if is_address else " ".join(name.casefold().split())


def pair_up(given: Things, held: Things, *, one_to_a_place: bool, reach_m: float) -> dict[int, int]:
    """The index in `held` of each given thing that is there, surest pairs first.

    With `one_to_a_place`, a new name in an old place is a renaming, and otherwise another thing.
    A thing that keeps its name can move by up to `reach_m`.
    """
    pairs: dict[int, int] = {}
    taken: set[int] = set()

    def take(candidates: Iterable[tuple[int, int]]) -> None:
        for own, other in candidates:
            if own not in pairs and other not in taken:
                pairs[own] = other
                taken.add(other)

    def same_sort(own: int, other: int) -> bool:
        return given.sorts[own] in ("", held.sorts[other])

    in_place = [*_in_one_place(given.shapes, held.shapes), *_unplaced(given, held)]
    take(pair for pair in in_place if given.keys[pair[0]] == held.keys[pair[1]] and same_sort(*pair))
    take((own, other) for own, other in in_place if given.keys[own] == held.keys[other] != "")
    take(
        (own, other)
        for own, other in in_place
        if same_sort(own, other) and (one_to_a_place or not (given.keys[own] and held.keys[other]))
    )
    left = [own for own in range(len(given.names)) if own not in pairs]
    others = [other for other in range(len(held.names)) if other not in taken]
    take(pair for pair in _by_name(given, left, held, others) if _has_moved(given, held, *pair, reach_m))
    return pairs


def only(shapes: Shapes, kept: np.ndarray) -> Shapes:
    """None in place of the others, so that indexes still hold."""
    return np.where(kept, shapes, np.array(None))


def _in_one_place(shapes: Shapes, others: Shapes) -> list[tuple[int, int]]:
    """Nearest first."""
    areas, other_areas = (only(each, shapely.get_dimensions(each) == 2) for each in (shapes, others))
    plain, other_plain = (only(each, shapely.get_dimensions(each) < 2) for each in (shapes, others))
    own, other = shapely.STRtree(other_plain).query(plain, "dwithin", SAME_PLACE_M)
    alike = np.abs(shapely.bounds(shapes[own]) - shapely.bounds(others[other])).max(axis=1, initial=0) <= SAME_PLACE_M
    pairs = [*zip(own[alike].tolist(), other[alike].tolist(), strict=True), *coinciding(areas, other_areas)]
    own, other = np.array(pairs, dtype=int).reshape(-1, 2).T
    apart = apart_m(shapes[own], others[other])
    is_near = (apart <= SAME_PLACE_M) | shapely.is_geometry(areas[own])
    return [pairs[index] for index in np.argsort(apart, kind="stable") if is_near[index]]


def apart_m(shapes: Shapes, others: Shapes) -> np.ndarray:
    """The furthest that each strays from its other. Copies, which are the usual case, are not measured."""
    differ = ~shapely.equals_exact(shapes, others, 0.002)
    apart = np.zeros(len(shapes))
    apart[differ] = shapely.hausdorff_distance(shapes[differ], others[differ])
    return apart


def _unplaced(given: Things, held: Things) -> Iterator[tuple[int, int]]:
    by_name = defaultdict(list)
    for other in np.flatnonzero(shapely.is_missing(held.shapes))[::-1].tolist():
        by_name[held.keys[other]].append(other)
    for own in np.flatnonzero(shapely.is_missing(given.shapes)).tolist():
        if by_name[given.keys[own]]:
            yield own, by_name[given.keys[own]].pop()


def _by_name(given: Things, left: list[int], held: Things, others: list[int]) -> Iterator[tuple[int, int]]:
    """Pairs whose name no other unpaired thing has."""
    counts = Counter(given.keys[own] for own in left) + Counter(held.keys[other] for other in others)
    named = {held.keys[other]: other for other in others}
    for own in left:
        if (key := given.keys[own]) and key in named and counts[key] == 2:
            yield own, named[key]


def _has_moved(given: Things, held: Things, own: int, other: int, reach_m: float) -> bool:
    shape, before = given.shapes[own], held.shapes[other]
    if shape is None or before is None:
        return True
    if shapely.get_dimensions(shape) == shapely.get_dimensions(before) == 1:
        # The next stretch of the same road only touches it.
        shorter, longer = sorted((shape, before), key=shapely.length)
        return length_along(shorter, [longer], reach_m) >= _MOSTLY * shorter.length
    return shape.distance(before) <= reach_m


def length_along(line: shapely.Geometry, others: Sequence[shapely.Geometry], within_m: float) -> float:
    """How much of a line runs beside any of the others.

    >>> length_along(shapely.LineString([(0, 0), (100, 0)]), [shapely.LineString([(60, 1), (200, 1)])], 3)
    40.0
    """
    return line.intersection(shapely.union_all(shapely.buffer(others, within_m, cap_style="flat"))).length


def drawn_over(lines: Shapes, others: Shapes, within_m: float = SAME_ROAD_M) -> dict[int, float]:
    """For each of `lines` that the others run along, rather than cross or meet, the share of it that they cover."""
    beside = defaultdict(list)
    for own, other in shapely.STRtree(others).query(lines, "dwithin", within_m).T.tolist():
        enough_m = min(10 * within_m, _MOSTLY * min(lines[own].length, others[other].length))
        if length_along(lines[own], [others[other]], within_m) >= enough_m:
            beside[own].append(others[other])
    return {own: length_along(lines[own], along, within_m) / lines[own].length for own, along in beside.items()}
