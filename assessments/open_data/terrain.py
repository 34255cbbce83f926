"""Whether fetched ground heights join a project's terrain. Each new one puts the results that use it out of date."""

import numpy as np
import shapely

from assessments.methods.terrain import Grid
from assessments.projects.models import Project
from assessments.site.models import Terrain
from assessments.site.terrain import add_terrain, grid_of

_SAME_HEIGHT_M = 0.05


def keep_terrain(project: Project, grid: Grid, area: shapely.Geometry, source: str) -> bool:
    """False if it is not needed: someone has uploaded a survey of the place, or we hold these heights already."""
    held = list(Terrain.objects.active_in(project))
    if any(terrain.source and terrain.extent.covers(area) and _holds(terrain, grid) for terrain in held):
        return False
    if any(not terrain.source and terrain.extent.covers(area.centroid) for terrain in held):
        return False
    saved = add_terrain(project, "LiDAR ground heights", grid, source)
    for terrain in held:
        if terrain.source and saved.extent.covers(terrain.extent) and _holds_ground_of(grid, terrain):
            terrain.archive()
    return True


def _known_points(grid: Grid) -> np.ndarray:
    rows, columns = np.nonzero(np.isfinite(grid.heights))
    every = slice(None, None, max(1, len(rows) // 20_000))
    return np.column_stack(
        [grid.west + (columns[every] + 0.5) * grid.cell_m, grid.north - (rows[every] + 0.5) * grid.cell_m]
    )


def _holds(terrain: Terrain, grid: Grid) -> bool:
    points = _known_points(grid)
    points = points[shapely.contains_xy(terrain.extent, *points.T)]
    given, held = grid.sample(points), grid_of(terrain).sample(points)
    return bool(np.mean(np.isnan(given) | (np.abs(given - held) <= _SAME_HEIGHT_M)) > 0.99)


def _holds_ground_of(grid: Grid, terrain: Terrain) -> bool:
    return bool(np.mean(np.isfinite(grid.sample(_known_points(grid_of(terrain))))) > 0.95)
