"""Working days, for notice to council. The calendar is data, in `working_days.toml`."""

import tomllib
from datetime import date, timedelta
from functools import cache
from pathlib import Path

import holidays

_RULES = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))

COUNCIL_NOTICE_WORKING_DAYS = 5
"""Construction guide (2019), model condition CNV2."""


@cache
def _national_holidays(year: int) -> dict[date, str]:
    return dict(holidays.country_holidays("NZ", years=year)) if _RULES["national_holidays"] else {}


def why_not_working(day: date) -> str:
    """Why a day does not count, or "" for a working day.

    >>> why_not_working(date(2027, 3, 26))
    'Good Friday'
    """
    if day.weekday() in _RULES["weekend"]:
        return "Weekend"
    if [day.month, day.day] >= _RULES["break_from"] or [day.month, day.day] <= _RULES["break_to"]:
        return "Summer break"
    if day in _RULES["other_days"]:
        return "Not a working day"
    return _national_holidays(day.year).get(day, "")


def is_working_day(day: date) -> bool:
    return not why_not_working(day)


def working_days_before(start: date, count: int) -> date:
    """The day `count` working days before `start`, which is itself not counted.

    >>> working_days_before(date(2027, 5, 10), 5)
    datetime.date(2027, 5, 3)
    """
    day = start
    while count > 0:
        day -= timedelta(days=1)
        count -= is_working_day(day)
    return day
