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
from numpy.typing import NDArray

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
FULL_POSITIONS = 5
"""How many of a listener's loudest sketches are worked in full at a time."""
SETTLED_DB = 0.3
"""That goes on until no sketch is this much louder than the loudest path that is worked in full."""
_CHUNK_PATHS = 8_000
_HALF_FLOAT_SCALE = 1000.0


def band_shares(spectrum_db: tuple[float, ...]) -> NDArray[np.float32]:
    """Each band's share of the A-weighted energy."""
    return (10 ** ((np.array(spectrum_db) + A_WEIGHTING_DB) / 10)).astype(np.float32)


_TYPICAL = band_shares(spectrum_of(""))


@dataclass(frozen=True)
class Gains:
    """By listener and position."""

    distance_m: NDArray[np.float32]
    bands: NDArray[np.float32]

    def weighted(self, shares: NDArray[np.float32]) -> NDArray[np.float32]:
        """For a machine with those `band_shares`."""
        return np.einsum("lpb,b->lp", self.bands, shares)


def in_threads(work_out: Callable[[NDArray[np.intp]], list[Rows]], count: int, paths_each: int) -> list[Rows]:
    """Calls `work_out` with runs of the numbers up to `count`, and joins what it gives."""
    chunks = np.array_split(np.arange(count), min(-(-count * paths_each // _CHUNK_PATHS), count))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return [rows for found in pool.map(work_out, chunks) for rows in found]


def heard_of(shares: Array) -> Array:
    return shares @ _TYPICAL.astype(float)


class Paths:
    """From every position to some listeners. `shares` is by listener, position and band."""

    def __init__(self, scene: PreparedScene, tracks: list[Track], height_m: float, at: Array) -> None:
        self.positions = positions_for(tracks, at)
        xy, self._count = self.positions.reshape(-1, 2), self.positions.shape[1]
        self._scene, self._listeners = scene, scene.place(at)
        self._sources = scene.place(np.column_stack([xy, np.full(len(xy), height_m)]), check=False)
        self._in_full = np.zeros((len(at), self._count), dtype=bool)
        self.shares = self._worked(np.arange(len(xy)), in_full=False).reshape(len(at), self._count, 8)

    def _worked(self, paths: NDArray[np.intp], in_full: bool) -> Array:
        return self._scene.shares(self._sources, self._listeners, paths, paths // self._count, in_full)

    def unsettled(self) -> NDArray[np.bool_]:
        """By listener."""
        heard = heard_of(self.shares)
        return heard.max(axis=1) > np.where(self._in_full, heard, 0).max(axis=1) * 10 ** (SETTLED_DB / 10)

    def refine(self, listeners: NDArray[np.intp], positions: int) -> None:
        """Works in full the loudest few sketches to some listeners."""
        sketched = np.where(self._in_full[listeners], -1, heard_of(self.shares[listeners]))
        paths = (listeners[:, None] * self._count + np.argsort(-sketched, axis=1, kind="stable")[:, :positions]).ravel()
        self.shares.reshape(-1, 8)[paths], self._in_full.ravel()[paths] = self._worked(paths, in_full=True), True


def positions_for(tracks: list[Track], at: Array) -> Array:
    return np.concatenate([track.positions(at[:, :2]) for track in tracks], axis=1)


def gains_to(site: Site, around: Surroundings, height_m: float, at: Array, most: int = MOST_POSITIONS) -> Gains:
    tracks = tracks_of(around.place, most)

    def packed(scene: PreparedScene, some: Array) -> list[Rows]:
        paths = Paths(scene, tracks, height_m, some)
        while (unsettled := paths.unsettled()).any():
            paths.refine(np.flatnonzero(unsettled), FULL_POSITIONS)
        distance_m = np.maximum(np.linalg.norm(paths.positions - some[:, None, :2], axis=2), NEAREST_M)[..., None]
        # Half floats are good to 0.002 dB, but overflow at 65,504.
        scaled = np.minimum(paths.shares * distance_m**2 * GUIDE_SPREADING, 60) * _HALF_FLOAT_SCALE
        return list(np.concatenate([scaled, distance_m / 100], axis=2).astype(np.float16))

    def work_out(new: NDArray[np.intp]) -> list[Rows]:
        scene = around.scene
        return in_threads(lambda some: packed(scene, at[new[some]]), len(new), sum(each.count for each in tracks))

    def unpacked() -> Gains:
        rows = np.array(site.paths.rows(name, at, work_out)).astype(np.float32)
        return Gains(rows[..., 8] * 100, rows[..., :8] / np.float32(_HALF_FLOAT_SCALE))

    name = f"gains-{around.name}-{height_m:g}-{most}"
    return site.paths.assembled(name, at, unpacked)
