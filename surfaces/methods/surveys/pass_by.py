"""Sound exposure level (SEL) at the wayside: Road Surface Noise Corrections, Part 2 (2022), 3.1 and appendix C.

The microphone is 10 m from the lane's edge and 1.2 m up.
"""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from assessments.methods.decibels import energy_sum
from surfaces.methods.crtn.equations import soft_ground_db, speed_and_heavies_db
from surfaces.methods.surveys.uncertainty import FLEET_SD_DB

REFERENCE_KMH, SPEED_RANGE_KMH, REFERENCE_C = 75, 25, 15
CRTN_CAR_SEL_DB = 75.3
ADJUSTMENTS_DB = {"Mix of cars, utes and vans": 0.04, "Unusually loud vehicles": 0.43, "Posted speed limit": -0.62}
"""From a site's SEL to the fleet's. Table 4-2, step 5."""
SUSPECT_DB = 3 * FLEET_SD_DB

_FROM_SOURCE_M, _MEAN_PATH_HEIGHT_M = 13.5, 0.85


def sel_db(levels_db: ArrayLike, interval_s: float = 0.1) -> float:
    """A pass-by's SEL from its short-interval LAeq levels. Equation C.1.

    >>> round(sel_db([70] * 100), 6)
    80.0
    """
    return float(energy_sum(levels_db)) + 10 * math.log10(interval_s)


def energy_mean(levels_db: ArrayLike, weights: ArrayLike | None = None) -> float:
    shares = None if weights is None else np.asarray(weights, dtype=float)
    return float(10 * np.log10(np.average(10 ** (np.asarray(levels_db, dtype=float) / 10), weights=shares)))


def speed_correction_db(speed_kmh: float) -> float:
    """To 75 km/h. Equation 3.1.

    >>> round(speed_correction_db(85), 1)
    -1.1
    """
    return -speed_and_heavies_db(speed_kmh, 0)


def temperature_correction_db(air_c: float) -> float:
    """To 15 °C. Section 3.1.7."""
    return 0.05 * (air_c - REFERENCE_C)


def ground_correction_db(soft_pct: float) -> float:
    """To hard ground, by CRTN's chart 8. Section 3.1.6."""
    return 0.0 - soft_ground_db(soft_pct, _MEAN_PATH_HEIGHT_M, _FROM_SOURCE_M)


def adjusted_sel_db(site_sel_db: float) -> float:
    return site_sel_db + sum(ADJUSTMENTS_DB.values())


def correction_db(site_sel_db: float) -> float:
    """What to add to CRTN. Table 4-2, steps 5 and 6.

    >>> round(correction_db(80.7), 2)
    5.25
    """
    return adjusted_sel_db(site_sel_db) - CRTN_CAR_SEL_DB


@dataclass(frozen=True)
class Event:
    """One vehicle, or a tight cluster of them."""

    name: str
    sel_db: float
    speed_kmh: float
    vehicles: int = 1
    outlier: bool = False

    @property
    def each_at_reference_db(self) -> float:
        return self.sel_db - 10 * math.log10(self.vehicles) + speed_correction_db(self.speed_kmh)

    @property
    def left_out(self) -> str:
        """Why it does not count, or ""."""
        if self.outlier:
            return "Outlier"
        return "Outside 50 to 100 km/h" if abs(self.speed_kmh - REFERENCE_KMH) > SPEED_RANGE_KMH else ""


class Average(NamedTuple):
    sel_db: float
    vehicles: int
    speed_kmh: float
    suspect: tuple[str, ...]
    """Events that count but lie far from the rest. The report leaves outliers to the surveyor's judgement."""


def average(events: Sequence[Event]) -> Average | None:
    """The energy mean for each vehicle at 75 km/h, or None if no event counts."""
    if not (kept := [event for event in events if not event.left_out]):
        return None
    levels, counts = [event.each_at_reference_db for event in kept], [event.vehicles for event in kept]
    middle = statistics.median(levels)
    return Average(
        energy_mean(levels, counts),
        sum(counts),
        float(np.average([event.speed_kmh for event in kept], weights=counts)),
        tuple(event.name for event, level in zip(kept, levels, strict=True) if abs(level - middle) > SUSPECT_DB),
    )


def vehicle_offset(fleet_db: Sequence[float], test_vehicle_db: Sequence[float]) -> tuple[float, float]:
    """What to add to a test vehicle's SEL to get the fleet's, and its standard error. Section D.3.2.

    >>> vehicle_offset([80, 73], [79, 70])
    (2.0, 1.0)
    """
    differences = [fleet - own for fleet, own in zip(fleet_db, test_vehicle_db, strict=True)]
    return statistics.fmean(differences), math.sqrt(statistics.variance(differences) / len(differences))
