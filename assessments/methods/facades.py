"""Assessment points on the walls of a building."""

import math
from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import NDArray

STAND_OFF_M = 1.0
_LONGEST_STRETCH_M = 12.0
_SHORTEST_WALL_M = 2.0
_SHORTEST_EXPOSED_M = 0.5


def facade_points(outline: shapely.Polygon) -> NDArray[np.float64]:
    """Points 1 m outside the middle of each wall, with more along a long one.

    >>> sorted(facade_points(shapely.box(0, 0, 10, 6)).tolist())
    [[-1.0, 3.0], [5.0, -1.0], [5.0, 7.0], [11.0, 3.0]]
    """
    return _stretches(outline).mean(axis=1)


def _stretches(outline: shapely.Polygon) -> NDArray[np.float64]:
    """The two ends of each length of wall that gets a point, moved 1 m outwards."""
    ring = outline.simplify(0.25).exterior
    corners = np.asarray(ring.coords)[:: 1 if ring.is_ccw else -1, :2]
    walls = np.diff(corners, axis=0)
    lengths = np.hypot(*walls.T)
    kept = np.flatnonzero(lengths >= min(_SHORTEST_WALL_M, lengths.max() / 2))
    counts = np.ceil(lengths[kept] / _LONGEST_STRETCH_M - 1e-6).astype(int)
    own = np.repeat(kept, counts)
    step = walls[own] / np.repeat(counts, counts)[:, None]
    outward = walls[own, ::-1] * (STAND_OFF_M, -STAND_OFF_M) / lengths[own, None]
    starts = corners[own] + outward + step * (np.arange(len(own)) - np.searchsorted(own, own))[:, None]
    return np.stack([starts, starts + step], axis=1)


def open_facade_points(
    outlines: Sequence[shapely.Polygon], buildings: Sequence[shapely.Polygon]
) -> list[NDArray[np.float64]]:
    """Each outline's façade points in the open air. One that is enclosed on every side keeps them all.

    Where another building covers the middle of a wall, the point moves to the part that is left exposed.
    """
    if not len(outlines):
        return []
    stretches = [_stretches(outline) for outline in outlines]
    every, tree = np.concatenate(stretches), shapely.STRtree(buildings)
    middles = every.mean(axis=1)
    points = middles.copy()
    for index in np.unique(tree.query(shapely.points(middles), predicate="intersects")[0]):
        points[index] = _exposed_middle(shapely.LineString(every[index]), tree)
    splits = np.cumsum([len(own) for own in stretches])[:-1]
    exposed = [own[np.isfinite(own[:, 0])] for own in np.split(points, splits)]
    return [own if len(own) else whole for own, whole in zip(exposed, np.split(middles, splits), strict=True)]


def _exposed_middle(stretch: shapely.LineString, buildings: shapely.STRtree) -> tuple[float, float]:
    covering = buildings.geometries[buildings.query(stretch, predicate="intersects")]
    left = stretch.difference(shapely.union_all(shapely.buffer(covering, STAND_OFF_M)))
    longest = max(shapely.get_parts(left), key=shapely.length, default=left)
    return longest.centroid.coords[0] if longest.length >= _SHORTEST_EXPOSED_M else (math.nan, math.nan)


def facing_points(
    outlines: Sequence[shapely.Polygon], buildings: Sequence[shapely.Polygon], sources: Sequence[shapely.Geometry]
) -> NDArray[np.float64]:
    """For each outline, the façade point in the open air that is nearest to any of `sources`."""
    if not (points := open_facade_points(outlines, buildings)):
        return np.empty((0, 2))
    every = shapely.points(np.concatenate(points))
    _, distances = shapely.STRtree(sources).query_nearest(every, return_distance=True, all_matches=False)
    each = np.split(distances, np.cumsum([len(own) for own in points])[:-1])
    return np.array([own[away.argmin()] for own, away in zip(points, each, strict=True)])
