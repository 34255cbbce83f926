"""The days and hours of shifts, as they read in a letter."""

from collections.abc import Sequence
from datetime import time

from assessments.methods.wording import clock, listed

DAY_NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


def working_week(weekdays: Sequence[int]) -> str:
    """A run of days may pass through the weekend, as "Sunday to Thursday" does."""
    chosen = set(weekdays)
    if len(chosen) == len(DAY_NAMES):
        return "Every day"
    run_starts = [day for day in chosen if (day - 1) % 7 not in chosen]
    if len(run_starts) == 1 and len(chosen) > 2:
        return f"{DAY_NAMES[run_starts[0]]} to {DAY_NAMES[(run_starts[0] + len(chosen) - 1) % 7]}"
    return listed([DAY_NAMES[day] for day in sorted(chosen)])


def hours(start: time, end: time) -> str:
    if start == end:
        return f"24 hours from {clock(start)}"
    return f"{clock(start)} to {clock(end)}{' the next day' if time(0) < end < start else ''}"
