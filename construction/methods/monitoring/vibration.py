"""Judges measured vibration: each reading against the limit at its own frequency."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from construction.methods.monitoring.combining import Arrays, Floats, Grid, Span, touched
from construction.methods.monitoring.verdicts import Verdict
from construction.methods.vibration.criteria import Limits

CURVE_HZ = np.arange(101.0)
"""Every corner of the damage curves is at a whole frequency in this range."""

VERDICTS = np.array([Verdict.WITHIN_A, Verdict.OVER_A, Verdict.OVER_B], dtype=np.int8)
_CATEGORY_STEP = 1e6
_FIGURES = ("judged_mm_s", "factor", "limit_a", "limit_b")


class Comfort(NamedTuple):
    """The limits for people indoors, and the factor that turns a reading into the level there."""

    a: float
    b: float
    factor: float


class Damage(NamedTuple):
    """The limits at the foundation. Category B runs straight between the corners."""

    a: float
    corners_hz: Sequence[float]
    corners_b: Sequence[float]
    factor: float

    @classmethod
    def traced(cls, limits_at: Callable[[float], Limits], factor: float) -> "Damage":
        limits = np.array([limits_at(hz) for hz in CURVE_HZ.tolist()])
        corners = np.concatenate([[True], np.abs(np.diff(limits[:, 1], 2)) > 1e-9, [True]])
        return cls(float(limits[:, 0].max()), CURVE_HZ[corners].tolist(), limits[corners, 1].tolist(), factor)

    def at(self, frequency_hz: Floats | float) -> tuple[Floats, Floats]:
        """Categories A and B. An unknown frequency (NaN) takes the lowest."""
        b = np.interp(np.nan_to_num(frequency_hz), self.corners_hz, self.corners_b)
        return np.minimum(self.a, b), b


@dataclass(frozen=True)
class VibrationLimits:
    """What a reading at one spot is held to. None means that no such limit applies there."""

    damage: Damage | None
    day: Comfort | None
    night: Comfort | None

    def to_json(self) -> dict[str, Any]:
        return {name: limits and list(limits) for name, limits in vars(self).items()}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "VibrationLimits":
        damage, day, night = (stored.get(name) for name in ("damage", "day", "night"))
        return cls(damage and Damage(*damage), day and Comfort(*day), night and Comfort(*night))

    def judge(
        self, ppv_mm_s: Floats, frequency_hz: Floats | float, night: np.ndarray, occupied: np.ndarray | bool = True
    ) -> Arrays:
        """For each reading, the check that it comes nearest to failing. `rank` is NaN where none applies."""
        checks: list[tuple[np.ndarray | bool, Floats | float, Floats | float, float, bool]] = []
        if self.damage:
            checks.append((True, *self.damage.at(frequency_hz), self.damage.factor, True))
        for comfort, applies in ((self.day, np.logical_not(night)), (self.night, night)):
            if comfort:
                checks.append((applies & occupied, *comfort, False))
        worst = {name: np.full(np.shape(ppv_mm_s), np.nan) for name in ("rank", *_FIGURES)}
        worst |= {"category": np.zeros(np.shape(ppv_mm_s), np.int8), "for_damage": np.zeros(np.shape(ppv_mm_s), bool)}
        for applies, a, b, factor, for_damage in checks:
            level = np.round(ppv_mm_s * factor, 9)
            category = (level > a).astype(np.int8) + (level > b)
            rank = category * _CATEGORY_STEP + level / np.where(category == 2, b, a)
            found = {"rank": rank, "judged_mm_s": level, "limit_a": a, "limit_b": b, "category": category}
            worse = applies & ~(rank <= worst["rank"])
            for name, values in (found | {"factor": factor, "for_damage": for_damage}).items():
                np.copyto(worst[name], values, where=worse)
        return worst


def grid_of(log: Arrays, minutes: int, on_the_clock: bool) -> Grid:
    return Grid.over(log["start_ms"][0], log["start_ms"][-1], minutes, on_the_clock)


def kept_readings(log: Arrays, exclusions: Sequence[Span]) -> Arrays:
    kept = ~(log["excluded"] | touched(log["start_ms"], log["start_ms"] + 1, exclusions))
    return {name: values[kept] for name, values in log.items()}


def _picked(values: np.ndarray, rows: np.ndarray, missing: float = np.nan) -> np.ndarray:
    """`rows` is -1 for a period that has none."""
    return np.append(values, missing)[rows]


def peaks(log: Arrays, kept: Arrays, grid: Grid) -> Arrays:
    """Each period's highest ppv, which is never averaged, and its frequency."""
    index = grid.index(kept["start_ms"])
    peak_mm_s, readings = grid.highest(index, kept["ppv_mm_s"]), grid.total(index)
    rows = grid.first_of(index, kept["ppv_mm_s"] == peak_mm_s[index])
    return {
        "start_ms": grid.starts_ms,
        "peak_mm_s": peak_mm_s,
        "peak_hz": _picked(kept["frequency_hz"], rows),
        "readings": readings,
        "excluded_readings": grid.total(grid.index(log["start_ms"])) - readings,
    }


def worst_readings(kept: Arrays, judged: Arrays, grid: Grid) -> Arrays:
    """Each period's worst reading. It need not be the highest, because low frequencies have lower limits."""
    index = grid.index(kept["start_ms"])
    rows = grid.first_of(index, judged["rank"] == grid.highest(index, judged["rank"])[index])
    return {
        **{name: _picked(kept[name], rows) for name in ("ppv_mm_s", "frequency_hz")},
        **{name: _picked(judged[name], rows) for name in _FIGURES},
        "for_damage": _picked(judged["for_damage"], rows, False),
        "verdict": _picked(VERDICTS[judged["category"]], rows, Verdict.NOT_JUDGED).astype(np.int8),
    }


def period_verdicts(periods: Arrays) -> np.ndarray:
    first_that_holds = {
        Verdict.EXCLUDED: (periods["readings"] == 0) & (periods["excluded_readings"] > 0),
        Verdict.NO_DATA: periods["readings"] == 0,
        Verdict.NO_WORK: ~periods["counts"],
    }
    return np.select(list(first_that_holds.values()), list(first_that_holds), periods["verdict"]).astype(np.int8)
