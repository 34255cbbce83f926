"""Uncertainty budgets: Road Surface Noise Corrections, Part 2 (2022), appendix E."""

import math
from collections.abc import Iterable
from typing import NamedTuple

STANDARD, AT_95_PCT, RECTANGULAR = 1.0, 2.0, math.sqrt(3)
FLEET_SD_DB = 1.4
TEST_VEHICLE_ERROR_DB = 0.27


class Component(NamedTuple):
    name: str
    semi_range: float
    divisor: float

    @property
    def standard(self) -> float:
        return self.semi_range / self.divisor


def combined(budget: Iterable[Component]) -> float:
    return math.hypot(*(component.standard for component in budget))


def expanded(budget: Iterable[Component]) -> float:
    """At 95% confidence (k = 2).

    >>> round(expanded(SPEED_KMH), 1)
    3.2
    """
    return 2 * combined(budget)


SPEED_KMH = (
    Component("Speed of the reference vehicle", 0.5, RECTANGULAR),
    Component("Correction to the speed gun", 0.23, STANDARD),
    Component("Resolution of the speed gun", 0.5, RECTANGULAR),
    Component("Resolution of the GPS", 0.5, RECTANGULAR),
    Component("Repeatability of one reading", 1.5, STANDARD),
)
"""One vehicle's speed, in km/h. Section E.1."""

_AT_THE_SITE = (
    Component("Sound level meter", 0.5, AT_95_PCT),
    Component("Reflections", 0.2, RECTANGULAR),
    Component("Weather", 0.5, RECTANGULAR),
    Component("Ground absorption", 0.75, RECTANGULAR),
    Component("Microphone distance", 0.26, RECTANGULAR),
    Component("Microphone height", 0.15, RECTANGULAR),
    Component("Temperature", 0.5, RECTANGULAR),
)


def _back_to_reference(speed_difference_kmh: float) -> Component:
    return Component("Correction to 75 km/h", 0.03 * abs(speed_difference_kmh), RECTANGULAR)


def one_vehicle(speed_difference_kmh: float, speed_db: float = 0.35) -> tuple[Component, ...]:
    """The SEL of one passing vehicle. Section E.2."""
    return (
        *_AT_THE_SITE,
        Component("Vehicle speed", speed_db, AT_95_PCT),
        _back_to_reference(speed_difference_kmh),
        Component("Background sound and truncation", 0.2, STANDARD),
        Component("Repeatability", 0.15, STANDARD),
    )


def from_test_vehicle(speed_difference_kmh: float, offset_db: float = TEST_VEHICLE_ERROR_DB) -> tuple[Component, ...]:
    """The fleet's SEL as estimated from a test vehicle, whose offset has that standard error. Section E.2."""
    return (*one_vehicle(speed_difference_kmh, 0.2), Component("Test vehicle's offset", offset_db, STANDARD))


def site_average(vehicles: int, speed_difference_kmh: float) -> tuple[Component, ...]:
    """The average SEL of the fleet at a site. Section E.3, whose figures for 30 vehicles are scaled by 1/√n."""
    root = math.sqrt(vehicles)
    return (
        *_AT_THE_SITE,
        Component("Speed, systematic error", 0.13, AT_95_PCT),
        _back_to_reference(speed_difference_kmh),
        Component("Speed, random error", 0.33 / root, AT_95_PCT),
        Component("Background sound and truncation", 0.05 * math.sqrt(30) / root, RECTANGULAR),
        Component("Variation in the fleet", FLEET_SD_DB / root, STANDARD),
    )


RELATIVE_CORRECTION = (
    Component("Consistency of CPX", 0.98, AT_95_PCT),
    Component("Mean CPX of the class", 0.49, STANDARD),
    Component("CPX-to-SEL regression", 0.57, STANDARD),
    Component("Fleet SEL, random error", 0.23, STANDARD),
    Component("Rounding", 0.5, RECTANGULAR),
)
"""A correction from CPX, relative to the others. Section E.4.2."""

CORRECTION = (
    *RELATIVE_CORRECTION,
    Component("Fleet SEL, systematic error", 0.53, STANDARD),
    Component("Outliers and traffic mix", 0.2, RECTANGULAR),
    Component("CRTN's implicit SEL", 2.0, RECTANGULAR),
)
"""The absolute value of a correction from CPX. Section E.4."""
