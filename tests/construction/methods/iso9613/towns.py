"""Seeded scenes for the engine's tests."""

import numpy as np
import shapely

from construction.methods.iso9613.engine import PreparedScene
from construction.methods.iso9613.scene import Barrier, Building, Scene

ORIGIN = np.array([1_570_000.0, 5_180_000.0])
PLANS = [
    [(-6, -5), (6, -5), (6, 5), (-6, 5)],
    [(-8, -7), (8, -7), (8, 0), (0, 0), (0, 7), (-8, 7)],
    [(-10, -8), (10, -8), (10, 8), (5, 8), (5, -2), (-5, -2), (-5, 8), (-10, 8)],
]


def turned(points, angle):
    return np.asarray(points, dtype=float) @ np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])


def town(seed, houses=12, size_m=120):
    """Oblong, L-shaped and U-shaped houses, some of which overlap, and two bent fences."""
    random = np.random.default_rng(seed)
    buildings = [
        Building(
            turned(PLANS[number % 3], random.uniform(0, 7)) + random.uniform(0, size_m, 2) + ORIGIN,
            random.uniform(3, 9),
        )
        for number in range(houses)
    ]
    barriers = [
        Barrier(np.cumsum(random.uniform(-20, 20, (4, 2)), axis=0) + random.uniform(0, size_m, 2) + ORIGIN, height_m)
        for height_m in (2, 3.5)
    ]
    return Scene(barriers, buildings, ground_factor=random.uniform(0, 1))


def outdoors(scene, seed, count, size_m=120):
    random = np.random.default_rng(seed)
    xy = random.uniform(0, size_m, (4 * count, 2)) + ORIGIN
    built = shapely.union_all([shapely.Polygon(each.outline) for each in scene.buildings])
    xy = xy[shapely.distance(built, shapely.points(xy)) > 0.5][:count]
    return np.column_stack([xy, random.choice([0.5, 1.5, 1.5, 4.5, 7.5], len(xy))])


def attenuations_db(scene, sources, receivers):
    """By band, for the path from each source to the receiver in the same row."""
    prepared, rows = PreparedScene(scene), np.arange(len(sources))
    return -10 * np.log10(prepared.shares(prepared.place(sources), prepared.place(receivers), rows, rows))
