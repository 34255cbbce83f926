"""Other hours for the same work."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import time, timedelta

from construction.methods.advice.changes import Change, Hours
from construction.methods.shifts import Shifts

_WEEKDAYS, _TO_SATURDAY = (0, 1, 2, 3, 4), (0, 1, 2, 3, 4, 5)
# The edges of table 1's periods, with the longest working week first.
_PATTERNS = (
    ("weekdays from 6:30 am to 8 pm", _WEEKDAYS, time(6, 30), time(20)),
    ("Monday to Saturday from 7:30 am to 6 pm", _TO_SATURDAY, time(7, 30), time(18)),
    ("weekdays from 7:30 am to 8 pm", _WEEKDAYS, time(7, 30), time(20)),
    ("weekdays from 7:30 am to 6 pm", _WEEKDAYS, time(7, 30), time(18)),
    # This suits neighbours, such as shops and schools, that are empty outside office hours.
    ("weeknights from 8 pm to 6:30 am", _WEEKDAYS, time(20), time(6, 30)),
)
_MOST_STRETCH, _SLACK = 3, timedelta(days=28)
"""Hours are not offered if the work would then take more than this many times as long, and four weeks."""


def other_hours(shifts: Shifts) -> Iterator[Change]:
    """Each pattern, run on until it gives as many working hours as the activity has now."""
    latest = shifts.start_date + (shifts.end_date - shifts.start_date) * _MOST_STRETCH + _SLACK
    needed = len(shifts.dates()) * _length(shifts.starts, shifts.ends)
    for words, weekdays, starts, ends in _PATTERNS:
        pattern = replace(shifts, weekdays=weekdays, starts=starts, ends=ends, public_holidays=False, end_date=latest)
        dates, count = pattern.dates(), -(-needed // _length(starts, ends))
        if not 0 < count <= len(dates):
            continue
        end = max(dates[count - 1], shifts.end_date)
        later = f"To get the same working hours, the last shift moves to {end.day} {end:%B %Y}."
        yield Change(
            said=(f"Work {words}, but not on public holidays",),
            cautions=(later,) if end > shifts.end_date else (),
            hours=Hours(weekdays, starts, ends, False, end),
            kind="hours",
        )


def _length(starts: time, ends: time) -> int:
    """In minutes. Equal times are a whole day."""
    return (ends.hour * 60 + ends.minute - starts.hour * 60 - starts.minute) % 1440 or 1440
