"""Vibration monitors' logs and event lists."""

import re
from functools import reduce

import numpy as np

from assessments.parsing.logs.checks import Arrays
from assessments.parsing.logs.columns import Floats, LogTable
from assessments.parsing.logs.reader import EXCLUSION_COLUMNS, LogReader, Measured
from assessments.parsing.logs.stamps import STAMP_COLUMNS, STAMP_KEYS
from assessments.parsing.parsers.units import scale_of, unit_in_heading
from assessments.parsing.result import Reading
from assessments.parsing.spec import Column, Doubt, listed

_VELOCITY = Measured("mm/s", -1000, 1000)
_FREQUENCY = Measured("Hz", 0, 5000)
# The best spelling first: beside x, y and z, a V or an R is their sum, and a T is the temperature.
_AXES = {
    "transverse": "tran|trans|transverse|transversal|lateral|y|t",
    "vertical": "vert|vertical|ver|z|v",
    "longitudinal": "long|longitudinal|lon|radial|rad|x|l|r",
}
_SAYS_VELOCITY = r"\b(ppv|peak|pk|vel|velocity|max|[mu]m s|in s|ips)"
_SAYS_FREQUENCY = r"\b(freq\w*|hz|zc|fft)\b"
_SAYS_SUM = r"\b(pvs|vector|vsum|sum|resultant)\b"
_NOT_VELOCITY = (
    rf"{_SAYS_FREQUENCY}|\b(acc\w*|disp\w*|g|mg|s2|rms|vdv|mic\w*|air\w*|db\w?|pa"
    r"|time|date|limit|trigger|threshold|batt\w*)\b"
)


def _axis_columns(axis: str, spellings: str) -> tuple[Column, Column]:
    named = rf"\b(?:v|ppv|f)?({spellings})\b"
    return (
        Column(
            f"{axis}_mm_s",
            f"{axis.title()} ppv (mm/s)",
            _VELOCITY,
            [
                name
                for spelling in spellings.split("|")
                for name in (f"{spelling} ppv", f"ppv {spelling}", spelling, f"v{spelling}", f"{spelling} axis")
            ],
            # A "v" before another axis letter stands for velocity.
            pattern=rf"^(?=.*{_SAYS_VELOCITY})(?!v (?:max )?[xylt]\b).*{named}",
            unless=rf"{_NOT_VELOCITY}|{_SAYS_SUM}",
            example=1.2,
        ),
        Column(
            f"{axis}_hz",
            f"{axis.title()} frequency (Hz)",
            _FREQUENCY,
            [f"f {spelling}" for spelling in spellings.split("|") if spelling in "xyz"],
            pattern=rf"^(?=.*{_SAYS_FREQUENCY}).*{named}",
            unless=r"\bmic",
            in_template=False,
        ),
    )


COLUMNS = (
    *STAMP_COLUMNS,
    *(column for axis, spellings in _AXES.items() for column in _axis_columns(axis, spellings)),
    Column(
        "ppv_mm_s",
        "Largest ppv (mm/s)",
        _VELOCITY,
        listed("max ppv, ppv max, peak component, pcpv, ppv, peak particle velocity, peak velocity, vmax"),
        pattern=r"\bppv\b|particle velocity",
        unless=rf"{_NOT_VELOCITY}|{_SAYS_SUM}|\b(ch|channel|lat) ?\d*\b",
        last_resort=listed("velocity, vibration, peak, max, mm s"),
        keeps_rivals=True,
        help="Needed only if the three directions are not given.",
    ),
    Column(
        "channels",
        "Other channels (mm/s)",
        _VELOCITY,
        pattern=rf"^(?=.*{_SAYS_VELOCITY}).*\b(ch|channel|lat) ?\d*\b",
        unless=_NOT_VELOCITY,
        many=True,
        in_template=False,
    ),
    Column("sum_mm_s", "Vector sum (mm/s)", _VELOCITY, pattern=_SAYS_SUM, unless=_NOT_VELOCITY, in_template=False),
    Column(
        "frequency_hz",
        "Frequency (Hz)",
        _FREQUENCY,
        ("freq", "dominant frequency"),
        pattern=_SAYS_FREQUENCY,
        unless=r"\b(mic|sampl)",
        keeps_rivals=True,
        example=28,
    ),
    Column("unit", "Unit", lambda text: _scale(text), ("units",), unless="serial", in_template=False),
    *EXCLUSION_COLUMNS,
)


def _scale(text: str) -> float | None:
    """A "Unit" column may instead name the monitor, so anything else is ignored."""
    return scale_of(text, "mm/s")


