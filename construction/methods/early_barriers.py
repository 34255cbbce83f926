"""Which neighbours a barrier stands in front of, in plan."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

WITHIN_M = 200


def shielded(
    work: BaseGeometry, places: Sequence[tuple[float, float]], barriers: Sequence[BaseGeometry]
) -> list[set[int]]:
    """For each barrier, the indexes of nearby places whose shortest line to the work it crosses.

    >>> road, wall = shapely.LineString([(0, 0), (100, 0)]), shapely.LineString([(0, 10), (50, 10)])
    >>> shielded(road, [(20, 30), (80, 30), (20, -30), (20, 300)], [wall])
    [{0}]
    """
    points = shapely.points(np.reshape(places, (-1, 2)))
    near = np.flatnonzero(shapely.dwithin(points, work, WITHIN_M))
    paths = shapely.shortest_line(points[near], work)
    return [set(near[shapely.intersects(paths, barrier)].tolist()) for barrier in barriers]
