"""ISO 9613-2 for a whole scene."""

import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

from construction.methods.iso9613.kernel.layout import CLEARANCE_M, POINT, Job, Model, Scratch, Table
from construction.methods.iso9613.scene import Scene
from construction.methods.iso9613.shapes import Array, ground_under, outlines_of, prepare
from construction.methods.iso9613.working import Ray, rays_in

Numbers = NDArray[np.int64]

CHUNK_PATHS = 10_000
ON_A_WALL_M = 0.005
# Air absorption over many kilometres can leave less than a float can hold.
LEAST_ENERGY = 1e-300


@dataclass(frozen=True, eq=False)
class Points:
    """Sources or receivers, set on a scene's ground."""

    at: Table
    indoors: NDArray[np.bool_]
    """Inside a building, which then does not screen it."""
    off_terrain: NDArray[np.bool_]
    """Beyond the terrain or in a gap, where the ground takes the nearest known height."""

    def __len__(self) -> int:
        return len(self.at)


class PreparedScene:
    """A scene that is ready for any sources and receivers: rows of x, y and height above the ground.

    Each path's result is the same whichever others are asked for with it, and threads can share one scene.

    >>> scene = PreparedScene(Scene(ground_factor=0, temperature_c=20))
    >>> scene.levels([(10, 10, 1)], [[93] * 8], [(200, 50, 4)]).round().tolist()
    [[40.0, 40.0, 40.0, 39.0, 39.0, 38.0, 35.0, 25.0]]
    """

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self.outlines = outlines_of(scene)
        self.model = prepare(scene, self.outlines)

    def place(self, points: ArrayLike | Points, check: bool = True) -> Points:
        """Without `check`, which takes longer than a path does, none is marked as indoors or moved off a wall."""
        if isinstance(points, Points):
            return points
        given = np.array(points, dtype=float).reshape(-1, 3)
        if not np.isfinite(given).all() or (given[:, 2] < 0).any():
            raise ValueError("Every point needs a finite x and y, and a height of at least 0.")
        at, terrain = np.zeros(len(given), POINT), self.scene.terrain
        at["z"], at["height_m"] = ground_under(terrain, given) + given[:, 2], given[:, 2]
        indoors = self._step_off_walls(given[:, :2], at["z"]) if check else np.zeros(len(at), dtype=bool)
        at["x"], at["y"] = given[:, :2].T
        return Points(at, indoors, ~terrain.covers(given) if terrain else np.zeros(len(at), dtype=bool))

    def shares(
        self, sources: Points, receivers: Points, source_of: ArrayLike, receiver_of: ArrayLike, in_full: bool = True
    ) -> Array:
        """For each path from `source_of[n]` to `receiver_of[n]`, and each band: 10^((level − sound power) / 10).

        This depends on the site alone, and so holds for any machine at that point. Unless it is `in_full`, the ways
        round and the terrain are only sketched, which is much quicker in a town and usually gives a little too much.
        """
        job = _job(sources, receivers, source_of, receiver_of)
        _run_kernel(self.model._replace(in_full=in_full), job, Scratch.to_fit(self.model))
        return job.shares

    def levels(
        self, sources: ArrayLike | Points, lw_octaves_db: ArrayLike, receivers: ArrayLike | Points, threads: int = 0
    ) -> Array:
        """Unweighted free-field levels from all the sources, by receiver and band. By default every core is used."""
        starts, ends = self.place(sources), self.place(receivers)
        power = 10 ** (np.asarray(lw_octaves_db, dtype=float).reshape(len(starts), 8) / 10)
        each = max(1, CHUNK_PATHS // max(len(starts), 1))

        def energy_from(first: int) -> Array:
            chosen = np.arange(first, min(first + each, len(ends)))
            paths = np.tile(np.arange(len(starts)), len(chosen)), np.repeat(chosen, len(starts))
            shares = self.shares(starts, ends, *paths).reshape(len(chosen), len(starts), 8)
            return np.einsum("rsb,sb->rb", shares, power)

        with ThreadPoolExecutor(threads or os.cpu_count()) as pool:
            energy = np.concatenate([np.empty((0, 8)), *pool.map(energy_from, range(0, len(ends), each))])
        return 10 * np.log10(np.maximum(energy, LEAST_ENERGY))

    def explain(self, source: ArrayLike, receiver: ArrayLike, in_full: bool = True) -> list[Ray]:
        """The terms of one path: its direct ray, then any reflections."""
        job = _job(self.place(source), self.place(receiver), [0], [0])
        walls = len(self.model.screens.corners) if self.scene.reflections else 0
        scratch = Scratch.to_fit(self.model, paths=walls + 2)
        return rays_in(self.model, scratch, _run_kernel(self.model._replace(in_full=in_full), job, scratch))

    @cached_property
    def _buildings(self) -> tuple[shapely.STRtree, Array]:
        rings = [outline.corners for outline in self.outlines if outline.is_building]
        return shapely.STRtree([shapely.polygons(ring[:, :2]) for ring in rings]), np.array([r[0, 2] for r in rings])

    def _step_off_walls(self, xy: Array, z: Array) -> NDArray[np.bool_]:
        """Moves any point that is on a building's wall to just outside it, and says which are inside one."""
        tree, roofs = self._buildings
        indoors = np.zeros(len(xy), dtype=bool)
        points = shapely.points(xy)
        point, building = tree.query(points, predicate="dwithin", distance=ON_A_WALL_M)
        under_roof = z[point] < roofs[building]
        point, shapes = point[under_roof], tree.geometries[building[under_roof]]
        on_wall = shapely.dwithin(shapely.get_exterior_ring(shapes), points[point], ON_A_WALL_M)
        indoors[point[~on_wall]] = True
        around = shapely.get_exterior_ring(shapely.buffer(shapes[on_wall], CLEARANCE_M))
        xy[point[on_wall]] = shapely.get_coordinates(shapely.shortest_line(around, points[point[on_wall]]))[::2]
        return indoors


def _job(sources: Points, receivers: Points, source_of: ArrayLike, receiver_of: ArrayLike) -> Job:
    starts, ends = (np.array(numbers, dtype=np.int64).ravel() for numbers in (source_of, receiver_of))
    # The kernel does not check its indexes.
    for numbers, points in ((starts, sources), (ends, receivers)):
        if len(numbers) != len(starts) or numbers.min(initial=0) < 0 or numbers.max(initial=-1) >= len(points):
            raise ValueError("Each path needs one of the sources and one of the receivers.")
    return Job(sources.at, receivers.at, starts, ends, np.zeros((len(starts), 8)))


def _run_kernel(model: Model, job: Job, scratch: Scratch) -> int:
    from construction.methods.iso9613.kernel import entry  # Numba takes a while to import.

    return entry.run_kernel(model, job, scratch)
