"""Ground heights on a regular NZTM grid."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

Bounds = tuple[float, float, float, float]

_MOST_JOINED_CELLS = 8_000_000


@dataclass(frozen=True, eq=False)
class Grid:
    """`heights[row, column]` is the height at a cell's centre. Row 0 is northmost, and NaN is a gap in the data."""

    west: float
    north: float
    cell_m: float
    heights: NDArray[np.float32]

    @property
    def bounds(self) -> Bounds:
        rows, columns = self.heights.shape
        return self.west, self.north - rows * self.cell_m, self.west + columns * self.cell_m, self.north

    def sample(self, points: ArrayLike) -> NDArray[np.float64]:
        """Heights interpolated between cell centres; NaN outside the grid.

        >>> Grid(0, 20, 10, np.array([[0, 10], [0, 10]], dtype="f")).sample([[10, 10], [50, 10]]).tolist()
        [5.0, nan]
        """
        from scipy.ndimage import map_coordinates

        x, y = np.asarray(points, dtype=float).reshape(-1, 2).T
        cells = [(self.north - y) / self.cell_m - 0.5, (x - self.west) / self.cell_m - 0.5]
        heights = map_coordinates(self.heights, cells, order=1, mode="nearest", output=np.float64)
        west, south, east, north = self.bounds
        return np.where((x >= west) & (x <= east) & (y >= south) & (y <= north), heights, np.nan)

    def cropped(self, bounds: Bounds) -> "Grid | None":
        """The cells that cover `bounds`, or None if the grid lies elsewhere."""
        west, south, east, north = bounds
        left, top = (max(0, int(offset // self.cell_m)) for offset in (west - self.west, self.north - north))
        right, bottom = (max(0, int(offset // self.cell_m) + 1) for offset in (east - self.west, self.north - south))
        heights = self.heights[top:bottom, left:right]
        if min(heights.shape) < 2:
            return None
        return Grid(self.west + left * self.cell_m, self.north - top * self.cell_m, self.cell_m, heights)


def joined(grids: Sequence[Grid], bounds: Bounds) -> Grid:
    """One grid over `bounds`, with each height from the first of `grids` that has one.

    >>> flat = np.ones((2, 2), dtype="f")
    >>> joined([Grid(0, 20, 10, flat), Grid(10, 20, 10, 2 * flat)], (0, 10, 40, 20)).heights.tolist()
    [[1.0, 1.0, 2.0, nan]]
    """
    west, south, east, north = bounds
    cell_m = max(min(grid.cell_m for grid in grids), math.sqrt((east - west) * (north - south) / _MOST_JOINED_CELLS))
    x, y = np.arange(west + cell_m / 2, east, cell_m), np.arange(north - cell_m / 2, south, -cell_m)
    heights = np.full((len(y), len(x)), np.nan, np.float32)
    for row, northing in zip(heights, y, strict=True):
        for grid in grids:
            gaps = np.isnan(row)
            row[gaps] = grid.sample(np.column_stack([x[gaps], np.full(gaps.sum(), northing)]))
    return Grid(west, north, cell_m, heights)
