"""Storing and loading a project's ground heights."""

import io
from uuid import uuid4

import numpy as np
from django.core.files.base import ContentFile

from assessments.methods.terrain import Grid
from assessments.projects.models import Project
from assessments.site.models import Terrain


def save_terrain(project: Project, name: str, grid: Grid) -> Terrain:
    """Make `grid` the project's terrain. The one before it is archived."""
    for earlier in Terrain.objects.active().filter(project=project):
        earlier.archive()
    stored = io.BytesIO()
    np.savez_compressed(stored, heights=grid.heights.astype(np.float32))
    return Terrain.objects.create(
        project=project,
        name=name[:200],
        heights=ContentFile(stored.getvalue(), name=f"{uuid4().hex}.npz"),
        cell_m=grid.cell_m,
        lowest_m=round(float(np.nanmin(grid.heights)), 1),
        highest_m=round(float(np.nanmax(grid.heights)), 1),
        **dict(zip(("west", "south", "east", "north"), grid.bounds, strict=True)),
    )


def grid_of(terrain: Terrain) -> Grid:
    with terrain.heights.open("rb") as stored:
        return Grid(terrain.west, terrain.north, terrain.cell_m, np.load(io.BytesIO(stored.read()))["heights"])


def current_grid(project: Project) -> Grid | None:
    terrain = Terrain.objects.active().filter(project=project).first()
    return grid_of(terrain) if terrain else None
