"""What the site does to the sound from each position to each listener, whatever the machine.

A gain is a ratio of energies, to the guide's plain fall with distance: about 1 over open hard ground close by.

Ways round the sides of buildings take most of the time and seldom add much. So every path is first worked with them
only sketched, and only those that could then be part of a listener's loudest moment are worked in full.
"""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray

from assessments.methods.facades import STAND_OFF_M, open_facade_points
from assessments.methods.premises import STOREY_M
from construction.methods.equipment.spectra import spectrum_of
from construction.methods.iso9613.bands import A_WEIGHTING_DB
from construction.methods.iso9613.engine import PreparedScene
from construction.methods.noise import NEAREST_M
from construction.methods.prediction.detailed.kept import Rows
from construction.methods.prediction.detailed.surroundings import Surroundings
from construction.methods.prediction.detailed.tracks import MOST_POSITIONS, Track, tracks_of
from construction.methods.prediction.inputs import Site
from construction.methods.prediction.paths import Array

GUIDE_SPREADING = 10**0.8
"""The guide's level is the sound power less 20 lg d + 8 dB."""
USUAL_HEIGHT_M = 1.5
LOUD_WALL_DB = 1.2
"""How near to a building's loudest a wall must come to be kept."""
FULL_POSITIONS, FULL_FOR_A_WALL = (5, 4, 3), (2, 2, 2)
"""How many of a listener's loudest positions are worked in full: for its level, and in choosing among walls. There
are several rounds, since a path that proves quieter than its sketch lets another take its place."""
EVERY_FLOOR_WITHIN_M = 100.0
"""Farther away the loudest is the top floor, which is least screened, or the lowest, which hard ground helps most."""
MOVING_SECTORS = 4
_CHUNK_PATHS = 8_000
_HALF_FLOAT_SCALE = 1000.0


def band_shares(spectrum_db: tuple[float, ...]) -> NDArray[np.float32]:
    """Each band's share of the A-weighted energy."""
    return (10 ** ((np.array(spectrum_db) + A_WEIGHTING_DB) / 10)).astype(np.float32)


_TYPICAL = band_shares(spectrum_of(""))


@dataclass(frozen=True)
class Listeners:
    """Points on receivers' walls and floors, in order of receiver."""

    at: Array
    """Rows of x, y and height."""
    receiver: NDArray[np.intp]


@dataclass(frozen=True)
class Gains:
    """By listener and position."""

    distance_m: NDArray[np.float32]
    bands: NDArray[np.float32]


