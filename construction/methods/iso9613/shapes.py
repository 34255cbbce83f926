"""Turns a scene into the arrays that the kernel searches."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import NDArray

from construction.methods.iso9613.bands import air_absorption_db_per_km
from construction.methods.iso9613.equations import LEAST_REFLECTION
from construction.methods.iso9613.kernel.layout import (
    BLOCK_CELLS,
    CLEARANCE_M,
    CORNER,
    SCREEN,
    TURN,
    Model,
    Screens,
    Table,
)
from construction.methods.iso9613.scene import Barrier, Building, Scene, Terrain
from surfaces.methods.crtn import scene as crtn
from surfaces.methods.crtn.circles import circle_tree
from surfaces.methods.crtn.kernel.layout import Grid
from surfaces.methods.crtn.shapes import prepare_patches

Array = NDArray[np.float64]

DRAPED_WALL_M = 1.0
DRAPED_WITHIN_M = 0.02
STRAIGHT = 1e-6
"""The sine of a turn that is too slight to be a corner."""


@dataclass(frozen=True)
class Outline:
    """A barrier's line or a building's closed, anticlockwise ring, as rows of x, y and the top's elevation."""

    corners: Array
    given: Barrier | Building
    number: int
    """Its place among the scene's barriers, or among its buildings."""

    @property
    def is_building(self) -> bool:
        return isinstance(self.given, Building)


def ground_under(terrain: Terrain | None, points: Array) -> Array:
    return terrain.height_at(points) if terrain else np.zeros(len(points))


def outlines_of(scene: Scene) -> list[Outline]:
    """Buildings, then barriers. Any that has no size, or is wholly under the ground, is left out."""
    outlines = []
    for number, building in enumerate(scene.buildings):
        outlines += [Outline(ring, building, number) for ring in _rings(building, scene.terrain)]
    for number, barrier in enumerate(scene.barriers):
        line = _top_line(barrier, scene.terrain)
        if len(line) > 1 and (line[:, 2] > ground_under(scene.terrain, line) + 1e-6).any():
            outlines.append(Outline(line, barrier, number))
    return outlines


def prepare(scene: Scene, outlines: Sequence[Outline]) -> Model:
    areas = [crtn.Ground(area.outline, 100 * area.factor, area.holes) for area in scene.ground]
    terrain = scene.terrain
    grid = Grid(np.empty((0, 0), np.float32), 0.0, 0.0, 1.0)
    if terrain:
        grid = Grid(terrain.filled_m, float(terrain.west), float(terrain.north), float(terrain.cell_m))
    return Model(
        screens=prepare_screens(outlines),
        patches=prepare_patches(crtn.Scene((), ground=areas, soft_ground_pct=100 * scene.ground_factor)),
        grid=grid,
        block_tops=_block_tops(grid.heights),
        air_db_per_m=air_absorption_db_per_km(scene.temperature_c, scene.humidity_pct) / 1000,
        ground_factor=float(scene.ground_factor),
        alternative=scene.ground_method == "alternative",
        reflect=bool(scene.reflections),
        slight_share=float(scene.slight_share),
    )


def _distinct(points: Array) -> Array:
    return points[np.concatenate([[True], np.diff(points[:, :2], axis=0).any(axis=1)])]


def _rings(building: Building, terrain: Terrain | None) -> list[Array]:
    """One ring, unless the outline crosses itself."""
    points = np.asarray(building.outline, dtype=float)[:, :2]
    if len(points) < 3 or (building.roof_elevation_m is None and building.height_m <= 0):
        return []
    shape = shapely.polygons(np.concatenate([points, points[:1]]))
    parts = [shape]
    if not shapely.is_valid(shape):
        parts = list(shapely.get_parts(shapely.make_valid(shape, method="structure", keep_collapsed=False)))
    edges = [part.exterior for part in parts if not part.is_empty]
    rings = [_distinct(shapely.get_coordinates(edge))[:: 1 if edge.is_ccw else -1] for edge in edges]
    if not rings:
        return []
    ground = ground_under(terrain, np.concatenate([ring[:-1] for ring in rings]))
    roof = ground.mean() + building.height_m if building.roof_elevation_m is None else building.roof_elevation_m
    return [np.column_stack([ring, np.full(len(ring), roof)]) for ring in rings] if roof > ground.min() else []


def _top_line(barrier: Barrier, terrain: Terrain | None) -> Array:
    points = np.asarray(barrier.line, dtype=float)[:, :2]
    if barrier.top_elevations_m is not None:
        return _distinct(np.column_stack([points, barrier.top_elevations_m]))
    points = _distinct(points)
    if terrain and len(points) > 1:
        points = np.concatenate([points[:1], *(_draped(*wall, terrain) for wall in pairwise(points))])
    return np.column_stack([points, ground_under(terrain, points) + barrier.height_m])


