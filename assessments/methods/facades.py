"""Assessment points on the walls of a building."""

import math
from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import NDArray

STAND_OFF_M = 1.0
_LONGEST_STRETCH_M = 12.0
_SHORTEST_WALL_M = 2.0


def facade_points(outline: shapely.Polygon) -> NDArray[np.float64]:
    """Points 1 m outside the middle of each wall, with more along a long one.

    >>> sorted(facade_points(shapely.box(0, 0, 10, 6)).tolist())
    [[-1.0, 3.0], [5.0, -1.0], [5.0, 7.0], [11.0, 3.0]]
    """
    ring = outline.simplify(0.25).exterior
    corners = np.asarray(ring.coords)[:: 1 if ring.is_ccw else -1, :2]
    walls = np.diff(corners, axis=0)
    lengths = np.hypot(*walls.T)
    points = []
    for start, wall, length in zip(corners, walls, lengths, strict=False):
        if length >= min(_SHORTEST_WALL_M, lengths.max() / 2):
            outward = np.array([wall[1], -wall[0]]) * STAND_OFF_M / length
            stretches = math.ceil(length / _LONGEST_STRETCH_M - 1e-6)
            points += [start + wall * (index + 0.5) / stretches + outward for index in range(stretches)]
    return np.array(points)


def open_facade_points(
    outlines: Sequence[shapely.Polygon], buildings: Sequence[shapely.Polygon]
) -> list[NDArray[np.float64]]:
    """Each outline's façade points that are in the open air. One that is enclosed on every side keeps them all."""
    if not len(outlines):
        return []
    points = [facade_points(outline) for outline in outlines]
    every = np.concatenate(points)
    in_open = np.ones(len(every), dtype=bool)
    in_open[shapely.STRtree(buildings).query(shapely.points(every), predicate="intersects")[0]] = False
    masks = np.split(in_open, np.cumsum([len(own) for own in points])[:-1])
    return [own[mask] if mask.any() else own for own, mask in zip(points, masks, strict=True)]


def facing_points(
    outlines: Sequence[shapely.Polygon], buildings: Sequence[shapely.Polygon], sources: Sequence[shapely.Geometry]
) -> NDArray[np.float64]:
    """For each outline, the façade point in the open air that is nearest to any of `sources`."""
    tree = shapely.STRtree(sources)
    nearest = []
    for points in open_facade_points(outlines, buildings):
        _, distances = tree.query_nearest(shapely.points(points), return_distance=True, all_matches=False)
        nearest.append(points[distances.argmin()])
    return np.array(nearest).reshape(-1, 2)
