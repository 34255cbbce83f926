"""Method B: propagation measured with a falling weight deflectometer (FWD)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from assessments.errors import InputError
from construction.methods.vibration.equations import Floats, floats

FEWEST_SENSORS = 3


@dataclass(frozen=True)
class Readings:
    sensor_distances_m: tuple[float, ...]
    sensor_ppv_mm_s: tuple[float, ...]
    test_energy_j: float


@dataclass(frozen=True)
class Fit:
    """ppv = b × (scaled distance)^m. Equation 15."""

    b: float
    m: float
    standard_error_mm_s: float

    @property
    def upper_b(self) -> float:
        return self.b + 1.96 * self.standard_error_mm_s

    def ppv(self, distance_m: ArrayLike, energy_j: float) -> Floats:
        """The prediction with 95% confidence. Equation 16."""
        return self.upper_b * scaled_distance(distance_m, energy_j) ** self.m


def scaled_distance(distance_m: ArrayLike, energy_j: float) -> Floats:
    """Equation 13, in m/√J."""
    return floats(distance_m) / math.sqrt(energy_j)


def fit(sensor_distances_m: Sequence[float], sensor_ppv_mm_s: Sequence[float], test_energy_j: float) -> Fit:
    """Least squares on the logarithms, with the standard error taken from the residuals in mm/s.

    >>> line = fit([1, 4, 16], [8, 4, 2], test_energy_j=1)
    >>> round(line.b, 6), round(line.m, 6)
    (8.0, -0.5)
    """
    _check_sensors(sensor_distances_m, sensor_ppv_mm_s)
    scaled, ppv = scaled_distance(sensor_distances_m, test_energy_j), floats(sensor_ppv_mm_s)
    m, lg_b = np.polyfit(np.log10(scaled), np.log10(ppv), 1)
    if not -10 < m < -1e-6:
        raise InputError({"sensor_ppv_mm_s": "The readings must fall steadily with distance. Check their order."})
    residuals = ppv - 10**lg_b * scaled**m
    return Fit(float(10**lg_b), float(m), math.sqrt(float(residuals @ residuals) / (len(ppv) - 2)))


def _check_sensors(distances_m: Sequence[float], ppv_mm_s: Sequence[float]) -> None:
    if len(distances_m) != len(ppv_mm_s):
        said = f"Give one reading for each of the {len(distances_m)} sensor_distances_m, not {len(ppv_mm_s)}."
        raise InputError({"sensor_ppv_mm_s": said})
    if len(distances_m) < FEWEST_SENSORS:
        said = f"The fit needs at least {FEWEST_SENSORS} sensors."
        raise InputError({"sensor_distances_m": said, "sensor_ppv_mm_s": said})
    for field, values in (("sensor_distances_m", distances_m), ("sensor_ppv_mm_s", ppv_mm_s)):
        if not all(0 < value < math.inf for value in values):
            raise InputError({field: "Every value must be above zero."})
    if max(distances_m) < 1.01 * min(distances_m):
        raise InputError({"sensor_distances_m": "The sensors must be at different distances."})


def peak_velocities_mm_s(times_s: ArrayLike, displacements_mm: ArrayLike) -> Floats:
    """Each sensor's ppv, from a displacement history with one row a time and one column a sensor.

    Successive samples are differenced, because a central difference smooths the peak and so reads low.

    >>> peak_velocities_mm_s([0, 0.01, 0.02], [[0, 0], [0.1, 0.02], [0.05, -0.03]]).round(6).tolist()
    [10.0, 5.0]
    """
    return np.abs(np.diff(floats(displacements_mm), axis=0) / np.diff(floats(times_s))[:, None]).max(axis=0)
