"""Where each receiver listens: those of its building's walls and floors that could be the loudest."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray

from assessments.methods.facades import STAND_OFF_M, open_facade_points
from assessments.methods.premises import STOREY_M
from construction.methods.prediction.detailed.gains import Paths, heard_of, in_threads
from construction.methods.prediction.detailed.kept import Rows
from construction.methods.prediction.detailed.surroundings import Surroundings
from construction.methods.prediction.detailed.tracks import tracks_of
from construction.methods.prediction.inputs import Site
from construction.methods.prediction.paths import Array

USUAL_M, TALL_M = 1.5, 3.0
"""Walls are chosen for a source at the usual height, or at its own if that is tall."""
LOUD_WALL_DB = 2.0
"""How near to a building's loudest a wall must come to be kept."""
FULL_POSITIONS = 2
EVERY_FLOOR_WITHIN_M = 100.0
"""Farther away the loudest is the top floor, which is least screened, or the lowest, which hard ground helps most."""
MOVING_SECTORS = 4
"""Moving work needs the wall that is loudest from each part of its length."""


@dataclass(frozen=True)
class Listeners:
    """Points on receivers' walls and floors, in order of receiver."""

    at: Array
    """Rows of x, y and height."""
    receiver: NDArray[np.intp]
    """Counted from 0, with none missed."""

    @property
    def firsts(self) -> NDArray[np.intp]:
        """Where each receiver's begin."""
        return np.flatnonzero(np.diff(self.receiver, prepend=-1))


@dataclass(frozen=True)
class Origin:
    """Where some machines are, as far as the choice of walls depends on it."""

    around: Surroundings
    height_m: float
    sectors: int

    @classmethod
    def of(cls, around: Surroundings, height_m: float, moving: bool) -> "Origin":
        return cls(around, height_m if height_m > TALL_M else USUAL_M, MOVING_SECTORS if moving else 1)

    def kept_as(self, site: Site, chosen: NDArray[np.intp]) -> tuple[str, Array]:
        receivers = site.receivers
        keys = np.column_stack([receivers.xy, receivers.floors, receivers.height_m])[chosen]
        return f"walls-{self.around.name}-{self.height_m:g}-{self.sectors}-{site.at_walls:d}", keys


def every_wall(site: Site, chosen: NDArray[np.intp]) -> list[Array]:
    """For each receiver, points 1 m from each wall of its building on each floor, or above its own point."""
    receivers, shapes = site.receivers, site.screens.shapes
    own = _own_buildings(site, chosen)
    walls = iter(open_facade_points(list(shapes[own[own >= 0]]), list(site.screens.buildings)))
    points = []
    for number, building in zip(chosen, own, strict=True):
        xy = next(walls) if building >= 0 else receivers.xy[number][None]
        heights_m = receivers.height_m[number] + STOREY_M * np.arange(receivers.floors[number])
        points.append(np.column_stack([np.tile(xy, (len(heights_m), 1)), np.repeat(heights_m, len(xy))]))
    return points


def _own_buildings(site: Site, chosen: NDArray[np.intp]) -> NDArray[np.int64]:
    return site.own_buildings[chosen] if site.at_walls else np.full(len(chosen), -1)


def listeners_at(points: Sequence[Rows]) -> Listeners:
    return Listeners(np.concatenate(points), np.repeat(np.arange(len(points)), list(map(len, points))))


def loud_walls(site: Site, origins: Iterable[Origin], chosen: NDArray[np.intp]) -> Listeners:
    def from_one(origin: Origin) -> list[Rows]:
        name, keys = origin.kept_as(site, chosen)
        return site.paths.assembled(
            name, keys, lambda: site.paths.rows(name, keys, lambda new: _loud_walls(site, origin, chosen[new]))
        )

    found = [from_one(origin) for origin in origins]
    if len(found) == 1:
        return listeners_at(found[0])
    return listeners_at([np.unique(np.concatenate(each), axis=0) for each in zip(*found, strict=True)])


def _loud_walls(site: Site, origin: Origin, chosen: NDArray[np.intp]) -> list[Rows]:
    scene, tracks = origin.around.scene, tracks_of(origin.around.place)
    is_near = shapely.dwithin(origin.around.place, site.receivers.points[chosen], EVERY_FLOOR_WITHIN_M)
    points: list[Rows] = [
        each if near else each[(each[:, 2] == each[0, 2]) | (each[:, 2] == each[-1, 2])]
        for each, near in zip(every_wall(site, chosen), is_near, strict=True)
    ]
    if (count := sum(map(len, points))) == len(chosen):
        return points

    def loud_among(some: NDArray[np.intp]) -> list[Rows]:
        every = listeners_at([points[number] for number in some])
        paths = Paths(scene, tracks, origin.height_m, every.at)
        while True:
            loud = _near_the_loudest(paths.shares, every, origin.sectors)
            if not (unsettled := loud & paths.unsettled()).any():
                return list(np.split(every.at[loud], np.searchsorted(every.receiver[loud], np.arange(1, len(some)))))
            paths.refine(np.flatnonzero(unsettled), FULL_POSITIONS)

    return in_threads(loud_among, len(chosen), sum(track.count for track in tracks) * count // len(chosen))


def _near_the_loudest(shares: Array, every: Listeners, sectors: int) -> NDArray[np.bool_]:
    """The listeners that come near their receiver's loudest from any sector, for one machine or for a line of them."""
    alone = heard_of(shares)
    beside = np.pad(alone, ((0, 0), (2, 2)))
    in_line = alone + beside[:, 1:-3] + beside[:, 3:-1] + (beside[:, :-4] + beside[:, 4:]) / 2
    parts = [part for heard in (alone, in_line) for part in np.array_split(heard, sectors, axis=1) if part.size]
    loudest = np.column_stack([part.max(axis=1) for part in parts])
    best = np.maximum.reduceat(loudest, every.firsts)[every.receiver]
    return np.logical_or.reduce(loudest >= best * 10 ** (-LOUD_WALL_DB / 10), axis=1)


def facing_walls(site: Site, place: shapely.Geometry, chosen: NDArray[np.intp]) -> Listeners:
    """For receivers far away: the top floor, where the building is nearest to the work."""
    receivers, own = site.receivers, _own_buildings(site, chosen)
    ends = shapely.get_coordinates(shapely.shortest_line(site.screens.shapes[own[own >= 0]], place))
    xy, towards = receivers.xy[chosen], ends[1::2] - ends[::2]
    xy[own >= 0] = ends[::2] + towards * STAND_OFF_M / np.maximum(np.hypot(*towards.T), STAND_OFF_M)[:, None]
    heights_m = receivers.height_m[chosen] + STOREY_M * (receivers.floors[chosen] - 1)
    return Listeners(np.column_stack([xy, heights_m]), np.arange(len(chosen)))
