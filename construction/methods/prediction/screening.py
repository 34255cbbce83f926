"""Barriers and buildings, arranged so that those on a path are found quickly."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from assessments.methods.terrain import Grid
from construction.methods.storable import Shape

WAVELENGTH_M = 0.68
CELL_M = 25.0
BUILDING_REACH_M = 100.0
"""A building counts within this distance of either end of a path. Sound bends round one farther from both."""
OWN_BUILDING_M = 1.5
FACADE_M, _PLACED_WITHIN_M = 1.0, 0.02
BUCKETS = 1 << 16
_SPREAD = 7919


@dataclass(frozen=True)
class Screen:
    """A barrier (a line) or a building (a polygon), of at least 10 kg/m² with no gaps."""

    shape: Shape
    height_m: float
    name: str = ""


class Packed(NamedTuple):
    """Screens as flat arrays. Screen `i` has the vertices from `first[i]` up to `first[i + 1]`."""

    vertices: NDArray[np.float64]
    """Easting, northing and the height of the ground (NaN where unknown)."""
    first: NDArray[np.int64]
    height_m: NDArray[np.float64]
    capsules: NDArray[np.float64]
    """Two points and a radius: the whole screen is within that distance of the line between them."""
    is_building: NDArray[np.bool_]
    barriers: NDArray[np.int64]
    bucket_first: NDArray[np.int64]
    bucket_buildings: NDArray[np.int64]


def share_round_an_edge(path_difference_m: float) -> float:
    """The energy left after a reduction of 10 lg(3 + 20δ/λ)."""
    return 1 / (3 + 20 * max(path_difference_m, 0.0) / WAVELENGTH_M)


def bucket_of(column: Any, row: Any) -> Any:
    """Cells share a fixed number of buckets, so that a long site costs no more memory than a short one."""
    return (column * _SPREAD + row) & (BUCKETS - 1)


class Screens:
    """A set of screens. Each part of one with several parts becomes a screen of its own."""

    def __init__(self, screens: Sequence[Screen] = (), terrain: Grid | None = None) -> None:
        shapes = np.array([screen.shape for screen in screens], dtype=object)
        self.shapes, owners = shapely.get_parts(shapes, return_index=True)
        self.screens = [screens[owner] for owner in owners]
        self._terrain = terrain
        self._is_building = shapely.get_dimensions(self.shapes) == 2

    def __len__(self) -> int:
        return len(self.screens)

    def buildings_at(self, points: NDArray[np.object_]) -> NDArray[np.int64]:
        """The building that each point is in or beside, or −1. A receiver's own building never screens it."""
        own = np.full(len(points), -1)
        which, buildings = self._buildings.query(points, predicate="dwithin", distance=OWN_BUILDING_M)
        away_m = shapely.distance(points[which], self.shapes[buildings])
        # A receiver stands 1 m from its own wall, which in a narrow gap is further than the neighbour's.
        nearest_first = np.lexsort([away_m, np.abs(away_m - FACADE_M) > _PLACED_WITHIN_M])
        beside, first = np.unique(which[nearest_first], return_index=True)
        own[beside] = buildings[nearest_first[first]]
        return own

    @property
    def buildings(self) -> NDArray[np.object_]:
        return self.shapes[self._is_building]

    @cached_property
    def _buildings(self) -> shapely.STRtree:
        return shapely.STRtree(np.where(self._is_building, self.shapes, None))

    @cached_property
    def packed(self) -> Packed:
        outlines = np.where(self._is_building, shapely.get_exterior_ring(self.shapes), self.shapes)
        xy = shapely.get_coordinates(outlines)
        ground_m = np.full(len(xy), np.nan) if self._terrain is None else self._terrain.sample(xy)
        bounds = shapely.bounds(outlines).reshape(-1, 2, 2)
        first = np.concatenate([[0], np.cumsum(shapely.get_num_coordinates(outlines))]).astype(np.int64)
        ends = np.stack([xy[first[:-1]], xy[first[1:] - 1]], axis=1)
        ends[self._is_building] = bounds[self._is_building].mean(axis=1, keepdims=True)
        radius_m = shapely.hausdorff_distance(outlines, shapely.linestrings(ends)) + 1e-6
        return Packed(
            np.column_stack([xy, ground_m]),
            first,
            np.array([screen.height_m for screen in self.screens], dtype=float),
            np.column_stack([ends.reshape(-1, 4), radius_m]),
            self._is_building,
            np.flatnonzero(~self._is_building).copy(),
            *_buckets(bounds, np.flatnonzero(self._is_building)),
        )


def _buckets(bounds: NDArray[np.float64], buildings: NDArray[np.int64]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """File each building under every cell within half a cell of it, so a walk in whole cells cannot step over it."""
    low = np.floor(bounds[buildings, 0] / CELL_M - 0.5).astype(np.int64)
    size = np.floor(bounds[buildings, 1] / CELL_M + 0.5).astype(np.int64) - low + 1
    counts = size.prod(axis=1)
    owner = np.repeat(np.arange(len(buildings)), counts)
    column, row = np.divmod(np.arange(counts.sum()) - (np.cumsum(counts) - counts)[owner], size[owner, 1])
    buckets = bucket_of(low[owner, 0] + column, low[owner, 1] + row)
    first = np.concatenate([[0], np.cumsum(np.bincount(buckets, minlength=BUCKETS))])
    return first, buildings[owner[np.argsort(buckets, kind="stable")]]
