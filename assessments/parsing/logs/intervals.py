"""How long each row of a log lasts, and whether its stamp marks the start or the end."""

import re
from dataclasses import dataclass

import numpy as np

from assessments.parsing.cells import Unreadable
from assessments.parsing.logs.clock import Times
from assessments.parsing.logs.columns import Floats
from assessments.parsing.logs.stamps import Moments, stated_in_preamble, wall_ms
from assessments.parsing.parsers.dates import Duration
from assessments.parsing.parsers.words import words_of
from assessments.parsing.result import Option, Reading

STAMPS = Option(
    "stamps",
    "What does each row's time mark?",
    {"start": "The start of its interval", "end": "The end of its interval"},
)
LENGTHS = Option(
    "lengths", "How long is each row?", {"times": "As its times show", "column": "As the duration column says"}
)

_START, _END = "start|started|begin", "end|stop|stopped"
_OF_AN_EVENT = re.compile(r"\b(evt|event|trig|exceed|over|above|alarm|alert|audio|wav|pause|marker|exclu)")
_STATED_INTERVAL = re.compile(
    r"\W*[\w ,:-]*?(?:interval|log(?:ging|ger)? (?:period|rate|step)|time step)[ :=]+(.+)", re.IGNORECASE
)
_SAYS_SECONDS = re.compile(r"(?<![a-z])(ss?|sec\w*)\b", re.IGNORECASE)
_IN_HEADING = re.compile(r"(\d+(?:\.\d+)? ?(?:ms|s|sec|min|m|h|hr|hour))s?\b", re.IGNORECASE)


@dataclass(frozen=True)
class Intervals:
    """A log's stamps and lengths, oldest first."""

    utc: Times
    wall: Times
    lengths_s: Floats
    all_usual: bool

    def step_s(self, index: int) -> float:
        """The time between the first two stamps (0), or the last two (-1)."""
        return float(np.diff(self.utc[:2] if index == 0 else self.utc[-2:])[0]) / 1000

    def is_short(self, index: int) -> bool:
        """Whether the first or last step is short of the steady one beside it."""
        if len(self.utc) < 4:
            return False
        beside = np.diff(self.utc[1:4] if index == 0 else self.utc[-4:-1]) / 1000
        usual = self.lengths_s[1]
        slack = max(usual / 100, min(usual / 4, 1.5))
        return bool((np.abs(beside - usual) <= slack).all() and 0 < self.step_s(index) < usual - slack)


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


def _keeps_time(utc: Times, step: float | None) -> bool:
    """Whether rows come at a steady rate, apart from a short first or last one and the odd gap."""
    steady = np.abs(np.abs(np.diff(utc)) / 1000 - (step or 0)) <= (step or 0) / 20
    return bool(step) and len(steady) > 0 and max(steady.mean(), steady[1:-1].mean() if len(steady) > 3 else 0) > 0.6


def _times_something_else(given: Floats, expected: Floats | float, heading: str) -> bool:
    """Whether a "duration" is an event's, or the time over a trigger, in a log whose rows should last `expected`."""
    if np.isnan(given).all() or np.mean(np.abs(given - expected) <= np.divide(expected, 10)) >= 0.7:
        return False
    if _OF_AN_EVENT.search(words_of(heading)):
        return True
    filled = given[given > 0]
    if len(given) < 3 or np.mean(np.isnan(given) | (given == expected)) == 1:
        return False
    # Samples of 15 minutes in each hour are shorter than their spacing too, but are all much alike.
    inner = filled[1:-1] if len(filled) > 3 else filled
    return len(filled) <= 0.7 * len(given) or (len(given) > 3 and inner.max() > 4 * inner.min())


def _believed(utc: Times, step: float | None, lengths: Floats | None, given: Floats, reading: Reading) -> Floats:
    """The duration column in seconds, or blanks if it does not give each row's length."""
    heading, blank = reading.heading("duration_s"), np.broadcast_to(np.nan, len(given))
    if not heading:
        return given
    if lengths is None and step:
        if len(given) > 2 and np.mean(np.abs(np.abs(np.diff(given)) - step) < step / 100) > 0.7:
            said = "This is a running total, so it was not used as each row's length."
            reading.note("skipped", said, key="duration_s")
            return blank
        if np.mean(given * 60 == step) > 0.5 and not _SAYS_SECONDS.search(heading):
            reading.note("converted", "Read as minutes, which is what the times between rows show.", key="duration_s")
            return given * 60
    expected = step if lengths is None and _keeps_time(utc, step) else lengths
    if expected is None or not _times_something_else(given, expected, heading) or reading.option(LENGTHS) == "column":
        return given
    said = "This does not agree with the rows' times, so it was taken to time something else, such as an event."
    reading.note("warning", said, key="duration_s")
    return blank


