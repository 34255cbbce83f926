"""The inverse questions: how far away must a machine stay, and how large may a charge be."""

import math

import numpy as np
from numpy.typing import ArrayLike

from construction.methods.vibration.equations import Floats, floats
from construction.methods.vibration.sources import Ground, Source

NEAREST_M, FARTHEST_M = 1e-3, 1e5
# Each refinement narrows the answer to one of these steps; four leave it within a few parts in a billion.
_STEPS, _REFINEMENTS = np.linspace(0, 1, 257), 4


def setback_m(source: Source, limit_mm_s: float, ground: Ground) -> float:
    """The least distance at which free-field ppv is within the limit.

    0 where it is within at any distance, and infinite where it is not within 100 km.

    >>> from construction.methods.vibration.sources import Measured
    >>> round(setback_m(Measured(ppv_10m_mm_s=4), 2, Ground()), 5)
    40.0
    """
    near, far = NEAREST_M, FARTHEST_M
    for _ in range(_REFINEMENTS):
        distances = near * (far / near) ** _STEPS
        over = np.count_nonzero(source.ppv(distances, ground) > limit_mm_s)
        if over in (0, len(distances)):
            break
        near, far = float(distances[over - 1]), float(distances[over])
    if far == FARTHEST_M and near == NEAREST_M:
        return math.inf if over else 0.0
    return far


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
