"""The straight road of the `scenario` fixture, worked from CRTN's equations without the engine."""

from math import atan, degrees, hypot, log10

from surfaces.scenarios.results import result_of
from surfaces.scenarios.services import start_run

# Light vehicle corrections (2022), table 5-1.
GRADE_3_5_DB, SMA_10_DB = 7, 0


def expected_db(offset_m=40, height_m=1.5, surface_db=GRADE_3_5_DB, aadt=10_000):
    basic = 29.1 + 10 * log10(aadt) + 33 * log10(80 + 40 + 500 / 80) + 10 * log10(1 + 5 * 10 / 80) - 68.8
    distance = -10 * log10(hypot(offset_m, height_m - 0.5) / 13.5)
    angle = 10 * log10(2 * degrees(atan(1000 / offset_m)) / 180)
    return basic + distance + angle + surface_db - 3


def calculate(scenario):
    start_run(scenario)
    return result_of(scenario)


def levels(result):
    return {level.label: level for level in result.judged.levels.values()}
