"""Turns barriers, buildings and areas of ground into the small shapes that the kernel searches."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from surfaces.methods.crtn import polylines
from surfaces.methods.crtn.circles import circle_tree
from surfaces.methods.crtn.kernel.layout import CORNER, SHAPE, Shapes, Table
from surfaces.methods.crtn.polylines import Points
from surfaces.methods.crtn.scene import Barrier, Ground, Scene

if TYPE_CHECKING:
    from shapely import Geometry, Polygon

# Barriers are cut into short walls so that a search finds only the near ones, and so that they follow the terrain.
WALL_M = 40.0
DRAPED_WALL_M = 10.0
WALLS_PER_SHAPE = 4
MOST_PATCH_CORNERS = 24


def prepare_screens(scene: Scene) -> Shapes:
    outlines, heights = [], []
    for building in scene.buildings:
        ring = np.asarray(building.outline, dtype=float)
        if len(ring) > 1 and building.height_m > 0:
            is_closed = ring[0].tolist() == ring[-1].tolist()
            outlines.append(ring[:, :2] if is_closed else np.concatenate([ring, ring[:1]])[:, :2])
            heights.append(building.height_m)
    buildings = len(outlines)
    reflects = [True] * buildings
    for barrier in scene.barriers:
        for stretch in _stretches(barrier, DRAPED_WALL_M if scene.terrain else WALL_M):
            outlines.append(stretch)
            heights.append(barrier.height_m)
            reflects.append(not barrier.absorptive)
    screens = _shapes(outlines)
    shapes, corners = screens.shapes, screens.corners
    shapes["is_building"][:buildings] = True
    shapes["reflects"] = reflects
    owner = np.repeat(np.arange(len(shapes)), shapes["last"] - shapes["first"] + 1)
    corners["z"] = np.array(heights)[owner]
    if scene.terrain:
        # A roof is level, above the ground at the building's centre. A barrier's top follows the ground.
        feet = [np.where(owner < buildings, shapes[axis][owner], corners[axis]) for axis in "xy"]
        corners["z"] += scene.terrain.height_at(np.column_stack(feet))
    return screens


def prepare_patches(scene: Scene) -> Shapes:
    """Rings that do not overlap, each with how much softer than the scene it is. Holes run clockwise."""
    rings, extras = [], []
    for area, soft_pct in _visible_areas(scene) if scene.ground else ():
        for ring in _small_rings(area) if soft_pct != scene.soft_ground_pct else ():
            rings.append(ring)
            extras.append(soft_pct - scene.soft_ground_pct)
    patches = _shapes(rings)
    patches.shapes["soft_pct"] = extras
    return patches


def _stretches(barrier: Barrier, wall_m: float) -> Iterator[Points]:
    points = polylines.distinct_points(barrier.line)
    if len(points) > 1 and barrier.height_m > 0:
        points = polylines.densified(points[polylines.corners(points, 0.01)], wall_m)
        for first in range(0, len(points) - 1, WALLS_PER_SHAPE):
            yield points[first : first + WALLS_PER_SHAPE + 1]


def _shapes(outlines: list[Points]) -> Shapes:
    counts = np.array([len(outline) for outline in outlines], dtype=int)
    shapes, corners = np.zeros(len(outlines), SHAPE), np.zeros(counts.sum(), CORNER)
    if outlines:
        points, first = np.concatenate(outlines), np.cumsum(counts) - counts
        centres = _centres(points, first)
        corners["x"], corners["y"] = points.T
        shapes["x"], shapes["y"] = centres.T
        shapes["radius"] = np.maximum.reduceat(np.hypot(*(points - np.repeat(centres, counts, axis=0)).T), first)
        shapes["first"], shapes["last"] = first, first + counts - 1
    return Shapes(circle_tree(shapes["x"], shapes["y"], shapes["radius"]), shapes, corners)


def _centres(points: Points, first: Table) -> Points:
    """The middle of each outline by length, which extra corners and turning the scene do not move."""
    following = np.roll(points, -1, axis=0)
    weights = np.hypot(*(following - points).T) + 1e-9  # An outline may have no length.
    weights[first - 1] = 0  # The step from one outline to the next.
    return (
        np.add.reduceat((points + following) / 2 * weights[:, None], first) / np.add.reduceat(weights, first)[:, None]
    )


def _visible_areas(scene: Scene) -> Iterator[tuple["Polygon", float]]:
    """Each area of ground, less what later ones cover."""
    import shapely  # Most scenes have no areas, and start sooner without it.

    def area_of(ground: Ground) -> "Geometry":
        holes = [hole for hole in map(polylines.distinct_points, ground.holes) if len(hole) > 2]
        outline = polylines.distinct_points(ground.outline)
        polygon = shapely.Polygon(outline, holes) if len(outline) > 2 else shapely.Polygon()
        return shapely.union_all(list(_polygons(shapely.make_valid(polygon))))

    areas = [area_of(ground) for ground in scene.ground]
    index = shapely.STRtree(areas)
    for number, (area, ground) in enumerate(zip(areas, scene.ground, strict=True)):
        later = [areas[other] for other in index.query(area, "intersects") if other > number]
        yield area.difference(shapely.union_all(later)) if later else area, ground.soft_pct


def _polygons(geometry: "Geometry") -> Iterator["Polygon"]:
    if geometry.geom_type == "Polygon" and not geometry.is_empty:
        yield geometry
    for part in getattr(geometry, "geoms", ()):
        yield from _polygons(part)


def _small_rings(area: "Polygon") -> Iterator[Points]:
    """Halves an area until its parts have few corners, so that a line of sight tests only the parts it nears."""
    import shapely

    for polygon in _polygons(area):
        west, south, east, north = polygon.bounds
        if shapely.get_num_coordinates(polygon) <= MOST_PATCH_CORNERS or max(east - west, north - south) < WALL_M:
            oriented = shapely.orient_polygons(polygon)
            yield from (np.array(ring.coords) for ring in (oriented.exterior, *oriented.interiors))
            continue
        wide = east - west > north - south
        half = shapely.box(west, south, (west + east) / 2 if wide else east, north if wide else (south + north) / 2)
        yield from _small_rings(polygon.intersection(half))
        yield from _small_rings(polygon.difference(half))
