"""Seeded scenes of many kinds, and ways of redrawing one that must not change its answer."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from surfaces.methods.crtn.scene import Barrier, Building, Ground, Road, Scene, Terrain

ORIGIN = np.array([1_570_000.0, 5_180_000.0])


def placed(*points):
    return (ORIGIN + np.array(points, dtype=float)).tolist()


def receiver(x, y, height_m=1.5):
    return [*placed((x, y))[0], height_m]


def road(*points, **changes):
    line = placed(*(points or ((-5000, 0), (5000, 0))))
    return replace(Road(line, width_m=7, aadt=16000, speed_kmh=90, heavy_pct=8), **changes)


def box(x, y, width, depth, turn=0.0):
    corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * (width / 2, depth / 2)
    return placed(*(corners @ rotation(turn) + (x, y)))


def rotation(radians):
    return np.array([[np.cos(radians), np.sin(radians)], [-np.sin(radians), np.cos(radians)]])


def random_road(random):
    count, step = random.choice([2, 5, 30]), random.uniform(300, 1200)
    headings = random.uniform(0, 2 * np.pi) + np.cumsum(random.normal(random.normal(0, 1), 1, count - 1)) / count * 2
    steps = step / count * np.column_stack([np.cos(headings), np.sin(headings)])
    points = np.vstack([(0, 0), np.cumsum(steps, axis=0)])
    return road(
        *(points - points.mean(axis=0) + random.uniform(-40, 40, 2)),
        width_m=random.choice([6, 7, 12, 22]),
        aadt=random.choice([1500, 9000, 40000]),
        speed_kmh=random.uniform(50, 100),
        gradient_pct=random.choice([0, 4]),
        height_m=random.choice([0, 0, 3]),
    )


def random_scene(seed, receivers=5):
    """Bending roads among houses that may overlap, skew barriers and patches of ground."""
    random = np.random.default_rng(seed)
    roads = [random_road(random) for _ in range(random.integers(1, 3))]
    barriers = [
        Barrier(placed(*(random.uniform(-80, 80, 2) + random.uniform(-90, 90, (3, 2)))), random.uniform(1, 5))
        for _ in range(random.integers(0, 3))
    ]
    if random.random() < 0.5:
        beside = shapely.LineString(roads[0].line).offset_curve(roads[0].width_m / 2 + 2, join_style="mitre")
        barriers.append(Barrier(shapely.get_coordinates(beside).tolist(), random.uniform(2, 5)))
    buildings = [
        Building(
            box(*random.uniform(-130, 130, 2), *random.uniform(6, 28, 2), random.uniform(0, 3)), random.uniform(3, 9)
        )
        for _ in range(random.choice([0, 10, 50]))
    ]
    ground = [
        Ground(
            box(*random.uniform(-100, 100, 2), *random.uniform(40, 250, 2), random.uniform(0, 3)),
            random.choice([0, 100]),
        )
        for _ in range(random.choice([0, 0, 3]))
    ]
    scene = Scene(roads, barriers, buildings, ground, None, random.choice([0, 50, 100]), random.choice([None, 300]))
    return scene, [receiver(*random.uniform(-130, 130, 2), random.choice([1.5, 4.5, 10])) for _ in range(receivers)]


def terrain_of(height_at, cell_m=2.0, half_m=400):
    """A grid of `height_at(x, y)`, with x and y measured from the origin."""
    centres = np.arange(-half_m, half_m, cell_m) + cell_m / 2
    x, y = np.meshgrid(centres, centres[::-1])
    return Terrain(height_at(x, y) + 0.0 * x, ORIGIN[0] - half_m, ORIGIN[1] + half_m, cell_m)


def redrawn(scene, change):
    """The scene with `change` applied to every line and outline."""
    return replace(
        scene,
        roads=[replace(each, line=change(each.line)) for each in scene.roads],
        barriers=[replace(each, line=change(each.line)) for each in scene.barriers],
        buildings=[replace(each, outline=change(each.outline)) for each in scene.buildings],
        ground=[replace(each, outline=change(each.outline)) for each in scene.ground],
    )


def turned(points, radians):
    points = np.array(points, dtype=float)
    points[:, :2] = (points[:, :2] - ORIGIN) @ rotation(radians) + ORIGIN
    return points


def in_pieces(line, random):
    """The same line with extra and repeated points, rounded to the millimetre."""
    points = [line[0]]
    for start, end in pairwise(np.array(line)):
        points += [start + share * (end - start) for share in [*np.sort(random.random(random.integers(0, 9))), 1, 1]]
    return np.round(points, 3)
