"""Following a road's centre line, where the road is held as many separate pieces."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely.ops import substring

_WIDEST_GAP_M = 40.0
_WIDEST_MEDIAN_M = 60.0
# Leaving the line costs this much more than following it, so that a gap is crossed only where it must be.
_OFF_LINE = 4.0

Stop = tuple[int, float]
"""A line's index, and a distance along it."""


def path_between(
    lines: Sequence[shapely.LineString], start: shapely.Point, end: shapely.Point
) -> shapely.LineString | None:
    """The shortest way along `lines` from beside `start` to beside `end`, or None if they do not join.

    >>> lines = [shapely.LineString([(0, 0), (100, 0)]), shapely.LineString([(100, 80), (100, 0)])]
    >>> path_between(lines, shapely.Point(30, 4), shapely.Point(103, 50)).wkt
    'LINESTRING (30 0, 100 0, 100 50)'
    """
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import dijkstra

    tree = shapely.STRtree(lines)
    first, last = (-1, 0.0), (-2, 0.0)
    links: dict[tuple[Stop, Stop], float] = {}

    def join(stop: Stop, point: shapely.Point, reach_m: float) -> None:
        for other in tree.query(point, "dwithin", reach_m).tolist():
            if other != stop[0]:
                links[stop, (other, lines[other].project(point))] = _OFF_LINE * lines[other].distance(point)

    for stop, point in ((first, start), (last, end)):
        join(stop, point, shapely.distance(lines, point).min() + _WIDEST_MEDIAN_M)
    for index, line in enumerate(lines):
        for along in (0.0, line.length):
            join((index, along), line.interpolate(along), _WIDEST_GAP_M)
    stops = sorted({stop for link in links for stop in link})
    links |= {(here, there): there[1] - here[1] for here, there in pairwise(stops) if here[0] == there[0]}

    number = {stop: index for index, stop in enumerate(stops)}
    ends = np.array([[number[stop] for stop in link] for link in links], dtype=np.int32).T
    # A cost of nothing would be read as no link.
    graph = coo_array((np.array(list(links.values())) + 1e-6, tuple(ends)), shape=(len(stops), len(stops)))
    _, before = dijkstra(graph, directed=False, indices=number[last], return_predecessors=True)
    way, at = [], before[number[first]]
    while at >= 0 and stops[at] != last:
        way.append(stops[at])
        at = before[at]
    pieces = [substring(lines[a[0]], a[1], b[1]) for a, b in pairwise(way) if a[0] == b[0]]
    points = shapely.get_coordinates(pieces) if pieces else []
    return shapely.LineString(points).simplify(0.2) if len(points) > 1 else None
