"""Maximum pass-by levels: Road Surface Effects on Traffic Noise, Stage 3 (research report 326, 2007)."""

import math
import statistics
from collections.abc import Iterable
from typing import NamedTuple

SPEED_SLOPES = {"car": 25, "truck": 20}
USUAL_SAMPLE = {"car": 20, "truck": 10}


def at_50_kmh(level_db: float, speed_kmh: float, vehicle: str) -> float:
    """Section 3.3.

    >>> round(at_50_kmh(77.5, 60, "car"), 1), round(at_50_kmh(85.1, 60, "truck"), 1)
    (75.5, 83.5)
    """
    return level_db - SPEED_SLOPES[vehicle] * math.log10(speed_kmh / 50)


class Mean(NamedTuple):
    level_db: float
    readings: int


def means(readings: Iterable[tuple[str, str, float, float]]) -> dict[tuple[str, str], Mean]:
    """From (surface, vehicle, level, speed), the arithmetic mean at 50 km/h by surface and vehicle, as in table 4.2."""
    adjusted: dict[tuple[str, str], list[float]] = {}
    for surface, vehicle, level_db, speed_kmh in readings:
        adjusted.setdefault((surface, vehicle), []).append(at_50_kmh(level_db, speed_kmh, vehicle))
    return {key: Mean(statistics.fmean(levels), len(levels)) for key, levels in adjusted.items()}
