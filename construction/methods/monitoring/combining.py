"""Combines a log's intervals into periods. Times are milliseconds since 1970 in UTC, so clock changes bend nothing."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from assessments.errors import InputError

Arrays = dict[str, np.ndarray]
Floats = NDArray[np.float64]
Span = tuple[int, int]
Times = NDArray[np.int64]

MINUTE_MS = 60_000
LENGTHS_MINUTES = (1, 2, 5, 10, 15, 20, 30, 60)
"""Each divides an hour, so periods stay on the clock when daylight saving changes."""


@dataclass(frozen=True)
class Grid:
    """Back-to-back periods. Each includes its start and excludes its end."""

    origin_ms: int
    length_ms: int
    count: int

    @classmethod
    def over(cls, first_ms: int, last_ms: int, minutes: int, on_the_clock: bool) -> "Grid":
        """The periods that hold every instant from `first_ms` to `last_ms`.

        >>> Grid.over(20 * MINUTE_MS, 31 * MINUTE_MS, 15, on_the_clock=True)
        Grid(origin_ms=900000, length_ms=900000, count=2)
        """
        if minutes not in LENGTHS_MINUTES:
            raise InputError({"minutes": f"Choose one of: {', '.join(map(str, LENGTHS_MINUTES))}."})
        length_ms = minutes * MINUTE_MS
        origin_ms = int(first_ms - first_ms % length_ms if on_the_clock else first_ms)
        return cls(origin_ms, length_ms, int(last_ms - origin_ms) // length_ms + 1)

    @property
    def starts_ms(self) -> Times:
        return self.origin_ms + self.length_ms * np.arange(self.count, dtype=np.int64)

    def index(self, times_ms: Times) -> Times:
        return (times_ms - self.origin_ms) // self.length_ms

    def total(self, index: Times, weights: np.ndarray | None = None) -> np.ndarray:
        return np.bincount(index, weights, minlength=self.count)

    def highest(self, index: Times, values: Floats) -> Floats:
        """The highest value in each period, or NaN where there is none."""
        highest = np.full(self.count, np.nan)
        np.fmax.at(highest, index, values)
        return highest

    def first_of(self, index: Times, chosen: NDArray[np.bool_]) -> Times:
        """The position of each period's first chosen row, or -1."""
        first, rows = np.full(self.count, -1, dtype=np.int64), np.flatnonzero(chosen)
        periods, at = np.unique(index[rows], return_index=True)
        first[periods] = rows[at]
        return first


def touched(starts_ms: Times, ends_ms: Times, spans: Sequence[Span]) -> NDArray[np.bool_]:
    """The intervals that overlap any span. One that is partly inside counts, as its sound cannot be divided.

    >>> touched(np.array([0, 10, 20]), np.array([10, 20, 30]), [(12, 20)]).tolist()
    [False, True, False]
    """
    if not spans:
        return np.zeros(len(starts_ms), dtype=bool)
    span_starts, span_ends = np.array(sorted(spans), dtype=np.int64).T
    begun = np.searchsorted(span_starts, ends_ms)
    return (begun > 0) & (np.maximum.accumulate(span_ends)[begun - 1] > starts_ms)


def _chosen(mask: NDArray[np.bool_]) -> NDArray[np.bool_] | slice:
    """An index that copies nothing when it takes every row, as it usually does."""
    return slice(None) if mask.all() else mask


def _pieces(starts_ms: Times, ends_ms: Times, grid: Grid) -> tuple[Times | slice, Times, Times]:
    """Cuts intervals at the periods' edges, into each piece's row, period and length."""
    first, last = grid.index(starts_ms), grid.index(ends_ms - 1)
    if (first == last).all():
        return slice(None), first, ends_ms - starts_ms
    counts = last - first + 1
    rows = np.repeat(np.arange(len(first)), counts)
    index = first[rows] + np.arange(len(rows)) - np.repeat(np.cumsum(counts) - counts, counts)
    opens_ms = grid.origin_ms + index * grid.length_ms
    return rows, index, np.minimum(ends_ms[rows], opens_ms + grid.length_ms) - np.maximum(starts_ms[rows], opens_ms)


def _counted_once(starts_ms: Times, ends_ms: Times) -> Times:
    """Starts moved on past any time that an earlier interval has covered."""
    return np.concatenate([starts_ms[:1], np.maximum(starts_ms[1:], np.maximum.accumulate(ends_ms)[:-1])])


def _seconds(starts_ms: Times, ends_ms: Times, grid: Grid) -> Floats:
    starts_ms = _counted_once(starts_ms, ends_ms)
    lasting = _chosen(ends_ms > starts_ms)
    _, index, lengths_ms = _pieces(starts_ms[lasting], ends_ms[lasting], grid)
    return grid.total(index, lengths_ms) / 1000


def noise_periods(log: Arrays, minutes: int, on_the_clock: bool, exclusions: Sequence[Span] = ()) -> Arrays:
    """Each period's LAeq over the time that was measured and kept, and how much time that was. Gaps stay empty.

    `log` has `start_ms` (in order), `duration_ms`, `laeq_db`, `lafmax_db` and `excluded`. An interval that
    crosses an edge gives each period its share of the time, and marks them `shared`.
    """
    starts_ms, ends_ms = log["start_ms"], log["start_ms"] + log["duration_ms"]
    grid = Grid.over(starts_ms[0], ends_ms.max() - 1, minutes, on_the_clock)
    logged_s = _seconds(starts_ms, ends_ms, grid)
    kept = _chosen(~(log["excluded"] | touched(starts_ms, ends_ms, exclusions)))
    starts_ms, ends_ms = starts_ms[kept], ends_ms[kept]
    measured_s = logged_s if isinstance(kept, slice) else _seconds(starts_ms, ends_ms, grid)
    rows, index, lengths_ms = _pieces(starts_ms, ends_ms, grid)
    energy = grid.total(index, 10 ** (log["laeq_db"][kept][rows] / 10) * lengths_ms)
    with np.errstate(invalid="ignore"):
        laeq_db = 10 * np.log10(energy / grid.total(index, lengths_ms))
    return {
        "start_ms": grid.starts_ms,
        "laeq_db": laeq_db,
        "lafmax_db": grid.highest(index, log["lafmax_db"][kept][rows]),
        "measured_s": measured_s,
        "excluded_s": np.round(logged_s - measured_s, 3),
        "shared": grid.total(index, lengths_ms < (ends_ms - starts_ms)[rows]) > 0,
    }
