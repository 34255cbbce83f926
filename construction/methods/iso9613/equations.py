"""The terms of ISO 9613-2:1996 for one path. Lengths are metres. A share is of the sound's energy: 1 is no loss."""

import math

from construction.methods.iso9613.bands import OCTAVES_HZ

WAVELENGTHS_M = tuple(340 / hz for hz in OCTAVES_HZ)
REGION_PER_HEIGHT = 30.0
"""The source's and the receiver's regions of ground are this many times their heights long."""
LEAST_SHARE_OVER_ONE_EDGE = 10 ** (-20 / 10)
LEAST_SHARE_OVER_SEVERAL = 10 ** (-25 / 10)
ONE_EDGE_M = 1e-3
"""Edges closer together than this are one edge."""
LEAST_REFLECTION = 0.2


def share_of(loss_db: float) -> float:
    return math.exp(loss_db * (-math.log(10) / 10))


def divergence_db(distance_m: float) -> float:
    """Adiv.

    >>> round(divergence_db(194.19), 2)
    56.76
    """
    return 20 * math.log10(distance_m) + 11


def end_region_db(plan_m: float, height_m: float, factor: float) -> tuple[float, float, float, float, float, float]:
    """As or Ar, from 63 Hz up. The last value holds from 2 kHz."""
    far, squared = 1 - math.exp(-plan_m / 50), height_m * height_m
    low = math.exp(-0.09 * squared)
    a = 3.0 * math.exp(-0.12 * (height_m - 5) ** 2) * far + 5.7 * low * (1 - math.exp(-2.8e-6 * plan_m * plan_m))
    b = 8.6 * low * far
    c = 14.0 * math.exp(-0.46 * squared) * far
    d = 5.0 * math.exp(-0.9 * squared) * far
    high = -1.5 + 1.5 * factor
    return -1.5, high + factor * a, high + factor * b, high + factor * c, high + factor * d, high


def middle_region_db(plan_m: float, heights_m: float, factor: float) -> float:
    """Am, given the sum of the two heights. At 63 Hz all ground has a factor of 0.

    >>> round(middle_region_db(194.16, 5, 0), 2)
    -0.68
    """
    return -3 * max(0.0, 1 - REGION_PER_HEIGHT * heights_m / plan_m) * (1 - factor)


def alternative_ground_db(distance_m: float, mean_height_m: float) -> float:
    """Agr in every band, by the alternative method."""
    return max(0.0, 4.8 - 2 * mean_height_m / distance_m * (17 + 300 / distance_m))


def ground_reflection_db(plan_m: float, source_m: float, receiver_m: float) -> float:
    """What the alternative method adds to the source, given the two heights."""
    return 10 * math.log10(1 + (plan_m**2 + (source_m - receiver_m) ** 2) / (plan_m**2 + (source_m + receiver_m) ** 2))


def downwind_factor(first_m: float, last_m: float, distance_m: float, difference_m: float) -> float:
    """Kmet, from the first and last legs of the way over the top.

    >>> round(downwind_factor(15.21, 13.41, 32.02, 3.17), 2)
    0.98
    """
    if difference_m <= 0:
        return 1.0
    return math.exp(-math.sqrt(first_m * last_m * distance_m / (2 * difference_m)) / 2000)


def diffracted_share(wavelength_m: float, difference_m: float, between_m: float) -> float:
    """The share left by Dz, with no cap. `difference_m` is z Kmet, and `between_m` is e."""
    thickness = (between_m**2 + 25 * wavelength_m**2) / (between_m**2 / 3 + 25 * wavelength_m**2)
    return 1 / max(1.0, 3 + 20 / wavelength_m * thickness * difference_m)


def share_over_the_top(wavelength_m: float, difference_m: float, between_m: float, ground_share: float) -> float:
    """The share left by Atop: the capped Dz, less any attenuation by the ground."""
    least = LEAST_SHARE_OVER_SEVERAL if between_m > ONE_EDGE_M else LEAST_SHARE_OVER_ONE_EDGE
    return min(1.0, max(least, diffracted_share(wavelength_m, difference_m, between_m)) / min(1.0, ground_share))


def longest_reflected_m(size_m: float, first_m: float, last_m: float) -> float:
    """The wavelength under which a wall reflects, from its smaller size as the ray sees it (the 2024 edition's)."""
    return size_m * size_m * (first_m + last_m) / (2 * first_m * last_m)
