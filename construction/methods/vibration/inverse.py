"""The inverse questions: how far away must a machine stay, and how large may a charge be."""

import math

import numpy as np
from numpy.typing import ArrayLike

from construction.methods.vibration.equations import Floats, floats
from construction.methods.vibration.sources import Ground, Source

NEAREST_M, FARTHEST_M = 1e-3, 1e5
_BISECTIONS = 48


def setback_m(source: Source, limit_mm_s: ArrayLike, ground: Ground) -> Floats:
    """The least distance at which free-field ppv is within each limit.

    0 where it is within at any distance, and infinite where it is not within 100 km.

    >>> from construction.methods.vibration.sources import Measured
    >>> round(float(setback_m(Measured(ppv_10m_mm_s=4), 2, Ground())), 6)
    40.0
    """
    limit = floats(limit_mm_s)
    near, far = np.full(limit.shape, NEAREST_M), np.full(limit.shape, FARTHEST_M)
    for _ in range(_BISECTIONS):
        middle = np.sqrt(near * far)
        over = source.ppv(middle, ground) > limit
        near, far = np.where(over, middle, near), np.where(over, far, middle)
    return np.select([near == NEAREST_M, far == FARTHEST_M], [0.0, np.inf], far)


def largest_charge_for_vibration_kg(distance_m: ArrayLike, limit_mm_s: ArrayLike) -> Floats:
    """Equation 12, solved for the charge in one delay.

    >>> float(largest_charge_for_vibration_kg(10, 1140))
    100.0
    """
    return floats(distance_m) ** 2 * (floats(limit_mm_s) / 1140) ** (2 / 1.6)


def largest_charge_for_airblast_kg(distance_m: ArrayLike, limit_db: ArrayLike, site_constant: float) -> Floats:
    """Equations 9 and 10, solved for the charge."""
    return (floats(distance_m) / _scaled_airblast_distance(limit_db, site_constant)) ** 3


def airblast_setback_m(charge_kg: float, limit_db: float, site_constant: float) -> float:
    """Equations 9 and 10, solved for the distance."""
    return float(_scaled_airblast_distance(limit_db, site_constant)) * math.cbrt(charge_kg)


def _scaled_airblast_distance(level_db: ArrayLike, site_constant: float) -> Floats:
    return (2e-8 * 10 ** (floats(level_db) / 20) / site_constant) ** (-1 / 1.45)


def ground_borne_setback_m(limit_db: float) -> float:
    """Equation 11, solved for the distance.

    >>> ground_borne_setback_m(73)
    10.0
    """
    return 10 ** ((127 - limit_db) / 54)
