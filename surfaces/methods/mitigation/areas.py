"""Assessment areas: the groups of PPFs for which mitigation is chosen together."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from surfaces.methods import nzs6806
from surfaces.methods.levels import Level

_MARGIN_M = 15
_OFF_THE_CENTRE_M = 2
_SIDES = ("north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west")


class ProposedArea(NamedTuple):
    outline: shapely.Polygon
    side: str


def propose(ppfs: Sequence[Level], roads: Sequence[shapely.LineString]) -> list[ProposedArea]:
    """An outline round each cluster of these PPFs, which keeps to its own side of the road. From west to east."""
    if not ppfs:
        return []
    places, network = _places(ppfs), shapely.MultiLineString(roads)
    between = shapely.MultiLineString(nzs6806.dividers(roads)).buffer(_OFF_THE_CENTRE_M, quad_segs=1)
    found = []
    for members in nzs6806.clusters([(ppf.x, ppf.y) for ppf in ppfs], roads):
        hull = shapely.multipoints(places[members]).convex_hull.buffer(_MARGIN_M, quad_segs=2)
        pieces = [piece for piece in shapely.get_parts(hull - between) if piece.intersects(places[members]).any()]
        for piece in pieces or [hull]:
            outline = shapely.Polygon(piece.exterior).simplify(1)
            found.append(ProposedArea(outline, _side(places[members], network)))
    return sorted(found, key=lambda area: area.outline.centroid.x)


def _side(places: np.ndarray, network: shapely.MultiLineString) -> str:
    ends = shapely.get_coordinates(shapely.shortest_line(network, places))
    east, north = (ends[1::2] - ends[::2]).sum(axis=0)
    return _SIDES[round(math.degrees(math.atan2(east, north)) / 45) % 8]


def members(outlines: Sequence[shapely.Polygon], ppfs: Sequence[Level]) -> list[list[Level]]:
    """The PPFs in each outline. One that is in several belongs to the smallest."""
    inside = shapely.STRtree(outlines).query(_places(ppfs), predicate="intersects").T.tolist() if ppfs else []
    owners = dict(sorted(inside, key=lambda pair: -outlines[pair[1]].area))
    found: list[list[Level]] = [[] for _ in outlines]
    for ppf, outline in sorted(owners.items()):
        found[outline].append(ppfs[ppf])
    return found


def _places(ppfs: Sequence[Level]) -> np.ndarray:
    return shapely.points([(ppf.x, ppf.y) for ppf in ppfs])
