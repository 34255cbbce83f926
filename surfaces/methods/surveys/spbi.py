"""The Statistical Pass-by Index, as set out in The Queensland Department of Main Roads Pavement Surface Noise
Resource Manual (Hall and Samuels, 2005)."""

import math
import statistics
from collections.abc import Sequence

SPEEDS_KMH = {"low": (50, 50), "medium": (80, 70), "high": (110, 85)}
"""Of cars and of trucks."""
MIXES_PCT = (
    (100, 0, 0), (95, 0, 5), (95, 2.5, 2.5), (90, 5, 5), (80, 5, 15), (70, 10, 20), (60, 10, 30), (50, 10, 40),
)  # fmt: skip
"""Cars, medium trucks and heavy trucks. Table I."""


def weights(mix_pct: Sequence[float], speed: str) -> list[float]:
    """Each class's share of the traffic. Trucks count for more because, being slower, they take longer to pass."""
    car_kmh, truck_kmh = SPEEDS_KMH[speed]
    return [pct / 100 * car_kmh / kmh for pct, kmh in zip(mix_pct, (car_kmh, truck_kmh, truck_kmh), strict=True)]


def spbi_db(levels_db: Sequence[float], mix_pct: Sequence[float], speed: str) -> float:
    """From the pass-by levels of cars, medium trucks and heavy trucks at 7.5 m. Equation 1.

    >>> round(spbi_db([70, 80, 80], [90, 5, 5], "low"), 1)
    72.8
    """
    return 10 * math.log10(sum(w * 10 ** (db / 10) for w, db in zip(weights(mix_pct, speed), levels_db, strict=True)))


def difference_db(indices_db: Sequence[float], reference_db: Sequence[float]) -> tuple[float, float]:
    """The mean and standard deviation, over the traffic mixes, of a surface's index less the reference's. Table III."""
    differences = [index - reference for index, reference in zip(indices_db, reference_db, strict=True)]
    return statistics.fmean(differences), statistics.stdev(differences)
