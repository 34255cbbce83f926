"""Judges measured noise against its limits."""

from enum import IntEnum
from typing import Any

import numpy as np

from assessments.methods.decibels import whole_db_array
from construction.methods.monitoring.combining import Arrays
from construction.methods.monitoring.levels import PERIOD_S

LEAST_COVERAGE = 0.5
"""Our own rule: with less of a period than this, its average neither passes nor, by itself, fails."""


class Verdict(IntEnum):
    """Stored with results, so the numbers must not change."""

    NO_DATA = 0
    EXCLUDED = 1
    TOO_LITTLE = 2
    EMPTY = 3
    NOT_JUDGED = 4
    WITHIN = 5
    WITHIN_A = 6
    MAY_BE_OVER = 7
    OVER = 8
    OVER_A = 9
    OVER_B = 10
    NO_WORK = 11

    @property
    def words(self) -> str:
        return _WORDS[self][0]

    @property
    def tone(self) -> Any:
        return _WORDS[self][1]

    @property
    def exceeds(self) -> bool:
        return self in EXCEEDING


EXCEEDING = (Verdict.MAY_BE_OVER, Verdict.OVER, Verdict.OVER_A, Verdict.OVER_B)
PASSING = (Verdict.WITHIN, Verdict.WITHIN_A)
_WORDS = {
    Verdict.NO_DATA: ("Nothing logged", ""),
    Verdict.EXCLUDED: ("Excluded", ""),
    Verdict.TOO_LITTLE: ("Too little data", "warn"),
    Verdict.EMPTY: ("Building empty", ""),
    Verdict.NOT_JUDGED: ("Not judged", ""),
    Verdict.WITHIN: ("Within the limit", "good"),
    Verdict.WITHIN_A: ("Within Category A", "good"),
    Verdict.MAY_BE_OVER: ("May be over the limit", "warn"),
    Verdict.OVER: ("Over the limit", "bad"),
    Verdict.OVER_A: ("Over Category A", "warn"),
    Verdict.OVER_B: ("Over Category B", "bad"),
    Verdict.NO_WORK: ("No work programmed", ""),
}


def is_over(level_db: Any, limit_db: Any) -> Any:
    """Judged to the whole decibel. With no level or no limit, it is not over.

    >>> is_over([45.4, 45.5, None], 45).tolist()
    [False, True, False]
    """
    return whole_db_array(level_db) > np.asarray(limit_db, dtype=float)


def sample_verdict(
    laeq_db: float, upper_bound: bool, lafmax_db: float | None, limit_db: int, lafmax_limit_db: int | None
) -> Verdict:
    """An upper bound can show that a limit is met, but not that it is broken."""
    if is_over(lafmax_db, lafmax_limit_db):
        return Verdict.OVER
    if is_over(laeq_db, limit_db):
        return Verdict.MAY_BE_OVER if upper_bound else Verdict.OVER
    return Verdict.WITHIN


def period_verdicts(periods: Arrays) -> np.ndarray:
    """Verdicts on 15-minute façade levels that have `limit_db`, `lafmax_limit_db`, `occupied` and `counts`.

    A period with too little data is still over if it would be over had the rest of it been silent.
    """
    coverage = periods["measured_s"] / PERIOD_S
    enough = coverage >= LEAST_COVERAGE
    with np.errstate(divide="ignore"):
        level_db = periods["laeq_db"] + np.where(enough, 0, 10 * np.log10(coverage))
    over = is_over(level_db, periods["limit_db"]) | is_over(periods["lafmax_db"], periods["lafmax_limit_db"])
    first_that_holds = {
        Verdict.EXCLUDED: (coverage == 0) & (periods["excluded_s"] > 0),
        Verdict.NO_DATA: coverage == 0,
        Verdict.NO_WORK: ~periods["counts"],
        Verdict.EMPTY: ~periods["occupied"],
        Verdict.OVER: over,
        Verdict.TOO_LITTLE: ~enough,
    }
    return np.select(list(first_that_holds.values()), list(first_that_holds), Verdict.WITHIN).astype(np.int8)
