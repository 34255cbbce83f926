"""Finds a log's duplicates, gaps, overlaps and clock changes, and says what was done about each."""

import numpy as np

from assessments.parsing.cells import Unreadable
from assessments.parsing.logs.clock import HOUR_MS, shown
from assessments.parsing.logs.intervals import usual_step_s
from assessments.parsing.result import Reading

Arrays = dict[str, np.ndarray]

_LISTED_GAPS = 5


def only(arrays: Arrays, kept: np.ndarray) -> Arrays:
    """The rows that a mask keeps. Usually that is all of them, and nothing is copied."""
    return arrays if kept.all() else {key: values[kept] for key, values in arrays.items()}


def in_order(arrays: Arrays, level_key: str) -> Arrays:
    """By time, with the highest level first among rows at the same time."""
    if (np.diff(arrays["start_utc"]) > 0).all():
        return arrays
    order = np.lexsort((-arrays[level_key], arrays["start_utc"]))
    return {key: values[order] for key, values in arrays.items()}


def without_duplicates(arrays: Arrays, level_key: str, reading: Reading) -> Arrays:
    """Drop exact repeats. Where rows with a length disagree, only the highest counts, and the others are flagged."""
    same_time = np.concatenate([[False], np.diff(arrays["start_utc"]) == 0])
    reading.summary["duplicates"] = int(same_time.sum())
    if not same_time.any():
        return arrays
    repeat = same_time & (arrays[level_key] == np.roll(arrays[level_key], 1))
    clash = same_time & ~repeat
    reading.note_rows("skipped", "A duplicate of another row, so counted once.", arrays["row"][repeat].tolist())
    if "duration_s" not in arrays:
        reading.note_rows("warning", "Has the same time as another row. Both were kept.", arrays["row"][clash].tolist())
    elif clash.sum() > max(len(clash) / 2, 3):
        raise Unreadable(
            "Most rows share their time with another. The times may have lost their seconds in a spreadsheet, or the "
            "file may hold several meters. Upload each meter's own export."
        )
    else:
        said = "A duplicate time with a different level. The highest counts; this row is flagged as excluded."
        reading.note_rows("warning", said, arrays["row"][clash].tolist())
        arrays["excluded"] = arrays["excluded"] | clash
    return only(arrays, ~repeat)


def report_gaps(arrays: Arrays, reading: Reading) -> None:
    reading.summary["gaps"] = 0
    steps = np.diff(arrays["start_utc"]) / 1000
    lengths = (
        arrays["duration_s"][:-1]
        if "duration_s" in arrays
        else np.full(len(steps), usual_step_s(arrays["start_utc"]) or 0)
    )
    missing = steps - lengths
    slack = np.minimum(lengths / 2, 1.5)
    if "duration_s" not in arrays and (len(steps) < 3 or np.mean(np.abs(missing) <= slack) < 0.6):
        return  # Triggered events have no rhythm to break.
    gaps = np.flatnonzero(missing > slack)
    reading.summary["gaps"] = len(gaps)
    for index in gaps[:_LISTED_GAPS]:
        since = shown(arrays["start"][index] + lengths[index] * 1000)
        reading.note("warning", f"There is a gap of {_length(missing[index])} from {since}. Nothing was filled in.")
    if len(gaps) > _LISTED_GAPS:
        reading.note("warning", f"There are {len(gaps):,} gaps in all, totalling {_length(missing[gaps].sum())}.")
    if "duration_s" in arrays:
        overlapping = arrays["row"][1:][(missing < -slack) & (steps > 0)]
        reading.note_rows("warning", "Starts before the row before it ends, so they overlap.", overlapping.tolist())


def report_clock_changes(arrays: Arrays, reading: Reading) -> None:
    jumps = np.diff(arrays["start"] - arrays["start_utc"])
    changes = np.flatnonzero(jumps)
    reading.summary["clock_changes"] = len(changes)
    for index in changes:
        what = "began, so an hour is missing from" if jumps[index] == HOUR_MS else "ended, so an hour is repeated on"
        after = shown(arrays["start"][index])
        reading.note("warning", f"After {after}, daylight saving {what} the clock. Periods follow real elapsed time.")


def _length(seconds: float) -> str:
    if seconds < 120:
        return f"{seconds:.3g} s"
    return f"{seconds / 60:.0f} minutes" if seconds < 7200 else f"{seconds / 3600:,.1f} hours"
