"""Storing and loading a project's ground heights."""

import io
from uuid import uuid4

import numpy as np
import shapely
from django.core.files.base import ContentFile
from django.utils import timezone
from numpy.typing import NDArray

from assessments.methods.terrain import Bounds, Grid, joined
from assessments.parsing.result import Ground
from assessments.projects.models import Project
from assessments.site.models import Terrain


def save_terrain(project: Project, name: str, grid: Grid) -> Terrain:
    """Make `grid` the project's only terrain. Any before it is archived."""
    for earlier in Terrain.objects.active_in(project):
        earlier.archive()
    return add_terrain(project, name, grid)


def add_terrain(project: Project, name: str, grid: Grid, source: str = "") -> Terrain:
    stored = io.BytesIO()
    np.savez_compressed(stored, heights=grid.heights.astype(np.float32))
    return Terrain.objects.create(
        project=project,
        name=name[:200],
        source=source,
        source_date=timezone.localdate() if source else None,
        heights=ContentFile(stored.getvalue(), name=f"{uuid4().hex}.npz"),
        cell_m=grid.cell_m,
        lowest_m=round(float(np.nanmin(grid.heights)), 1),
        highest_m=round(float(np.nanmax(grid.heights)), 1),
        **dict(zip(("west", "south", "east", "north"), grid.bounds, strict=True)),
    )


def grid_of(terrain: Terrain) -> Grid:
    with terrain.heights.open("rb") as stored:
        return Grid(terrain.west, terrain.north, terrain.cell_m, np.load(io.BytesIO(stored.read()))["heights"])


def best_terrain(newest_first: list[Terrain], bounds: Bounds | None) -> Terrain | None:
    """Jobs far apart each have their own: the one that covers most of `bounds`, or else the newest."""
    if bounds is None or len(newest_first) < 2:
        return next(iter(newest_first), None)
    west, south, east, north = bounds
    wanted = shapely.box(west - 1, south - 1, east + 1, north + 1)
    return max(newest_first, key=lambda terrain: round(terrain.extent.intersection(wanted).area))


def current_grid(project: Project, bounds: Bounds | None = None) -> Grid | None:
    """A long road may have been fetched in parts, which are joined."""
    held = list(Terrain.objects.active_in(project))
    if not (best := best_terrain(held, bounds)):
        return None
    if bounds and not best.extent.covers(wanted := shapely.box(*bounds)):
        parts = [terrain for terrain in held if terrain.extent.intersects(wanted)]
        if len(parts) > 1:
            return joined([grid_of(terrain) for terrain in sorted(parts, key=lambda part: bool(part.source))], bounds)
    return grid_of(best)


def ground_of(project: Project) -> Ground:
    def heights(points: NDArray[np.float64]) -> NDArray[np.float64]:
        found = np.full(len(points), np.nan)
        for terrain in Terrain.objects.active_in(project):
            wanted = np.isnan(found) & shapely.intersects_xy(terrain.extent, *points.T)
            if wanted.any():
                found[wanted] = grid_of(terrain).sample(points[wanted])
        return found

    return heights
