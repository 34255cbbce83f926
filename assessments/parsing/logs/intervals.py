"""How long each row of a log lasts, and whether its stamp marks the start or the end."""

import re

import numpy as np

from assessments.parsing.cells import Unreadable
from assessments.parsing.logs.clock import Times
from assessments.parsing.logs.columns import Floats
from assessments.parsing.logs.stamps import Moments, stated_in_preamble, wall_ms
from assessments.parsing.parsers.dates import Duration
from assessments.parsing.result import Option, Reading

STAMPS = Option(
    "stamps",
    "What does each row's time mark?",
    {"start": "The start of its interval", "end": "The end of its interval"},
)

_STATED_INTERVAL = re.compile(
    r"\W*[\w -]*?(?:interval|log(?:ging)? (?:period|rate|step)|time step)[ :=]+(.+)", re.IGNORECASE
)
_SAYS_SECONDS = re.compile(r"(?<![a-z])(ss?|sec\w*)\b", re.IGNORECASE)
_IN_HEADING = re.compile(r"(\d+(?:\.\d+)? ?(?:ms|s|sec|min|m|h|hr|hour))s?\b", re.IGNORECASE)


def usual_step_s(utc: Times) -> float | None:
    """The commonest time between rows; of equally common ones, the shortest."""
    steps = np.diff(np.sort(utc))
    steps, counts = np.unique(steps[steps > 0], return_counts=True)
    if not len(steps):
        return None
    commonest = steps[counts.argmax()] / 1000
    # A clock that wavers by milliseconds still means whole seconds.
    return float(round(commonest) if commonest > 0.95 and abs(commonest - round(commonest)) < 0.05 else commonest)


def _stated_interval_s(reading: Reading, level_key: str) -> float | None:
    found = [_IN_HEADING.search(reading.heading(level_key)), *map(_STATED_INTERVAL.match, reading.preamble)]
    for match in filter(None, found):
        try:
            if seconds := Duration()(match[1]):
                return seconds
        except ValueError:
            continue
    return None


def durations_s(utc: Times, moments: Moments, given: Floats, reading: Reading, level_key: str) -> Floats:
    step = usual_step_s(utc)
    if moments.lengths_s is not None:
        # An interval across a change of the clocks looks an hour too long or short.
        lengths = moments.lengths_s
        across = np.abs(np.abs(lengths - (step or 0)) - 3600) < 1
        given = np.where(
            np.isnan(given), np.where(across & (np.count_nonzero(across) <= 2) & bool(step), step or 0, lengths), given
        )
    elif len(given) > 2 and step and np.mean(np.abs(np.abs(np.diff(given)) - step) < step / 100) > 0.7:
        reading.note("skipped", "This is a running total, so it was not used as each row's length.", key="duration_s")
        given = np.full(len(given), np.nan)
    elif step and np.mean(given * 60 == step) > 0.5 and not _SAYS_SECONDS.search(reading.heading("duration_s")):
        reading.note("converted", "Read as minutes, which is what the times between rows show.", key="duration_s")
        given = given * 60
    if not np.isnan(given).any():
        return given
    stated = _stated_interval_s(reading, level_key)
    usual = stated if stated and (not step or stated < step * 1.5) else step
    if not usual:
        raise Unreadable("The log does not say how long each row lasts. Add a “Duration” or “End” column.")
    if usual != stated:
        reading.note("assumed", f"Each row was taken to last {usual:g} s, the usual time between rows.")
    return np.where(np.isnan(given), usual, given)


def stamps_are_ends(moments: Moments, durations: Floats, reading: Reading) -> bool:
    if moments.lengths_s is not None:
        return False
    ends = moments.are_ends
    if answer := reading.option(STAMPS):
        return answer == "end"
    if not ends and not re.search("start|begin|from", (reading.heading("date") + reading.heading("time")).lower()):
        shown = _ends_by_preamble(moments.wall, durations, reading)
        if shown is None:
            reading.note("assumed", "Each time was taken as the start of its interval.")
        ends = bool(shown)
    if ends:
        reading.note("converted", "The meter stamps the end of each interval, so times were moved back to the start.")
    return ends


def _ends_by_preamble(wall: Times, durations: Floats, reading: Reading) -> bool | None:
    """Compare the first and last stamps with the start and end that the meter states."""
    for label, index, shift in (("start|started|begin", wall.argmin(), 0), ("end|stop|stopped", wall.argmax(), 1)):
        stated = stated_in_preamble(reading, label)
        if stated and stated.seconds is not None:
            intervals_late = (wall[index] - wall_ms(stated, int(wall[index]))) / 1000 / durations[index] + shift
            if -0.1 < intervals_late < 1.1 and abs(intervals_late - round(intervals_late)) < 0.1:
                return bool(round(intervals_late))
    return None
