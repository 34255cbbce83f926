"""The scene round one place where machines work."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np
import shapely
from shapely import Geometry

from assessments.methods.terrain import Grid
from construction.methods.iso9613 import METHOD_VERSION
from construction.methods.iso9613.engine import PreparedScene
from construction.methods.iso9613.scene import RANGE_M, Barrier, Building, Ground, Scene, Terrain
from construction.methods.prediction.detailed.outdoors import Outdoors
from construction.methods.prediction.inputs import Site, Work
from construction.methods.prediction.screening import Screen, Screens

RULES_VERSION = "2"
"""Change it when the same site would give other gains, so that those kept are not used."""
REACH_M = RANGE_M + 100
HARD_BESIDE_WORK_M = 5.0
"""Work that is drawn as a line or a point stands on hard ground this far each side."""
SLIGHT_SHARE = 0.12
_NO_SCREENS = Screens()


@dataclass(frozen=True)
class Surroundings:
    """Two with the same `name` give the same paths."""

    name: str
    place: Geometry = field(compare=False)
    screens: Screens = field(compare=False)
    barriers: tuple[Screen, ...] = field(compare=False)
    left_out: tuple[Geometry, ...] = field(compare=False)
    terrain: Grid | None = field(compare=False)
    outdoors: Outdoors = field(compare=False)

    @property
    def scene(self) -> PreparedScene:
        return _prepared(self)


def has_temporary_barriers(site: Site, work: Work) -> bool:
    return bool(work.barriers or (work.use_site_screening and site.outdoors.hoardings))


def surroundings_of(site: Site, work: Work, place: Geometry, temporary_barriers: bool = True) -> Surroundings:
    screens = site.screens if work.use_site_screening else _NO_SCREENS
    barriers, left_out = (work.barriers, ()) if temporary_barriers else ((), site.outdoors.hoardings)
    name = _digest(
        f"{METHOD_VERSION} {RULES_VERSION} {_site_digest(screens, site.terrain, site.outdoors)}".encode(),
        place.wkb,
        *(f"+ {barrier.height_m} {barrier.shape.wkb_hex}".encode() for barrier in barriers),
        *(shape.wkb for shape in left_out),
    )
    return Surroundings(name, place, screens, barriers, left_out, site.terrain, site.outdoors)


def _digest(*parts: bytes) -> str:
    return hashlib.sha256(b"\n".join(parts)).hexdigest()[:32]


@lru_cache(maxsize=4)
def _site_digest(screens: Screens, terrain: Grid | None, outdoors: Outdoors) -> str:
    ground = [repr((terrain.bounds, terrain.cell_m)).encode(), terrain.heights.tobytes()] if terrain else []
    weather = (outdoors.ground_factor, outdoors.temperature_c, outdoors.humidity_pct, outdoors.areas, outdoors.roads)
    heights_m = np.array([screen.height_m for screen in screens.screens], dtype=float)
    return _digest(*shapely.to_wkb(screens.shapes), heights_m.tobytes(), *ground, repr(weather).encode())


@lru_cache(maxsize=4)
def _prepared(around: Surroundings) -> PreparedScene:
    screens, outdoors, grid = around.screens, around.outdoors, around.terrain
    near = np.flatnonzero(shapely.dwithin(screens.shapes, around.place, REACH_M))
    shapes = [(screens.shapes[n], screens.screens[n]) for n in near if screens.screens[n].shape not in around.left_out]
    shapes += [(part, barrier) for barrier in around.barriers for part in shapely.get_parts(barrier.shape)]
    solid = [(shape.exterior, screen) for shape, screen in shapes if isinstance(shape, shapely.Polygon)]
    thin = [(shape, screen) for shape, screen in shapes if not isinstance(shape, shapely.Polygon)]
    return PreparedScene(
        Scene(
            barriers=[Barrier(shapely.get_coordinates(line), screen.height_m) for line, screen in thin],
            buildings=[Building(shapely.get_coordinates(ring), screen.height_m) for ring, screen in solid],
            ground=list(_ground(around.place, outdoors)),
            terrain=Terrain(grid.heights, grid.west, grid.north, grid.cell_m) if grid else None,
            ground_factor=outdoors.ground_factor,
            temperature_c=outdoors.temperature_c,
            humidity_pct=outdoors.humidity_pct,
            slight_share=SLIGHT_SHARE,
        )
    )


def _ground(place: Geometry, outdoors: Outdoors) -> Iterator[Ground]:
    """The drawn areas, and over them the roads and the work, which are hard."""
    lines = shapely.from_wkt(np.array([wkt for wkt, _ in outdoors.roads], dtype=object))
    near, widths_m = shapely.dwithin(lines, place, REACH_M), np.array([width_m for _, width_m in outdoors.roads])
    roads = shapely.buffer(lines[near], widths_m[near] / 2, quad_segs=1)
    work = place if place.area else place.buffer(HARD_BESIDE_WORK_M, quad_segs=2)
    hard = shapely.union_all([*roads, shapely.make_valid(work)]).simplify(0.25)
    for shape, factor in [*((shapely.from_wkt(wkt), factor) for wkt, factor in outdoors.areas), (hard, 0.0)]:
        for part in shapely.get_parts(shape):
            if isinstance(part, shapely.Polygon):
                yield Ground(part.exterior.coords, factor, [hole.coords for hole in part.interiors])
