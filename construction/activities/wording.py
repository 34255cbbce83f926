"""Dates, days and hours as they read in a letter."""

from collections.abc import Sequence
from datetime import date, time

DAY_NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


def date_range(first: date, last: date) -> str:
    end = f"{last.day} {last:%B %Y}"
    if first == last:
        return end
    if first.year != last.year:
        return f"{first.day} {first:%B %Y} to {end}"
    return f"{first.day} to {end}" if first.month == last.month else f"{first.day} {first:%B} to {end}"


def days(weekdays: Sequence[int]) -> str:
    """A run of days may pass through the weekend, as "Sunday to Thursday" does."""
    chosen = set(weekdays)
    if len(chosen) == len(DAY_NAMES):
        return "Every day"
    run_starts = [day for day in chosen if (day - 1) % 7 not in chosen]
    if len(run_starts) == 1 and len(chosen) > 2:
        return f"{DAY_NAMES[run_starts[0]]} to {DAY_NAMES[(run_starts[0] + len(chosen) - 1) % 7]}"
    *others, last = (DAY_NAMES[day] for day in sorted(chosen))
    return f"{', '.join(others)} and {last}" if others else last


def hours(start: time, end: time) -> str:
    if start == end:
        return f"24 hours from {clock(start)}"
    return f"{clock(start)} to {clock(end)}{' the next day' if time(0) < end < start else ''}"


def clock(moment: time) -> str:
    if named := {time(0): "midnight", time(12): "noon"}.get(moment):
        return named
    minutes = f":{moment:%M}" if moment.minute else ""
    return f"{moment.hour % 12 or 12}{minutes} {'am' if moment.hour < 12 else 'pm'}"