def _velocities(table: LogTable, key: str, reading: Reading) -> Floats:
    values = reduce(np.fmax, map(np.abs, table.each(key)), np.full(len(table.numbers), np.nan))
    heading = reading.heading(key)
    if heading.lower() in ("long", "lon") and ((values > 165) & (values < 180)).all():
        reading.note("skipped", "This is the monitor's longitude, and not a direction of vibration.", key=key)
        return np.full(len(values), np.nan)
    if not heading or unit_in_heading(heading, "mm/s")[1] != 1 or re.search(r"mm[ /_]?s", heading.lower()):
        return values
    stated = [match for line in reading.preamble if (match := re.search(r"(?i)\bunits?\b.*?(\w+/s(ec)?|ips)\b", line))]
    usual = _scale(stated[0][1]) if stated else None
    scales = table.values("unit")
    if usual is None and np.isnan(scales).any():
        reading.note("assumed", "No unit is given for the velocities, so they were read as mm/s.")
    scales = np.nan_to_num(scales, nan=usual or 1)
    if (scales != 1).any():
        reading.note("converted", "Velocities were converted to mm/s from the unit that the file states.")
    return values * scales


def _frequency_of_largest(table: LogTable, reading: Reading) -> Floats:
    """Several columns that are each just "PPV" are directions, and their frequencies come in the same order."""
    velocities, frequencies = (len(reading.positions.get(key, ())) for key in ("ppv_mm_s", "frequency_hz"))
    if velocities > 1:
        reading.note("assumed", f"{velocities} columns each give a ppv, so the largest in each row was used.")
    if frequencies < 2:
        return table.values("frequency_hz")
    hertz = np.array(list(table.each("frequency_hz")))
    directions = [f"{axis}_mm_s" for axis in _AXES if f"{axis}_mm_s" in reading.positions] or ["ppv_mm_s"]
    sizes = [
        size for key in sorted(directions, key=lambda key: reading.positions.get(key, [])) for size in table.each(key)
    ]
    if len(sizes) != frequencies:
        reading.note("assumed", "Several columns give a frequency, so the lowest was used, which is cautious.")
        return np.fmin.reduce(hertz)
    return hertz[np.nan_to_num(np.abs(sizes)).argmax(axis=0), np.arange(hertz.shape[1])]


def _measure(table: LogTable, reading: Reading) -> Arrays:
    components = {f"{axis}_mm_s": _velocities(table, f"{axis}_mm_s", reading) for axis in _AXES}
    stacked = np.array(list(components.values()))
    ppv = np.fmax.reduce(stacked)
    blank = np.isnan(stacked[~np.isnan(stacked).all(axis=1)])
    partial = table.numbers[blank.any(axis=0) & ~blank.all(axis=0)]
    reading.note_rows("warning", "One direction has no value, so the largest may be missing.", partial.tolist())
    # With all three directions, a "PPV" column adds nothing, and may be their vector sum.
    ppv = np.where(np.isnan(stacked).any(axis=0), np.fmax(ppv, _velocities(table, "ppv_mm_s", reading)), ppv)
    ppv = np.fmax(ppv, _velocities(table, "channels", reading))
    sums = _velocities(table, "sum_mm_s", reading)
    if (np.isnan(ppv) & ~np.isnan(sums)).any():
        reading.note(
            "assumed", "The vector sum stands in for the largest direction, which is cautious.", key="sum_mm_s"
        )
    frequency = _frequency_of_largest(table, reading)
    for axis, values in zip(_AXES, stacked, strict=True):
        own = table.values(f"{axis}_hz")
        frequency = np.where((values == ppv) & ~np.isnan(own), own, frequency)
    frequency[frequency == 0] = np.nan
    return {"ppv_mm_s": np.where(np.isnan(ppv), sums, ppv), **components, "frequency_hz": frequency}


def _summarise(reading: Reading) -> None:
    reading.summary["ppv_mm_s"] = float(reading.arrays["ppv_mm_s"].max())


READER = LogReader(
    "Vibration log",
    COLUMNS,
    needs_one_of=[STAMP_KEYS, ("ppv_mm_s", "sum_mm_s", "channels", *(f"{axis}_mm_s" for axis in _AXES))],
    doubts=[
        Doubt(r"^lat$", "Is this lateral vibration, or a latitude? Say what it is.", ("transverse_mm_s", "ppv_mm_s"))
    ],
    finish=_summarise,
    measure=_measure,
)