def _draped(start: Array, end: Array, terrain: Terrain) -> Array:
    """The points after `start` that a straight wall needs for its top to follow the ground."""
    wall_m = float(np.hypot(*(end - start)))
    along = np.linspace(0, wall_m, math.ceil(wall_m / DRAPED_WALL_M) + 1)
    profile = shapely.linestrings(along, terrain.height_at(start + np.outer(along / wall_m, end - start)))
    bends = shapely.get_coordinates(shapely.simplify(profile, DRAPED_WITHIN_M))[1:-1, 0]
    return np.vstack([start + np.outer(bends / wall_m, end - start), end])


def prepare_screens(outlines: Sequence[Outline]) -> Screens:
    counts = np.array([len(outline.corners) for outline in outlines], dtype=np.int64)
    screens, corners, turns = np.zeros(len(outlines), SCREEN), np.zeros(counts.sum(), CORNER), np.zeros(0, TURN)
    if outlines:
        points, first = np.concatenate([outline.corners for outline in outlines]), np.cumsum(counts) - counts
        corners["x"], corners["y"], corners["z"] = points.T
        corners["face_m"] = _face_lengths(points, first)
        centres = (np.minimum.reduceat(points, first) + np.maximum.reduceat(points, first))[:, :2] / 2
        screens["x"], screens["y"] = centres.T
        spread = np.hypot(*(points[:, :2] - np.repeat(centres, counts, axis=0)).T)
        screens["radius"] = np.maximum.reduceat(spread, first) + 1e-6
        screens["lowest_z"] = np.minimum.reduceat(points[:, 2], first)
        screens["first"], screens["last"] = first, first + counts - 1
        screens["is_building"] = [outline.is_building for outline in outlines]
        reflected = 1 - np.array([np.broadcast_to(outline.given.absorption, 8) for outline in outlines])
        screens["reflected"] = np.where(reflected > LEAST_REFLECTION + 1e-9, reflected, 0)
        turns, owner = _turns(outlines)
        screens["first_turn"] = np.searchsorted(owner, np.arange(len(outlines)))
        screens["end_turn"] = np.searchsorted(owner, np.arange(len(outlines)), side="right")
    return Screens(circle_tree(screens["x"], screens["y"], screens["radius"]), screens, corners, turns)


def _unit(vectors: Array) -> Array:
    return vectors / np.maximum(np.hypot(*vectors.T), 1e-12)[:, None]


def _sine(a: Array, b: Array) -> Array:
    return a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]


def _face_lengths(points: Array, first: Table) -> Array:
    """For the wall from each corner, the length of the run of walls that are in line with it."""
    walls = np.diff(points[:, :2], axis=0, append=points[-1:, :2])
    walls[first - 1] = 0  # The step from one outline to the next.
    onward = _unit(walls)
    before = np.roll(onward, 1, axis=0)
    face = np.cumsum((np.abs(_sine(before, onward)) > 0.01) | ((before * onward).sum(axis=1) <= 0))
    return np.bincount(face, np.hypot(*walls.T))[face]


def _turns(outlines: Sequence[Outline]) -> tuple[Table, Table]:
    """Each outside corner and its owner. A barrier is a ring that goes there and back, so both faces have corners."""
    rings = [
        each.corners[:-1] if each.is_building else np.concatenate([each.corners, each.corners[-2:0:-1]])
        for each in outlines
    ]
    counts = np.array([len(ring) for ring in rings])
    points, owner = np.concatenate(rings), np.repeat(np.arange(len(rings)), counts)
    first = (np.cumsum(counts) - counts)[owner]
    before, after = (points[first + (np.arange(len(points)) - first + step) % counts[owner], :2] for step in (-1, 1))
    inward, onward = _unit(points[:, :2] - before), _unit(after - points[:, :2])
    sine, cosine = _sine(inward, onward), (inward * onward).sum(axis=1)
    right = np.array([[0.0, -1.0], [1.0, 0.0]])
    # No one point is clear of both faces of a sharp corner, so it has two.
    sharp = np.flatnonzero((cosine < -0.7) & (sine > -STRAIGHT))
    blunt = np.flatnonzero((cosine >= -0.7) & (sine > STRAIGHT))
    offsets = [(inward + onward)[blunt] @ right, (inward + inward @ right)[sharp], (onward @ right - onward)[sharp]]
    corner = np.concatenate([blunt, sharp, sharp])
    order = np.argsort(corner, kind="stable")
    corner, turns = corner[order], np.zeros(len(corner), TURN)
    turns["x"], turns["y"] = (points[corner, :2] + CLEARANCE_M * _unit(np.concatenate(offsets))[order]).T
    turns["corner_x"], turns["corner_y"], turns["z"] = points[corner].T
    turns["before_x"], turns["before_y"] = before[corner].T
    turns["after_x"], turns["after_y"] = after[corner].T
    return turns, owner[corner]


def _block_tops(heights: Table) -> Table:
    if not heights.size:
        return heights
    tops = heights
    for axis in (0, 1):
        tops = np.maximum.reduceat(tops, np.arange(0, tops.shape[axis], BLOCK_CELLS), axis=axis)
    windows = np.lib.stride_tricks.sliding_window_view(np.pad(tops, 1, mode="edge"), (3, 3))
    return np.ascontiguousarray(windows.max(axis=(2, 3)))
