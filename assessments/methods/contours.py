"""From a grid of levels to the polygons of a contour map."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import contourpy
import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Band:
    """Where the level is between `low` and `high`. None is an open end."""

    low: float | None
    high: float | None
    shape: shapely.MultiPolygon

    def to_json(self) -> dict[str, Any]:
        return {"low": self.low, "high": self.high, "shape": shapely.to_wkt(self.shape, rounding_precision=2)}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Band":
        return cls(data["low"], data["high"], shapely.from_wkt(data["shape"]))


def grid_over(bounds: Sequence[float], max_points: int = 20_000, min_cell_m: float = 2) -> tuple[Floats, Floats]:
    """Eastings and northings of the finest square grid of about `max_points` that covers `bounds`.

    >>> [axis.tolist() for axis in grid_over((0, 0, 30, 10), min_cell_m=10)]
    [[0.0, 10.0, 20.0, 30.0], [0.0, 10.0]]
    """
    west, south, east, north = bounds
    cell = max(min_cell_m, math.sqrt((east - west) * (north - south) / max_points))

    def axis(low: float, high: float) -> Floats:
        return low + cell * np.arange(max(2, math.ceil((high - low) / cell) + 1), dtype=float)

    return axis(west, east), axis(south, north)


def bands(xs: ArrayLike, ys: ArrayLike, levels: ArrayLike, edges: Sequence[float], below: bool = False) -> list[Band]:
    """The bands between rising `edges`, and the one above the last; with `below`, the one under the first too.

    `levels` has a row for each of `ys`. NaN leaves a hole, and a band that covers nothing is left out.
    """
    x, y = np.asarray(xs, dtype=float), np.asarray(ys, dtype=float)
    grid = np.ma.masked_invalid(np.asarray(levels, dtype=float).reshape(len(y), len(x)))
    generator = contourpy.contour_generator(x, y, grid, fill_type=contourpy.FillType.OuterOffset)
    limits: list[float | None] = [*([None] if below else []), *edges, None]
    found = []
    for low, high in pairwise(limits):
        filled: Any = generator.filled(-np.inf if low is None else low, np.inf if high is None else high)
        polygons = [_polygon(*outline) for outline in zip(*filled, strict=True)]
        shape = _tidy(polygons, tolerance_m=(x[1] - x[0]) / 20)
        if not shape.is_empty:
            found.append(Band(low, high, shape))
    return found


def _polygon(points: Floats, offsets: NDArray[np.uint32]) -> shapely.Polygon:
    outer, *holes = np.split(points, offsets[1:-1])
    return shapely.Polygon(outer, holes)


def _tidy(polygons: list[shapely.Polygon], tolerance_m: float) -> shapely.MultiPolygon:
    """Fewer points, and valid for GIS programs: a level exactly on an edge leaves slivers."""
    valid = shapely.make_valid(shapely.MultiPolygon(polygons), method="structure", keep_collapsed=False)
    snapped = shapely.set_precision(valid.simplify(tolerance_m), 0.01)
    return shapely.MultiPolygon([part for part in shapely.get_parts(snapped) if part.area > 0])
