"""One function for each step of CRTN. The scene engine compiles these same functions, so they use only `math`.

`distance_m` here is always the level distance from the source line, which CRTN writes as d + 3.5.
"""

import math
from typing import Any

SOURCE_INSET_M = 3.5
SOURCE_HEIGHT_M = 0.5
CLOSE_IN_M = 7.5
FACADE_DB = 2.5
L10_TO_LAEQ_DB = -3.0


def basic_level_db(flow: float, hourly: bool) -> float:
    """L10 at 10 m from the kerb, for vehicles an hour or a day. Charts 2 and 3.

    >>> round(basic_level_db(1000, hourly=True), 1)
    72.2
    """
    return (42.2 if hourly else 29.1) + 10 * math.log10(flow)


def speed_and_heavies_db(speed_kmh: float, heavy_pct: float) -> float:
    """Chart 4, which is zero for light vehicles at 75 km/h.

    >>> round(speed_and_heavies_db(75, 0), 1)
    0.0
    """
    return 33 * math.log10(speed_kmh + 40 + 500 / speed_kmh) + 10 * math.log10(1 + 5 * heavy_pct / speed_kmh) - 68.8


def climbing_slowdown_kmh(gradient_pct: float, heavy_pct: float) -> float:
    """How much a gradient lowers a speed that was not measured."""
    heavy = heavy_pct / 100
    return (0.73 + (2.3 - 1.15 * heavy) * heavy) * gradient_pct


def gradient_db(gradient_pct: float) -> float:
    return 0.3 * gradient_pct


def slant_distance_m(distance_m: float, height_m: float) -> float:
    return math.sqrt(distance_m * distance_m + height_m * height_m)


def distance_db(slant_m: float) -> float:
    return 10 * math.log10(13.5 / slant_m)


def soft_ground_db(soft_pct: float, mean_height_m: float, distance_m: float) -> float:
    """Absorption by grass, fields and gardens under a path `mean_height_m` above them.

    >>> round(soft_ground_db(100, 0.75, 30), 1)
    -5.2
    """
    if soft_pct < 10 or 6 * mean_height_m - 1.5 >= distance_m:
        return 0.0
    share = 0.25 if soft_pct < 40 else 0.5 if soft_pct < 60 else 0.75 if soft_pct < 90 else 1.0
    return 5.2 * share * math.log10(max(6 * mean_height_m - 1.5, 3.0) / distance_m)


def path_difference_m(from_source_m: float, top_m: float, distance_m: float, height_m: float) -> float:
    """The extra path over a screen: positive in its shadow, negative in view. Heights are above the source.

    >>> path_difference_m(4, 3, 8, 0), path_difference_m(4, -3, 8, 0)
    (2.0, -2.0)
    """
    over = slant_distance_m(from_source_m, top_m) + slant_distance_m(distance_m - from_source_m, height_m - top_m)
    extra = over - slant_distance_m(distance_m, height_m)
    return extra if top_m * distance_m >= height_m * from_source_m else -extra


def barrier_db(path_difference: float) -> float:
    """One screen's correction, from its signed path difference in metres.

    >>> barrier_db(1), barrier_db(0), barrier_db(-1)
    (-15.4, -5.0, 0.0)
    """
    if path_difference <= -1:
        return 0.0
    if -1e-4 < path_difference < 1e-3:
        return -5.0
    x = math.log10(abs(path_difference))
    if path_difference < 0:
        return x * (0.109 + x * (-0.815 + x * (0.479 + x * (0.3284 + x * 0.04385))))
    if x > 1.2:
        return -30.0
    return -15.4 + x * (-8.26 + x * (-2.787 + x * (-0.831 + x * (-0.198 + x * (0.1539 + x * (0.12248 + x * 0.02175))))))


def second_barrier_db(correction_db: float, spacing_m: float, distance_m: float) -> float:
    """A₂J: what is left of the lesser barrier's correction, `spacing_m` from the better one."""
    return correction_db * math.sqrt(math.sqrt(spacing_m / distance_m))


def energy(level_db: float) -> float:
    return math.exp(level_db * (math.log(10.0) / 10))


def screens_db(from_source_m: Any, path_differences: Any, count: int, distance_m: float) -> tuple[float, float]:
    """The correction for `count` screens on one path, and the best one's path difference.

    The best screen is paired with whichever other adds most, so a screen that is drawn twice changes nothing.
    """
    best = 0
    for index in range(1, count):
        if path_differences[index] > path_differences[best]:
            best = index
    second_db, second_difference, second_spacing = 0.0, -1.0, 0.0
    for index in range(count):
        spacing = abs(from_source_m[index] - from_source_m[best])
        if spacing > 0 and (spacing > second_spacing or path_differences[index] > second_difference):
            added_db = second_barrier_db(barrier_db(path_differences[index]), spacing, distance_m)
            if added_db < second_db:
                second_db, second_difference, second_spacing = added_db, path_differences[index], spacing
    best_db = barrier_db(path_differences[best])
    if second_db < 0:
        best_db = -10 * math.log10(energy(-best_db) + energy(-second_db) - 1)
    return best_db, path_differences[best]


def ground_or_barrier_db(ground: float, barrier: float) -> tuple[float, float]:
    """Keeps whichever correction gives the lower level, and makes the other zero."""
    return (0.0, barrier) if barrier < ground else (ground, 0.0)


def angle_of_view_db(angle_deg: float) -> float:
    return 10 * (math.log10(angle_deg) - math.log10(180.0))


def low_flow_db(flow_ratio: float, slant_m: float) -> float:
    """For light traffic heard close by. `flow_ratio` is C: the flow over 200 an hour or 4,000 a day.

    >>> round(low_flow_db(0.1, 3), 1), low_flow_db(0.1, 30)
    (-16.6, 0.0)
    """
    if flow_ratio >= 1 or slant_m >= 30:
        return 0.0
    return -16.6 * math.log10(30 / slant_m) * math.log10(flow_ratio) ** 2


def opposite_facades_db(share_of_view: float) -> float:
    """Reflection from façades across the road that fill θ′/θ of the view."""
    return 1.5 * share_of_view


def has_two_source_lines(median_m: float, level_difference_m: float) -> bool:
    return median_m > 5 or abs(level_difference_m) > 1
