"""Sound level meter logs, recognised by their shape and not their brand."""

import re

import numpy as np

from assessments.parsing.cells import Unreadable
from assessments.parsing.logs.checks import Arrays
from assessments.parsing.logs.columns import LogTable
from assessments.parsing.logs.reader import EXCLUSION_COLUMNS, LogReader, Measured
from assessments.parsing.logs.stamps import STAMP_COLUMNS, STAMP_KEYS
from assessments.parsing.parsers import Duration
from assessments.parsing.result import Reading
from assessments.parsing.spec import Column, listed

_LEVEL = Measured("dB", -20, 160)
# The fast response trails a sound that starts as an interval ends, and meters round.
_FAST_LAG_DB = 1
_OTHER_QUANTITY = (
    r"\d ?k?hz\b|\b(oct|octave|band|cumulative|running|overall|total|limit|time|db ?[cz]|leq [cz]|[cz] weight\w*|lin)\b"
)

COLUMNS = (
    *STAMP_COLUMNS,
    Column(
        "duration_s",
        "Duration (s)",
        Duration(minutes_first=True),
        listed("duration, elapsed time, elapsed, measurement time, meas time, interval, run time, length"),
        pattern=r"\bduration\b",
        example=900,
        help="Blank takes the usual time between rows.",
    ),
    Column(
        "laeq_db",
        "LAeq, this interval (dB)",
        _LEVEL,
        listed("laeq dt, laeq, laeq t, leq a, leq dba, lafeq, laseq, leq"),
        pattern=r"\bl ?a ?eq(\b|\d)|\bleq(\b|\d)",
        unless=rf"{_OTHER_QUANTITY}|\bl[cz]eq|\blaieq|\bmax\b|(?<!\d )\bmin\b",
        last_resort=listed("dba, level dba, sound level dba, noise level dba, spl dba, noise dba"),
        required=True,
        example=62.4,
        help="The A-weighted average level.",
    ),
    Column(
        "lafmax_db",
        "LAFmax, this interval (dB)",
        _LEVEL,
        listed("lafmax dt, lafmax, lafmx, lamax, lmax a, lfmax, lmax"),
        pattern=r"\bl ?af ?max",
        unless=_OTHER_QUANTITY,
        example=74.1,
        help="The A-weighted maximum.",
    ),
    *EXCLUSION_COLUMNS,
)


def _measure(table: LogTable, reading: Reading) -> Arrays:
    heading = reading.heading("laeq_db")
    chosen = heading in reading.choices.columns
    if not chosen and not heading.lower().count("_dt") and any("eq_dt" in other for other in reading.headings):
        raise Unreadable(
            f"“{heading}” is this meter's running average. Export the log with LAeq_dt, each interval's level."
        )
    if not chosen and not re.search("a ?eq", heading.lower().replace("_", "")):
        weighting = next((line for line in reading.preamble if re.search(r"(?i)weight\w*[ :=]+[CZ]\b", line)), "")
        if weighting:
            raise Unreadable(f"The levels are not A-weighted (“{weighting[:60]}”). Export LAeq.")
        reading.note("assumed", "Taken to be LAeq, the A-weighted average of each interval.", key="laeq_db")
    arrays = {key: table.values(key) for key in ("laeq_db", "lafmax_db", "duration_s")}
    for key in ("laeq_db", "lafmax_db"):
        # No microphone measures 0 dB outdoors: it is what some loggers write while they are off.
        arrays[key][arrays[key] == 0] = np.nan
    _check_maxima(arrays, table, reading)
    return arrays


def _check_maxima(arrays: Arrays, table: LogTable, reading: Reading) -> None:
    below = arrays["lafmax_db"] < arrays["laeq_db"] - _FAST_LAG_DB
    if below.sum() > np.count_nonzero(~np.isnan(arrays["lafmax_db"])) / 2:
        said = "The maximum is below the average in most rows. The columns may be swapped, or this may be the minimum."
        reading.note("warning", said, key="lafmax_db")
    else:
        said = "The maximum is below the average, so one of them is wrong."
        reading.note_rows("warning", said, table.numbers[below].tolist())


def _summarise(reading: Reading) -> None:
    levels, durations, excluded = (reading.arrays[key] for key in ("laeq_db", "duration_s", "excluded"))
    energy = 10 ** (levels / 10)

    def average(weights: np.ndarray) -> float | None:
        return float(10 * np.log10(np.average(energy, weights=weights))) if weights.any() else None

    reading.summary |= {
        "laeq_db": average(durations),
        "laeq_without_excluded_db": average(durations * ~excluded),
        "duration_s": float(durations.sum()),
        "excluded": int(excluded.sum()),
    }


READER = LogReader("Noise log", COLUMNS, needs_one_of=[STAMP_KEYS], finish=_summarise, measure=_measure)
