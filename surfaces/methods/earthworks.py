"""A project's design surface, laid over the ground as it is."""

import math

import numpy as np

from assessments.methods.terrain import Grid

MOST_CELLS = 4_000_000
STEP_M = 1.0
"""A design surface meets the ground at its edge. A typical step bigger than this means another height datum."""


def lay_over(ground: Grid, design: Grid) -> Grid:
    """The design's heights wherever it has any, and the ground's elsewhere, on as fine a grid as there is room for.

    >>> flat, mound = np.zeros((2, 4), "f"), np.array([[3, np.nan], [3, np.nan]], "f")
    >>> lay_over(Grid(0, 20, 10, flat), Grid(10, 20, 10, mound)).heights[0].tolist()
    [0.0, 3.0, 0.0, 0.0]
    """
    corners = np.array([ground.bounds, design.bounds])
    (west, south), (east, north) = corners[:, :2].min(axis=0), corners[:, 2:].max(axis=0)
    cell_m = max(min(ground.cell_m, design.cell_m), math.sqrt((east - west) * (north - south) / MOST_CELLS))
    # The grid keeps to the design's own cells, so that a crest is not smoothed away.
    west = design.west - math.ceil((design.west - west) / cell_m) * cell_m
    north = design.north + math.ceil((north - design.north) / cell_m) * cell_m
    xs, ys = np.arange(west + cell_m / 2, east, cell_m), np.arange(north - cell_m / 2, south, -cell_m)
    centres = np.column_stack([axis.ravel() for axis in np.meshgrid(xs, ys)])
    heights = _nearest(design, centres)
    bare = np.isnan(heights)
    heights[bare] = ground.sample(centres[bare])
    return Grid(float(west), float(north), cell_m, heights.reshape(len(ys), len(xs)))


def step_at_edge_m(ground: Grid, design: Grid) -> float | None:
    """How far the design's edge typically stands above the ground, or None where the two do not overlap."""
    from scipy.ndimage import binary_erosion

    known = np.isfinite(design.heights)
    rows, columns = np.nonzero(known & ~binary_erosion(known))
    places = np.column_stack(
        [design.west + (columns + 0.5) * design.cell_m, design.north - (rows + 0.5) * design.cell_m]
    )
    steps = design.heights[rows, columns] - ground.sample(places)
    return float(np.nanmedian(steps)) if np.isfinite(steps).any() else None


def _nearest(grid: Grid, points: np.ndarray) -> np.ndarray:
    columns = np.floor((points[:, 0] - grid.west) / grid.cell_m).astype(int)
    rows = np.floor((grid.north - points[:, 1]) / grid.cell_m).astype(int)
    inside = (rows >= 0) & (rows < grid.heights.shape[0]) & (columns >= 0) & (columns < grid.heights.shape[1])
    heights = np.full(len(points), np.nan, dtype=np.float32)
    heights[inside] = grid.heights[rows[inside], columns[inside]]
    return heights
