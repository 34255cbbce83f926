"""Which building an address belongs to, and which roofs are not homes of their own. These rules are Roadnoise's."""

import re

import numpy as np
import shapely
from numpy.typing import NDArray

Shapes = NDArray[np.object_]

REACH_M = 25.0
OUTBUILDING_M2 = 60.0
VERY_LARGE_M2 = 600.0
_SAME_OUTLINE = 0.8
_ADDRESS = re.compile(
    r"((flat|unit|apartment|apt|villa) \w+[ ,/]+|\w+/)?\d+[a-z]{0,2}([-/]\d+[a-z]?)*,? +[^\W\d]", re.I
)


def is_address(label: str) -> bool:
    """
    >>> [is_address(label) for label in ("14 Kōwhai Street", "2/7A Main Road", "Flat 3, 9 Te Ara", "Building 2041598")]
    [True, True, True, False]
    """
    return bool(_ADDRESS.match(label))


def in_street_order(addresses: list[str]) -> list[str]:
    """
    >>> in_street_order(["10/4 High Street", "2/4 High Street", "2/4 High Street"])
    ['2/4 High Street', '10/4 High Street']
    """
    return sorted(set(addresses), key=lambda address: re.sub(r"\d+", lambda number: number[0].zfill(6), address))


def owners(points: Shapes, outlines: Shapes) -> dict[int, int]:
    """For each address that has one, the outline that holds it, else the largest within 25 m."""
    tree, areas = shapely.STRtree(outlines), shapely.area(outlines)
    found: dict[int, int] = {}
    for pairs in (tree.query(points, "dwithin", REACH_M), tree.query(points, "intersects")):
        found |= dict(pairs.T[np.argsort(areas[pairs[1]], kind="stable")].tolist())
    return found


def nearest_within(shapes: Shapes, others: Shapes, reach_m: float) -> dict[int, int]:
    if not len(shapes) or not len(others):
        return {}
    return dict(shapely.STRtree(others).query_nearest(shapes, reach_m, all_matches=False).T.tolist())


def outbuildings(outlines: Shapes, addressed: NDArray[np.bool_]) -> dict[int, int]:
    """Each roof under 60 m² with no address, within 25 m of one that has, and the nearest such neighbour."""
    small, homes = np.flatnonzero(~addressed & (shapely.area(outlines) < OUTBUILDING_M2)), np.flatnonzero(addressed)
    near = nearest_within(outlines[small], outlines[homes], REACH_M)
    return {int(small[own]): int(homes[other]) for own, other in near.items()}


def coinciding(outlines: Shapes, others: Shapes, share: float = _SAME_OUTLINE) -> list[tuple[int, int]]:
    """Pairs that have at least `share` of all their ground in common."""
    return _sharing(outlines, others, shapely.STRtree(others).query(outlines, "intersects"), share)


def _sharing(outlines: Shapes, others: Shapes, pairs: NDArray[np.intp], share: float) -> list[tuple[int, int]]:
    own, other = pairs
    common = shapely.area(shapely.intersection(outlines[own], others[other]))
    same = common >= share * (shapely.area(outlines[own]) + shapely.area(others[other]) - common)
    return sorted(zip(own[same].tolist(), other[same].tolist(), strict=True))


def repeats(outlines: Shapes) -> dict[int, int]:
    """Each outline that only draws an earlier one again, and that earlier one."""
    found: dict[int, int] = {}
    pairs = shapely.STRtree(outlines).query(outlines)
    for own, other in _sharing(outlines, outlines, pairs[:, pairs[1] < pairs[0]], _SAME_OUTLINE):
        found.setdefault(own, found.get(other, other))
    return found