def durations_s(utc: Times, moments: Moments, given: Floats, reading: Reading, level_key: str) -> tuple[Floats, bool]:
    """Each row's length, and whether the file gave none, so that all were made the usual one."""
    step, lengths = usual_step_s(utc), moments.lengths_s
    if lengths is not None:
        # An interval across a change of the clocks looks an hour too long or short.
        across = np.abs(np.abs(lengths - (step or 0)) - 3600) < 1
        lengths = np.where(across & (np.count_nonzero(across) <= 2) & bool(step), step or 0, lengths)
    given = _believed(utc, step, lengths, given, reading)
    if lengths is not None:
        given = np.where(np.isnan(given), lengths, given)
    blank = np.isnan(given)
    if not blank.any():
        return given, False
    stated = _stated_interval_s(reading, level_key)
    usual = stated if stated and (not step or stated < step * 1.5) else step
    if not usual:
        raise Unreadable("The log does not say how long each row lasts. Add a “Duration” or “End” column.")
    if usual != stated:
        reading.note("assumed", f"Each row was taken to last {usual:g} s, the usual time between rows.")
    return np.where(blank, usual, given), bool(blank.all())


def stamps_are_ends(moments: Moments, rows: Intervals, reading: Reading) -> bool:
    if moments.lengths_s is not None:
        return False
    ends = moments.are_ends
    if answer := reading.option(STAMPS):
        return answer == "end"
    if not ends:
        # Some meters head the column "Start time" whatever it holds, so the rows' own lengths outrank the heading.
        shown = None if rows.all_usual else _ends_by_lengths(rows)
        says_start = re.search("start|begin|from", (reading.heading("date") + reading.heading("time")).lower())
        if shown is None and not says_start:
            clues = (_ends_by_preamble(rows, reading), _ends_by_short_step(rows), _ends_by_late_start(rows, reading))
            shown = next((clue for clue in clues if clue is not None), None)
            if shown is None:
                reading.note("assumed", "Each time was taken as the start of its interval.")
        ends = bool(shown)
    if ends:
        reading.note("converted", "The meter stamps the end of each interval, so times were moved back to the start.")
    return ends


def _ends_by_lengths(rows: Intervals) -> bool | None:
    """The time between two stamps is the first row's length if they are starts, and the second's if they are ends."""
    steps, slack = np.diff(rows.utc) / 1000, np.minimum(rows.lengths_s[1:] / 4, 1.5)
    as_starts, as_ends = (np.abs(steps - lengths) <= slack for lengths in (rows.lengths_s[:-1], rows.lengths_s[1:]))
    if as_starts.sum() == as_ends.sum() or max(as_starts.mean(), as_ends.mean()) < 0.6:
        return None
    return bool(as_ends.sum() > as_starts.sum())


def _ends_by_short_step(rows: Intervals) -> bool | None:
    """A meter stopped part-way stamps its last end early. One started part-way stamps its first start late."""
    first, last = rows.is_short(0), rows.is_short(-1)
    return last if first != last else None


def _seconds_after(label: str, index: int, rows: Intervals, reading: Reading) -> float | None:
    """How long after a time stated above the headings a row's stamp is."""
    stated, wall = stated_in_preamble(reading, label), int(rows.wall[index])
    return (wall - wall_ms(stated, wall)) / 1000 if stated and stated.seconds is not None else None


def _ends_by_preamble(rows: Intervals, reading: Reading) -> bool | None:
    """Compare the first and last stamps with the start and end that the meter states."""
    for label, index, shift in ((_START, 0, 0), (_END, -1, 1)):
        if (after := _seconds_after(label, index, rows, reading)) is not None:
            intervals_late = after / max(rows.lengths_s[index], 1e-3) + shift
            if -0.1 < intervals_late < 1.1 and abs(intervals_late - round(intervals_late)) < 0.1:
                return bool(round(intervals_late))
    return None


def _ends_by_late_start(rows: Intervals, reading: Reading) -> bool | None:
    """A meter that keeps to the clock has a short first row, which ends soon after the stated start."""
    after_start, after_end = _seconds_after(_START, 0, rows, reading), _seconds_after(_END, -1, rows, reading)
    if after_end is not None and -rows.lengths_s[-1] < after_end < 0:
        return False
    return True if after_start is not None and 1 < after_start < rows.lengths_s[0] else None


def shorten_first_and_last(rows: Intervals, are_ends: bool, reading: Reading) -> None:
    """Where lengths were assumed, cut those that the next stamp, or the stated start or end, shows to be short."""
    if not rows.all_usual:
        return
    inner, outer, label = (-1, 0, _START) if are_ends else (0, -1, _END)
    if rows.is_short(inner):
        rows.lengths_s[inner] = rows.step_s(inner)
    if (after := _seconds_after(label, outer, rows, reading)) is not None:
        length = after if are_ends else -after
        if 1 < length < rows.lengths_s[outer] - 1:
            rows.lengths_s[outer] = length
