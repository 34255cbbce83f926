"""Ground heights on a regular NZTM grid."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

Bounds = tuple[float, float, float, float]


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
