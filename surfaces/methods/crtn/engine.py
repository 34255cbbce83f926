"""CRTN for a whole scene."""

import math
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from surfaces.methods.crtn import equations
from surfaces.methods.crtn.flags import Flag, names
from surfaces.methods.crtn.kernel.layout import TRACE, Grid, Model, Results, Row, Scratch, Table
from surfaces.methods.crtn.scene import Scene
from surfaces.methods.crtn.segments import Segment
from surfaces.methods.crtn.shapes import prepare_patches, prepare_screens
from surfaces.methods.crtn.sources import prepare_roads

Progress = Callable[[int, int], object] | None
CancelCheck = Callable[[], bool] | None

CHUNK = 500
NO_RADIUS_M = 1e9


class Cancelled(Exception):
    """The caller asked for the calculation to stop. There is no partial result."""


@dataclass(frozen=True)
class Levels:
    laeq_24h_db: NDArray[np.float64]
    """Free field, and NaN where there is no result. In an hourly scene these are L10(1h)."""
    flags: NDArray[np.int64]

    def warnings(self, index: int) -> list[str]:
        return names(self.flags[index])


class PreparedScene:
    """A scene that is ready to give the level at any receivers: rows of x, y and height above the ground.

    Each receiver's result is the same whichever others are asked for with it, and threads can share one scene.
    """

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        roads = prepare_roads(scene)
        self.warnings = roads.warnings
        self._emissions = roads.emissions
        self._model = Model(
            sources=roads.sources,
            screens=prepare_screens(scene),
            patches=prepare_patches(scene),
            grid=_grid(scene),
            soft_pct=float(scene.soft_ground_pct),
            radius_m=float(scene.search_radius_m or NO_RADIUS_M),
            reflect=bool(scene.opposite_facades),
        )

    def levels(
        self, receivers: ArrayLike, progress: Progress = None, cancelled: CancelCheck = None, threads: int | None = None
    ) -> Levels:
        """`progress(done, total)` and `cancelled()` are called between chunks, in the calling thread."""
        energy, flags, _ = self._evaluate(receivers, 1, progress, cancelled, threads)
        return Levels(10 * np.log10(np.where(energy[:, 0] > 0, energy[:, 0], np.nan)), flags)

    def energy_by_section(
        self, receivers: ArrayLike, progress: Progress = None, cancelled: CancelCheck = None, threads: int | None = None
    ) -> NDArray[np.float64]:
        """A row for each receiver and a column for each road. 10 lg of a row's sum is that receiver's level."""
        return self._evaluate(receivers, len(self.scene.roads), progress, cancelled, threads).energy

    def explain(self, receiver: ArrayLike) -> list[Segment]:
        """Every segment that one receiver hears, loudest first."""
        points, scratch = self._points(receiver), Scratch.to_fit(self._model)
        count = run_kernel(self._model, points, scratch, _results(1, 1))
        results = _results(1, 1, count)
        run_kernel(self._model, points, scratch, results)
        segments = [self._segment(row) for row in results.trace if row["angle_deg"] > 0]
        return sorted(segments, key=lambda segment: -segment.level_db)

    def _points(self, receivers: ArrayLike) -> Table:
        points = np.array(receivers, dtype=float, order="C").reshape(-1, 3)
        if not np.isfinite(points).all():
            raise ValueError("Every receiver needs a finite x, y and height.")
        if self.scene.terrain:
            points[:, 2] += self.scene.terrain.height_at(points)
        return points

    def _evaluate(
        self, receivers: ArrayLike, columns: int, progress: Progress, cancelled: CancelCheck, threads: int | None
    ) -> Results:
        points = self._points(receivers)
        results = _results(len(points), columns)

        def run_chunk(first: int) -> int:
            rows = slice(first, first + CHUNK)
            part = Results(results.energy[rows], results.flags[rows], results.trace)
            run_kernel(self._model, points[rows], Scratch.to_fit(self._model), part)
            return min(first + CHUNK, len(points))

        pool = ThreadPoolExecutor(threads or _cores())
        try:
            for done in pool.map(run_chunk, range(0, len(points), CHUNK)):
                if cancelled and cancelled():
                    raise Cancelled
                if progress:
                    progress(done, len(points))
        finally:
            pool.shutdown(cancel_futures=True)
        if self.scene.terrain:
            results.flags[~self.scene.terrain.covers(points)] |= int(Flag.OUTSIDE_TERRAIN)
        return results

    def _segment(self, row: Row) -> Segment:
        terms = dict(zip(row.dtype.names, row.item(), strict=True))
        line, difference = terms.pop("line"), terms.pop("path_difference_m")
        return Segment(
            road=int(self._model.sources.lines[line]["road"]),
            start=(terms.pop("x0"), terms.pop("y0")),
            end=(terms.pop("x1"), terms.pop("y1")),
            path_difference_m=None if math.isnan(difference) else difference,
            angle_db=equations.angle_of_view_db(terms["angle_deg"]),
            conversion_db=0.0 if self.scene.hourly else equations.L10_TO_LAEQ_DB,
            **asdict(self._emissions[line]),
            **terms,
        )


def run_kernel(model: Model, receivers: Table, scratch: Scratch, results: Results) -> int:
    from surfaces.methods.crtn.kernel import entry  # Numba takes a while to import, and most commands do without it.

    return entry.run_kernel(model, receivers, scratch, results)


def _results(receivers: int, columns: int, segments: int = 0) -> Results:
    return Results(np.zeros((receivers, columns)), np.zeros(receivers, np.int64), np.zeros(segments, TRACE))


def _grid(scene: Scene) -> Grid:
    if terrain := scene.terrain:
        return Grid(terrain.filled_m, float(terrain.west), float(terrain.north), float(terrain.cell_m))
    return Grid(np.empty((0, 0), np.float32), 0.0, 0.0, 1.0)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