def _in_threads(work_out: Callable[[NDArray[np.intp]], list[Rows]], count: int, paths_each: int) -> list[Rows]:
    """Calls `work_out` with runs of the numbers up to `count`, and joins what it gives."""
    chunks = np.array_split(np.arange(count), min(-(-count * paths_each // _CHUNK_PATHS), count))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return [rows for found in pool.map(work_out, chunks) for rows in found]


def _heard(shares: Array) -> Array:
    return shares @ _TYPICAL.astype(float)


class _Paths:
    """From every position to some listeners. `shares` is by listener, position and band."""

    def __init__(self, scene: PreparedScene, tracks: list[Track], height_m: float, at: Array) -> None:
        self.positions = positions_for(tracks, at)
        xy, self._count = self.positions.reshape(-1, 2), self.positions.shape[1]
        self._scene, self._listeners = scene, scene.place(at)
        self._sources = scene.place(np.column_stack([xy, np.full(len(xy), height_m)]), check=False)
        self._in_full = np.zeros(len(xy), dtype=bool)
        self.shares = self._worked(np.arange(len(xy)), in_full=False).reshape(len(at), self._count, 8)

    def _worked(self, paths: NDArray[np.intp], in_full: bool) -> Array:
        return self._scene.shares(self._sources, self._listeners, paths, paths // self._count, in_full)

    def refine(self, listeners: NDArray[np.intp], positions: int) -> None:
        """Works in full the loudest few paths to some listeners."""
        loudest = np.argsort(-_heard(self.shares[listeners]), axis=1, kind="stable")[:, :positions]
        paths = (listeners[:, None] * self._count + loudest).ravel()
        paths = paths[~self._in_full[paths]]
        self.shares.reshape(-1, 8)[paths], self._in_full[paths] = self._worked(paths, in_full=True), True


def positions_for(tracks: list[Track], at: Array) -> Array:
    return np.concatenate([track.positions(at[:, :2]) for track in tracks], axis=1)


def gains_to(site: Site, around: Surroundings, height_m: float, at: Array, most: int = MOST_POSITIONS) -> Gains:
    tracks = tracks_of(around.place, most)

    def packed(scene: PreparedScene, some: Array) -> list[Rows]:
        paths = _Paths(scene, tracks, height_m, some)
        for positions in FULL_POSITIONS:
            paths.refine(np.arange(len(some)), positions)
        distance_m = np.maximum(np.linalg.norm(paths.positions - some[:, None, :2], axis=2), NEAREST_M)[..., None]
        # Half floats are good to 0.002 dB, but overflow at 65,504.
        scaled = np.minimum(paths.shares * distance_m**2 * GUIDE_SPREADING, 60) * _HALF_FLOAT_SCALE
        return list(np.concatenate([scaled, distance_m / 100], axis=2).astype(np.float16))

    def work_out(new: NDArray[np.intp]) -> list[Rows]:
        scene = around.scene
        return _in_threads(lambda some: packed(scene, at[new[some]]), len(new), sum(each.count for each in tracks))

    rows = np.array(site.paths.rows(f"gains-{around.name}-{height_m:g}-{most}", at, work_out)).astype(np.float32)
    return Gains(rows[..., 8] * 100, rows[..., :8] / np.float32(_HALF_FLOAT_SCALE))


def every_wall(site: Site, chosen: NDArray[np.intp]) -> list[Array]:
    """For each receiver, points 1 m from each wall of its building on each floor, or above its own point."""
    receivers, shapes = site.receivers, site.screens.shapes
    own = _own_buildings(site, chosen)
    walls = iter(open_facade_points(list(shapes[own[own >= 0]]), site.screens.buildings))
    points = []
    for number, building in zip(chosen, own, strict=True):
        xy = next(walls) if building >= 0 else receivers.xy[number][None]
        heights_m = receivers.height_m[number] + STOREY_M * np.arange(receivers.floors[number])
        points.append(np.column_stack([np.tile(xy, (len(heights_m), 1)), np.repeat(heights_m, len(xy))]))
    return points


def _own_buildings(site: Site, chosen: NDArray[np.intp]) -> NDArray[np.int64]:
    return site.own_buildings[chosen] if site.at_walls else np.full(len(chosen), -1)


def listeners_at(points: list[Rows]) -> Listeners:
    return Listeners(np.concatenate(points), np.repeat(np.arange(len(points)), list(map(len, points))))


def _kept_as(site: Site, around: Surroundings, chosen: NDArray[np.intp], sectors: int) -> tuple[str, Array]:
    receivers = site.receivers
    keys = np.column_stack([receivers.xy, receivers.floors, receivers.height_m])[chosen]
    return f"walls-{around.name}-{sectors}-{site.at_walls:d}", keys


def lack_walls(site: Site, around: Surroundings, chosen: NDArray[np.intp], moving: bool) -> NDArray[np.bool_]:
    return site.paths.lacks(*_kept_as(site, around, chosen, MOVING_SECTORS if moving else 1))


def loud_walls(site: Site, arounds: list[Surroundings], chosen: NDArray[np.intp], moving: bool) -> Listeners:
    """Those of every wall and floor that could be the loudest, with machines in any of several places."""
    sectors = MOVING_SECTORS if moving else 1

    def among(around: Surroundings) -> list[Rows]:
        name, keys = _kept_as(site, around, chosen, sectors)
        return site.paths.rows(name, keys, lambda new: _loud_walls(site, around, chosen[new], sectors))

    found = [among(around) for around in arounds]
    if len(found) == 1:
        return listeners_at(found[0])
    return listeners_at([np.unique(np.concatenate(each), axis=0) for each in zip(*found, strict=True)])


def _loud_walls(site: Site, around: Surroundings, chosen: NDArray[np.intp], sectors: int) -> list[Rows]:
    scene, tracks = around.scene, tracks_of(around.place)
    is_near = shapely.dwithin(around.place, site.receivers.points[chosen], EVERY_FLOOR_WITHIN_M)
    points = [
        each if near else each[(each[:, 2] == each[0, 2]) | (each[:, 2] == each[-1, 2])]
        for each, near in zip(every_wall(site, chosen), is_near, strict=True)
    ]
    if (count := sum(map(len, points))) == len(chosen):
        return list(points)

    def loud_among(some: NDArray[np.intp]) -> list[Rows]:
        every = listeners_at([points[number] for number in some])
        paths = _Paths(scene, tracks, USUAL_HEIGHT_M, every.at)
        for positions in FULL_FOR_A_WALL:
            paths.refine(np.flatnonzero(_near_the_loudest(paths.shares, every, sectors, LOUD_WALL_DB)), positions)
        loud = _near_the_loudest(paths.shares, every, sectors, LOUD_WALL_DB)
        return list(np.split(every.at[loud], np.searchsorted(every.receiver[loud], np.arange(1, len(some)))))

    return _in_threads(loud_among, len(chosen), sum(track.count for track in tracks) * count // len(chosen))


def _near_the_loudest(shares: Array, every: Listeners, sectors: int, within_db: float) -> NDArray[np.bool_]:
    """The listeners that come near their receiver's loudest from any sector, for one machine or for a line of them."""
    alone = _heard(shares)
    beside = np.pad(alone, ((0, 0), (2, 2)))
    in_line = alone + beside[:, 1:-3] + beside[:, 3:-1] + (beside[:, :-4] + beside[:, 4:]) / 2
    parts = [part for heard in (alone, in_line) for part in np.array_split(heard, sectors, axis=1) if part.size]
    loudest = np.column_stack([part.max(axis=1) for part in parts])
    best = np.maximum.reduceat(loudest, np.flatnonzero(np.diff(every.receiver, prepend=-1)))[every.receiver]
    return (loudest >= best * 10 ** (-within_db / 10)).any(axis=1)


def facing_walls(site: Site, place: shapely.Geometry, chosen: NDArray[np.intp]) -> Listeners:
    """For receivers far away: the top floor, where the building is nearest to the work."""
    receivers, own = site.receivers, _own_buildings(site, chosen)
    ends = shapely.get_coordinates(shapely.shortest_line(site.screens.shapes[own[own >= 0]], place))
    xy, towards = receivers.xy[chosen], ends[1::2] - ends[::2]
    xy[own >= 0] = ends[::2] + towards * STAND_OFF_M / np.maximum(np.hypot(*towards.T), STAND_OFF_M)[:, None]
    heights_m = receivers.height_m[chosen] + STOREY_M * (receivers.floors[chosen] - 1)
    return Listeners(np.column_stack([xy, heights_m]), np.arange(len(chosen)))
