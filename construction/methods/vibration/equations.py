"""The published equations for free-field vibration, airblast and ground-borne noise.

Each takes one distance or an array of them. Peak particle velocity (ppv) is in mm/s.
"""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]

GUIDE = "Construction guide (2019)"
GRAVITY_M_S2 = 9.81

# Table 13's scaling factors, by the percentage chance that the prediction is exceeded.
ROLLER_STEADY_K = {50: 75.0, 33: 143.0, 5: 276.0}
ROLLER_START_UP_K = {50: 65.0, 33: 106.0, 5: 177.0}
VIBRATORY_PILING_K = {50: 60.0, 33: 126.0, 5: 266.0}
STONE_COLUMNS_K = {50: 33.0, 33: 44.0, 5: 95.0}
VIBRATORY_PILING_DECAY = {"all": 1.3, "start-up": 1.2, "steady": 1.4}


def floats(values: ArrayLike) -> Floats:
    return np.asarray(values, dtype=float)


def blasting_ppv(distance_m: ArrayLike, charge_kg: float) -> Floats:
    """Median ppv from the charge fired in one delay. Equation 12, from AS 2187.2.

    >>> round(float(blasting_ppv(100, 100)), 1)
    28.6
    """
    return 1140 * (floats(distance_m) / math.sqrt(charge_kg)) ** -1.6


def roller_steady_ppv(distance_m: ArrayLike, drums: int, amplitude_mm: float, width_m: float, pct: int = 5) -> Floats:
    """A vibrating roller running steadily. Table 13; 2 to 110 m.

    >>> round(float(roller_steady_ppv(2, drums=1, amplitude_mm=1, width_m=2)), 1)
    34.5
    """
    return ROLLER_STEADY_K[pct] * math.sqrt(drums) * (amplitude_mm / (floats(distance_m) + width_m)) ** 1.5


def roller_start_up_ppv(distance_m: ArrayLike, drums: int, amplitude_mm: float, width_m: float, pct: int = 5) -> Floats:
    """A vibrating roller starting up or running down. Table 13; 2 to 110 m."""
    return ROLLER_START_UP_K[pct] * math.sqrt(drums) * amplitude_mm**1.5 / (floats(distance_m) + width_m) ** 1.3


def percussive_piling_ppv(distance_m: ArrayLike, energy_j: float, toe_depth_m: float, kp: float) -> Floats:
    """Upper bound for a hammered pile, on the slope distance from its toe. Tables 13 and 14; 1 to 111 m."""
    return kp * math.sqrt(energy_j) / np.hypot(floats(distance_m), toe_depth_m) ** 1.3


def vibratory_piling_ppv(distance_m: ArrayLike, phase: str = "all", pct: int = 5) -> Floats:
    """A vibrated pile. Table 13; 1 to 100 m."""
    return VIBRATORY_PILING_K[pct] / floats(distance_m) ** VIBRATORY_PILING_DECAY[phase]


def dynamic_compaction_ppv(distance_m: ArrayLike, energy_j: float) -> Floats:
    """Upper bound for a dropped tamper. Table 13; 5 to 100 m."""
    return 0.037 * (math.sqrt(energy_j) / floats(distance_m)) ** 1.7


def stone_columns_ppv(distance_m: ArrayLike, pct: int = 5) -> Floats:
    """Vibrated stone columns. Table 13; 8 to 100 m."""
    return STONE_COLUMNS_K[pct] / floats(distance_m) ** 1.4


def tunnelling_ppv(distance_m: ArrayLike) -> Floats:
    """Upper bound for a tunnel boring machine or roadheader. Table 13; 10 to 100 m."""
    return 180 / floats(distance_m) ** 1.3


def measured_ppv(distance_m: ArrayLike, ppv_10m_mm_s: float, alpha_per_m: float) -> Floats:
    """A measurement at 10 m, moved to another distance. Equation 20.

    >>> float(measured_ppv(40, 7, alpha_per_m=0))
    3.5
    """
    distance = floats(distance_m)
    return ppv_10m_mm_s * np.sqrt(10 / distance) * np.exp(-alpha_per_m * (distance - 10))


def drop_energy_j(mass_kg: float, height_m: float) -> float:
    """Energy of a falling weight or pile hammer. Equation 14.

    >>> round(drop_energy_j(4000, 0.5))
    19620
    """
    return mass_kg * GRAVITY_M_S2 * height_m


def compaction_energy_j(drum_diameter_m: float, blows_per_m: float, peak_load_n: float, amplitude_m: float) -> float:
    """Energy that a vibrating roller puts into the ground. Equation 17."""
    return drum_diameter_m * blows_per_m * peak_load_n * amplitude_m


def overpressure_kpa(distance_m: ArrayLike, charge_kg: float, site_constant: float) -> Floats:
    """Airblast overpressure. Equation 9, from AS 2187.2."""
    return site_constant * (floats(distance_m) / charge_kg ** (1 / 3)) ** -1.45


def airblast_db(distance_m: ArrayLike, charge_kg: float, site_constant: float) -> Floats:
    """Free-field airblast, dB LZpeak. Equation 10.

    >>> round(float(airblast_db(1, charge_kg=1, site_constant=20)))
    180
    """
    return 20 * np.log10(overpressure_kpa(distance_m, charge_kg, site_constant) / 2e-8)


def ground_borne_noise_db(distance_m: ArrayLike) -> Floats:
    """A-weighted level in a room above tunnel boring. Equation 11; 10 to 100 m.

    >>> float(ground_borne_noise_db(10))
    73.0
    """
    return 127 - 54 * np.log10(floats(distance_m))
