"""The displacement history of one drop of a falling weight deflectometer: a time column, and a column a sensor.

The summary holds `sensor_distances_m` and `sensor_ppv_mm_s`, as the vibration calculator takes them.
"""

import re

import numpy as np

from assessments.parsing.parsers import Number
from assessments.parsing.parsers.units import scale_of, unit_in_heading
from assessments.parsing.result import Reading
from assessments.parsing.spec import Column, Reader
from construction.methods.vibration.fwd import FEWEST_SENSORS, peak_velocities_mm_s

_WITH_UNIT = re.compile(r"(\d+(?:[.,]\d+)?) ?(mm|cm|m)\b")
_BARE = re.compile(r"\d+(?:[.,]\d+)?")
_SMALLEST_MM = 20  # "D3" is a sensor's number; "D300" is its distance.
_LONGEST_DROP_S = 5
_FEWEST_SAMPLES = 5


def _distance_m(heading: str) -> float | None:
    """
    >>> _distance_m("D300 (µm)"), _distance_m("Sensor 2 at 0.45 m"), _distance_m("D3")
    (0.3, 0.45, None)
    """
    if found := _WITH_UNIT.search(heading.lower()):
        return round(float(found[1].replace(",", ".")) * (scale_of(found[2], "m") or 1), 6)
    if not (found := _BARE.search(heading)):
        return None
    number = float(found[0].replace(",", "."))
    if number >= _SMALLEST_MM:
        return number / 1000
    return None if found[0].isdigit() and number else number


def _millimetres_per_unit(heading: str, reading: Reading) -> float:
    rest = _WITH_UNIT.sub("", heading.lower())
    if re.search(r"\b([uµμ]m|microns?|micrometres?)\b", rest):
        return 0.001
    if re.search(r"\bmm\b", rest):
        return 1
    reading.note("assumed", "Displacements with no unit in their heading were read as micrometres.")
    return 0.001


def _times_s(reading: Reading) -> np.ndarray:
    times = np.array([row["time_s"] for row in reading.rows], dtype=float)
    written, _ = unit_in_heading(reading.heading("time_s"), "s")
    unit_given = re.search(rf"\b{re.escape(written)}\b", reading.heading("time_s").replace("_", " "))
    if not unit_given and np.ptp(times) > _LONGEST_DROP_S:
        reading.note("assumed", "The times have no unit, and were read as milliseconds.")
        times /= 1000
    for before in np.flatnonzero(np.diff(times) <= 0)[:1]:
        said = "The time does not increase. Give one drop only, in time order."
        reading.note("error", said, row=reading.rows[before + 1]["row"], key="time_s")
    return times


def _sensors(reading: Reading) -> dict[str, float]:
    """Each usable column's distance from the load plate."""
    sensors = {}
    for position in reading.positions["sensors"]:
        heading = reading.headings[position]
        if (distance_m := _distance_m(heading)) is None:
            reading.note(
                "error", "Put the sensor's distance in its heading, as in “D300” or “0.3 m”.", position=position
            )
        elif not distance_m:
            reading.note("skipped", "A sensor under the load plate has no distance to scale.", position=position)
        elif gap := next((row for row in reading.rows if row["sensors"].get(heading) is None), None):
            reading.note("error", "The displacement is missing.", row=gap["row"], position=position)
        else:
            sensors[heading] = distance_m
    return dict(sorted(sensors.items(), key=lambda sensor: sensor[1]))


def _finish(reading: Reading) -> None:
    if len(reading.rows) < _FEWEST_SAMPLES:
        reading.note("error", f"A time history needs at least {_FEWEST_SAMPLES} rows. Peak deflections are not enough.")
        return
    times_s, sensors = _times_s(reading), _sensors(reading)
    if reading.ok and len(sensors) < FEWEST_SENSORS:
        reading.note("error", f"The fit needs at least {FEWEST_SENSORS} sensors away from the load plate.")
    if reading.ok:
        written = np.array([[row["sensors"][heading] for heading in sensors] for row in reading.rows])
        peaks = peak_velocities_mm_s(times_s, written * [_millimetres_per_unit(name, reading) for name in sensors])
        reading.summary["sensor_distances_m"] = list(sensors.values())
        reading.summary["sensor_ppv_mm_s"] = [float(f"{peak:.5g}") for peak in peaks]


READER = Reader(
    "FWD displacement history",
    (
        Column(
            "time_s",
            "Time (s)",
            Number("s", -1e6, 1e6),
            ("time", "t", "t ms"),
            pattern=r"\btime\b",
            required=True,
            example=0,
        ),
        Column(
            "sensors",
            "D300 (µm)",
            Number("", -1e6, 1e6),
            pattern=r"\d",
            unless=r"\b(load|force|kn|kpa|stress|time|temp\w*)\b",
            many=True,
            required=True,
            example=0,
            help="One column for each sensor, headed with its distance from the load plate in millimetres.",
        ),
    ),
    finish=_finish,
    max_rows=50_000,
    max_bytes=5_000_000,
)
