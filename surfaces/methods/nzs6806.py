"""NZS 6806's criteria for new and altered roads. Levels are free-field LAeq(24h), judged to the whole decibel.

The standard's own text was not available, so every rule here but the criteria themselves is unchecked.
"""

import math
from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

import numpy as np
import shapely

from assessments.methods.decibels import whole_db
from surfaces.methods import road_ends

LOWEST_AADT = 2_000
BUSY_NEW_ROAD_AADT = 75_000
INDOOR_DB = 40
ASSESSMENT_DISTANCES_M = {"urban": 100, "rural": 200}
ALTERED_ROAD_TESTS = ((64, 3), (68, 1))
"""Pairs of the do-minimum level and its rise above do-nothing, either of which makes a road "altered"."""
MARGINAL_DB = 0.5
SINGLE_BUILDING_DB = 5
CLUSTER_DB = 3
CLUSTER_SPACING_M = 100
_PAST_THE_END_M = max(ASSESSMENT_DISTANCES_M.values()) + CLUSTER_SPACING_M
FACADE_DB = 2.5
VALIDATION_DB = 2


class Criteria(NamedTuple):
    a_db: int
    b_db: int


def criteria(road_type: str, aadt: float) -> Criteria:
    """The highest levels in Categories A and B, for a "new" or an "altered" road.

    >>> tuple(criteria("new", 75_000)), tuple(criteria("new", 75_001)), tuple(criteria("altered", 5_000))
    ((57, 64), (64, 67), (64, 67))
    """
    return Criteria(57, 64) if road_type == "new" and aadt <= BUSY_NEW_ROAD_AADT else Criteria(64, 67)


def category(level_db: float, limits: Sequence[int]) -> str:
    """A, B, or else C, where the indoor criterion applies instead.

    >>> [category(level, (64, 67)) for level in (64.4, 64.5, 67.4, 67.5)]
    ['A', 'B', 'B', 'C']
    """
    level = whole_db(level_db)
    return "A" if level <= limits[0] else "B" if level <= limits[1] else "C"


def change_db(before_db: float, after_db: float) -> float:
    """A change is taken from unrounded levels, to a tenth of a decibel.

    >>> change_db(76.48, 76.52), change_db(61.4, 64.35)
    (0.0, 3.0)
    """
    return math.floor((after_db - before_db) * 10 + 0.5 + 1e-9) / 10


class Rise(NamedTuple):
    """The altered-road test at one PPF."""

    change_db: float
    needed_db: int | None
    """The rise that would make the road altered at this level, or None where no rise would."""

    @property
    def met(self) -> bool:
        return self.needed_db is not None and self.change_db >= self.needed_db

    @property
    def marginal(self) -> bool:
        return self.needed_db is not None and is_marginal(self.change_db, self.needed_db)


def is_marginal(change: float, threshold_db: float) -> bool:
    return round(abs(change - threshold_db), 1) <= MARGINAL_DB


def rise(do_nothing_db: float, do_minimum_db: float) -> Rise:
    """
    >>> [rise(*levels).met for levels in [(61, 64), (62, 64), (67, 68), (59, 63), (76.48, 76.52)]]
    [True, False, True, False, False]
    >>> [rise(70, after).marginal for after in (70.4, 70.5, 71.5, 71.6)]
    [False, True, True, False]
    """
    needed = (rise_db for level_db, rise_db in ALTERED_ROAD_TESTS if whole_db(do_minimum_db) >= level_db)
    return Rise(change_db(do_nothing_db, do_minimum_db), min(needed, default=None))


def assessment_distance_m(setting: str) -> int:
    """How far from the edge of the road PPFs are assessed. An unknown setting takes the longer distance."""
    return ASSESSMENT_DISTANCES_M.get(setting, max(ASSESSMENT_DISTANCES_M.values()))


def needed_reduction_db(buildings: int) -> int:
    return SINGLE_BUILDING_DB if buildings == 1 else CLUSTER_DB


def mitigation_is_effective(reductions_db: Sequence[float]) -> bool:
    """Whether mitigation gives 5 dB at a lone building, or 3 dB on average over a cluster.

    >>> [mitigation_is_effective(gains) for gains in ([4], [4, 2], [4, 1.2], [])]
    [False, True, False, False]
    """
    return len(reductions_db) > 0 and change_db(0, fmean(reductions_db)) >= needed_reduction_db(len(reductions_db))


def building_reduction_db(level_db: float) -> int:
    """What a Category C building must take off the free-field level outside, to be at 40 dB inside.

    >>> building_reduction_db(67.5), building_reduction_db(74.4)
    (28, 34)
    """
    return whole_db(level_db) - INDOOR_DB


def dividers(roads: Sequence[shapely.LineString]) -> list[shapely.LineString]:
    """The roads, carried straight on past their ends so that the two sides do not join round them."""
    return [*roads, *(end.onward(_PAST_THE_END_M) for end in road_ends.free_ends(roads))]


def clusters(points: Sequence[Sequence[float]], roads: Sequence[shapely.LineString] = ()) -> list[list[int]]:
    """The indexes of `points`, grouped where each is within 100 m of another on the same side of the roads.

    >>> clusters([(0, 20), (90, 20), (180, 20), (400, 20), (0, -20)], [shapely.LineString([(-50, 0), (500, 0)])])
    [[0, 1, 2], [3], [4]]
    """
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components
    from scipy.spatial import KDTree

    if not len(points):
        return []
    xy = np.asarray(points, dtype=float)
    pairs = KDTree(xy).query_pairs(CLUSTER_SPACING_M, output_type="ndarray")
    if len(pairs) and len(roads):
        across = shapely.STRtree(shapely.linestrings(xy[pairs])).query(dividers(roads), predicate="intersects")[1]
        pairs = np.delete(pairs, across, axis=0)
    links = coo_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(len(xy), len(xy)))
    groups: dict[int, list[int]] = {}
    for index, group in enumerate(connected_components(links, directed=False)[1]):
        groups.setdefault(group, []).append(index)
    return list(groups.values())


def free_field_db(measured_db: float, at_facade: bool) -> float:
    """A measurement made comparable with a prediction: one taken 1 m from a wall includes its reflection."""
    return measured_db - FACADE_DB if at_facade else measured_db


def agrees(predicted_db: float, measured_db: float) -> bool:
    """Whether a prediction is within 2 dB of a free-field measurement, to the tenth that meters show.

    >>> agrees(66.0, 64.0), agrees(66.1, 64.0), agrees(61.9, 64.0)
    (True, False, False)
    """
    return round(abs(predicted_db - measured_db), 1) <= VALIDATION_DB
