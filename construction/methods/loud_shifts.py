"""Which of a job's shifts are loud at each receiver."""

import numpy as np
from numpy.typing import NDArray

from assessments.methods.decibels import whole_db_array
from construction.methods.prediction.verdicts import Verdicts

LOUD_WITHIN_DB = 5
"""A shift is one of an address's loud ones if it comes this near to its loudest. The figure is Roadnoise's own."""


def worst_excess_db(outcome: Verdicts) -> NDArray[np.float64]:
    """Of the average level or the maximum, whichever is further over its limit."""
    return np.fmax(outcome.excess_db, outcome.lafmax_excess_db)


def below_loudest_db(outcome: Verdicts, shifts: int) -> NDArray[np.float64]:
    """By receiver and shift, how much quieter that shift is than the loudest there."""
    if not (shifts and outcome.stretches_db.size):
        return np.broadcast_to(0.0, (len(outcome.at), shifts))
    levels = outcome.levels
    by_shift = whole_db_array(np.array([levels.in_shift(number, shifts) for number in range(shifts)]).T)
    return np.nan_to_num(by_shift.max(axis=1, keepdims=True) - by_shift)


def nights_over_by(outcome: Verdicts, shifts: int, over_db: float) -> NDArray[np.int64]:
    """On how many nights each receiver is at least so far over its night limit."""
    at_night = [bool(period and period.is_night) for period in outcome.at["period"]]
    spare_db = np.where(at_night, worst_excess_db(outcome) - over_db, np.nan)
    return (below_loudest_db(outcome, shifts) <= spare_db[:, None]).sum(axis=1)
