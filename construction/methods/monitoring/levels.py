"""Corrections to a measured noise level. The governing standards, NZS 6801 and NZS 6803, are unchecked."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from assessments.methods.decibels import energy_sum

PERIOD_S = 900
FACADE_DB = 3.0
LEAST_MARGIN_DB = 3.0
"""How far the total must be above the residual sound before the residual is subtracted."""


class WorksLevel(NamedTuple):
    level_db: float
    upper_bound: bool = False
    """Whether the works could not be told from the residual sound, and so may be quieter."""


def without_residual(total_db: float, residual_db: float | None) -> WorksLevel:
    """The works' share of a measured level.

    >>> round(without_residual(66, 60).level_db, 1), without_residual(63, 60)
    (64.7, WorksLevel(level_db=63, upper_bound=True))
    """
    if residual_db is None:
        return WorksLevel(total_db)
    # Rounded, because 64.4 - 61.4 is a hair over 3 in floating point.
    if round(total_db - residual_db, 6) <= LEAST_MARGIN_DB:
        return WorksLevel(total_db, upper_bound=True)
    return WorksLevel(10 * math.log10(10 ** (total_db / 10) - 10 ** (residual_db / 10)))


def facade_correction(position: str) -> float:
    """What to add to a reading to give the level 1 m from a façade, where the limits apply.

    >>> facade_correction("free-field"), facade_correction("facade")
    (3.0, 0.0)
    """
    return {"facade": 0.0, "free-field": FACADE_DB}[position]


def building_correction(microphone_m: float, building_m: float) -> float:
    """From the microphone's distance from the work to the building's. Equation 2.

    >>> round(building_correction(20, 40), 1)
    -6.0
    """
    return 20 * math.log10(microphone_m / building_m)


@dataclass(frozen=True)
class Event:
    """Something that lasts `duration_s` and happens `count` times in the loudest 15 minutes."""

    laeq_db: float
    duration_s: float
    count: int = 1

    def share(self, residual_db: float | None = None) -> WorksLevel:
        """Its energy, spread over the 15 minutes."""
        level_db, upper_bound = without_residual(self.laeq_db, residual_db)
        return WorksLevel(level_db + 10 * math.log10(self.count * self.duration_s / PERIOD_S), upper_bound)


def from_events(events: Sequence[Event], residual_db: float | None = None) -> WorksLevel:
    """LAeq(15 min) from short measurements. Between the events, the works are taken to be silent.

    >>> round(from_events([Event(80, 30, count=3)]).level_db, 1)
    70.0
    """
    shares = [event.share(residual_db) for event in events]
    total_db = float(energy_sum([share.level_db for share in shares]))
    return WorksLevel(total_db, any(share.upper_bound for share in shares))
