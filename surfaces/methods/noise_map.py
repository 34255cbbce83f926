"""The grid of levels behind a scenario's contour map, and the difference between two of them."""

import math
from dataclasses import dataclass

import contourpy
import numpy as np
import shapely
from numpy.typing import NDArray

from assessments.methods import contours
from surfaces.methods.crtn.flags import Flag
from surfaces.methods.snapshot import Floats, Snapshot, project_roads

HEIGHT_M = 1.5
LEVEL_EDGES_DB = (45, 50, 55, 60, 65, 70, 75)
CHANGE_EDGES_DB = (-10, -5, -3, -1, 1, 3, 5, 10)
BEYOND_REACH_M = 100
GRID_POINTS = 30_000
_FINEST_M = 3


@dataclass(frozen=True)
class Layout:
    xs: Floats
    ys: Floats
    near: NDArray[np.bool_]
    """Which nodes are near enough to a road to be calculated; a row for each of `ys`."""

    @property
    def spacing_m(self) -> float:
        return float(self.xs[1] - self.xs[0])

    @property
    def points(self) -> Floats:
        rows, columns = np.nonzero(self.near)
        return np.column_stack([self.xs[columns], self.ys[rows], np.full(len(rows), HEIGHT_M)])


def layout(snapshot: Snapshot) -> Layout:
    """A grid along the roads. Its nodes fall on whole multiples of its spacing, so like scenarios share them."""
    lines = [shapely.LineString(road["line"]) for road in project_roads(snapshot)]
    corridor = shapely.union_all(shapely.buffer(lines, snapshot["reach_m"] + BEYOND_REACH_M))
    usual = math.sqrt(max(corridor.area, corridor.envelope.area / 50) / GRID_POINTS)
    # A chosen spacing can ask for at most 16 times the usual number of points.
    cell = math.ceil(max(snapshot["contour_spacing_m"] or max(_FINEST_M, usual), usual / 4))
    west, south, east, north = (np.array(corridor.bounds) // cell + [0, 0, 2, 2]) * cell
    xs, ys = np.arange(west, east, cell), np.arange(south, north, cell)
    shapely.prepare(corridor)
    return Layout(xs, ys, shapely.contains_xy(corridor, xs[None, :], ys[:, None]))


def level_grid(plan: Layout, levels_db: Floats, flags: NDArray[np.int64]) -> NDArray[np.float32]:
    """Levels laid out on the grid. A node inside a building takes the nearest outdoor level, to leave no hole."""
    from scipy.ndimage import distance_transform_edt

    grid = np.full(plan.near.shape, np.nan, dtype=np.float32)
    indoors = np.zeros(plan.near.shape, dtype=bool)
    grid[plan.near], indoors[plan.near] = levels_db, (flags & Flag.INSIDE_BUILDING) > 0
    if indoors.any():
        nearest = distance_transform_edt(indoors | ~plan.near, return_distances=False, return_indices=True)
        grid[indoors] = grid[tuple(nearest)][indoors]
    return grid


def change_bands(before: tuple[Floats, Floats, Floats], after: tuple[Floats, Floats, Floats]) -> list[contours.Band]:
    """Where the second of two (xs, ys, levels) grids is at least 1 dB louder or quieter than the first."""
    from scipy.interpolate import RegularGridInterpolator

    xs, ys, levels = after
    earlier = RegularGridInterpolator((before[1], before[0]), before[2].astype(float), bounds_error=False)
    change = levels - earlier((ys[:, None], xs[None, :]))
    # A new surface changes every node by the same round number, which must not flicker between two bands.
    change = change.round(2) * 1.0001
    return [band for band in contours.bands(xs, ys, change, CHANGE_EDGES_DB, below=True) if band.low != -1]


def limit_line(grid: tuple[Floats, Floats, Floats], limit_db: int) -> shapely.MultiLineString:
    """Where the level stops meeting a limit. It is judged to the whole decibel, so that is half a decibel above."""
    xs, ys, levels = grid
    traced = contourpy.contour_generator(xs, ys, np.ma.masked_invalid(levels), line_type="Separate")
    cell_m = xs[1] - xs[0]
    lines = [shapely.LineString(points) for points in traced.lines(limit_db + 0.5) if len(points) > 1]
    # A ring round one node is only a glimpse of the road between two houses.
    return shapely.MultiLineString([line.simplify(cell_m / 10) for line in lines if line.length > 5 * cell_m])
