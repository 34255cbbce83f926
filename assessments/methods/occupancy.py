"""Occupied hours as people write them."""

import re
from datetime import time
from typing import NamedTuple

_CLOCK = r"(\d{1,2})(?:[:.]?(\d\d))?\s*(am|pm)?"
_HOURS = re.compile(rf"{_CLOCK}\s*(?:-|to)\s*{_CLOCK}")
_DAYS = {
    "all": r"|daily|every ?day|always|all day|7 days|24/7|24 ?h(ou)?rs?|mon\w*\s*(-|to)\s*sun\w*",
    "weekdays": r"weekdays|school days|mon\w*\s*(-|to)\s*fri\w*",
    "weekdays-saturday": r"mon\w*\s*(-|to)\s*sat\w*",
    "never": r"unoccupied|vacant|never",
}


class Occupancy(NamedTuple):
    days: str
    start: time | None = None
    end: time | None = None


def read_occupancy(text: str) -> Occupancy | None:
    """None unless every word is understood, because a wrong guess would leave someone unprotected.

    >>> read_occupancy("Mon–Fri, 8.30am to 3pm")
    Occupancy(days='weekdays', start=datetime.time(8, 30), end=datetime.time(15, 0))
    >>> read_occupancy("9-5"), read_occupancy("08:00-17:00 and some evenings")
    (None, None)
    """
    text = re.sub("[–—]", "-", text.lower())
    hours = _HOURS.search(text)
    rest = _HOURS.sub("", text, count=1).strip(" ,;:()")
    days = next((key for key, pattern in _DAYS.items() if re.fullmatch(pattern, rest)), None)
    if days is None or hours is None:
        return Occupancy(days) if days else None
    start, end = _time(*hours.groups()[:3]), _time(*hours.groups()[3:])
    # "8:30-5:00" is more likely an office than a night shift, and "1-5pm" may or may not start in the afternoon.
    unclear = bool(hours[3]) != bool(hours[6]) or (not hours[6] and start and end and end < start and start.hour <= 12)
    return None if start is None or end is None or unclear else Occupancy(days, start, end)


def _time(hour: str, minute: str | None, half: str | None) -> time | None:
    hours, minutes = int(hour), int(minute or 0)
    if minutes > 59 or hours > (12 if half else 24) or not (half or minute):
        return None
    return time(hours % 12 + 12 * (half == "pm") if half else hours % 24, minutes)
