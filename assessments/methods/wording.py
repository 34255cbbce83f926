"""Dates, times and lists as they are written in letters and reports."""

from collections.abc import Sequence
from datetime import date, time


def day(when: date, weekday: bool = False) -> str:
    """
    >>> day(date(2027, 5, 3)), day(date(2027, 5, 3), weekday=True)
    ('3 May 2027', 'Monday 3 May 2027')
    """
    return f"{f'{when:%A} ' if weekday else ''}{when.day} {when:%B %Y}"


def days(first: date, last: date, weekday: bool = False) -> str:
    """
    >>> days(date(2027, 5, 3), date(2027, 5, 14)), days(date(2027, 5, 3), date(2027, 6, 1), weekday=True)
    ('3 to 14 May 2027', 'Monday 3 May to Tuesday 1 June 2027')
    """
    if first == last:
        return day(first, weekday)
    start = day(first, weekday)
    if first.year == last.year:
        start = start.removesuffix(f" {first:%B %Y}" if first.month == last.month and not weekday else f" {first:%Y}")
    return f"{start} to {day(last, weekday)}"


def clock(moment: time) -> str:
    """
    >>> clock(time(22)), clock(time(7, 30)), clock(time(0))
    ('10 pm', '7:30 am', 'midnight')
    """
    if named := {time(0): "midnight", time(12): "noon"}.get(moment):
        return named
    minutes = f":{moment:%M}" if moment.minute else ""
    return f"{moment.hour % 12 or 12}{minutes} {'am' if moment.hour < 12 else 'pm'}"


def listed(items: Sequence[str]) -> str:
    """
    >>> listed(["a"]), listed(["a", "b", "c"])
    ('a', 'a, b and c')
    """
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def some_of(items: Sequence[str], most: int) -> str:
    """
    >>> some_of(["a", "b", "c", "d"], 2)
    'a, b and 2 more'
    """
    return listed([*items[:most], *([f"{len(items) - most:,} more"] if items[most:] else [])])


def bullets(opening: str, items: Sequence[str]) -> str:
    """Editable text in which each item is a bullet."""
    return "\n".join([opening, *(f"- {item}" for item in items)]).strip()
