"""Ground heights on a square NZTM grid."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Terrain:
    """Laid out as a GeoTIFF is: row 0 is northmost, and `west` and `north` are the outer corner. NaN is no data."""

    heights_m: NDArray[np.floating]
    west: float
    north: float
    cell_m: float

    @cached_property
    def filled_m(self) -> NDArray[np.float32]:
        """The heights, with each gap taking the nearest known height."""
        heights = np.asarray(self.heights_m, dtype=np.float32)
        missing = ~np.isfinite(heights)
        if missing.all():
            heights = np.zeros_like(heights)
        elif missing.any():
            from scipy.ndimage import distance_transform_edt

            heights = heights[tuple(distance_transform_edt(missing, return_distances=False, return_indices=True))]
        if min(heights.shape) < 2:  # Interpolation needs two cells each way.
            heights = np.pad(heights, ((0, 1), (0, 1)), mode="edge")
        return np.require(heights, requirements=["C", "W"])

    def height_at(self, points: NDArray[np.float64]) -> NDArray[np.float64]:
        """The ground under rows of (x, y), interpolated between cell centres, and level beyond the grid's edge.

        >>> Terrain(np.array([[0.0, 4.0], [0.0, 4.0]]), 0, 20, 10).height_at(np.array([[10, 10], [99, 10]])).tolist()
        [2.0, 4.0]
        """
        grid = self.filled_m
        rows, columns = grid.shape
        column = np.clip((points[:, 0] - self.west) / self.cell_m - 0.5, 0, columns - 1)
        row = np.clip((self.north - points[:, 1]) / self.cell_m - 0.5, 0, rows - 1)
        left, top = np.minimum(column.astype(int), columns - 2), np.minimum(row.astype(int), rows - 2)
        east, south = column - left, row - top
        upper = grid[top, left] * (1 - east) + grid[top, left + 1] * east
        lower = grid[top + 1, left] * (1 - east) + grid[top + 1, left + 1] * east
        return upper * (1 - south) + lower * south

    def covers(self, points: NDArray[np.float64]) -> NDArray[np.bool_]:
        """Whether each point is in a cell that has a height."""
        heights = np.asarray(self.heights_m)
        rows, columns = heights.shape
        column, row = (points[:, 0] - self.west) / self.cell_m, (self.north - points[:, 1]) / self.cell_m
        inside = (column >= 0) & (column <= columns) & (row >= 0) & (row <= rows)
        cells = np.clip(row, 0, rows - 1).astype(int), np.clip(column, 0, columns - 1).astype(int)
        return inside & np.isfinite(heights[cells])
