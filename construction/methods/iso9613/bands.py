"""The eight octave bands, and what the air absorbs in each."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

OCTAVES_HZ = (63, 125, 250, 500, 1000, 2000, 4000, 8000)
A_WEIGHTING_DB = np.array([-26.2, -16.1, -8.6, -3.2, 0.0, 1.2, 1.0, -1.1])


def a_weighted_db(octaves_db: ArrayLike) -> NDArray[np.float64]:
    """The A-weighted sum of unweighted levels, whose last axis is the bands.

    >>> a_weighted_db([93] * 8).round(1).item()
    100.0
    """
    return 10 * np.log10((10 ** ((np.asarray(octaves_db, dtype=float) + A_WEIGHTING_DB) / 10)).sum(axis=-1))


def air_absorption_db_per_km(temperature_c: float, humidity_pct: float) -> NDArray[np.float64]:
    """ISO 9613-1 at standard pressure, at each band's exact middle.

    >>> air_absorption_db_per_km(20, 70).round(1).tolist()
    [0.1, 0.3, 1.1, 2.8, 5.0, 9.0, 22.9, 76.6]
    """
    kelvin = temperature_c + 273.15
    warmth = kelvin / 293.15
    vapour = humidity_pct * 10 ** (4.6151 - 6.8346 * (273.16 / kelvin) ** 1.261)
    oxygen_hz = 24 + 40400 * vapour * (0.02 + vapour) / (0.391 + vapour)
    nitrogen_hz = warmth**-0.5 * (9 + 280 * vapour * math.exp(-4.170 * (warmth ** (-1 / 3) - 1)))
    hz_squared = (1000 * 10 ** (0.3 * np.arange(-4, 4))) ** 2
    oxygen = 0.01275 * math.exp(-2239.1 / kelvin) / (oxygen_hz + hz_squared / oxygen_hz)
    nitrogen = 0.1068 * math.exp(-3352 / kelvin) / (nitrogen_hz + hz_squared / nitrogen_hz)
    return 8686 * hz_squared * (1.84e-11 * warmth**0.5 + warmth**-2.5 * (oxygen + nitrogen))
