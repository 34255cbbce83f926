"""The periods of the week that noise limits are set for.

The construction guide (2019), table 1, has twelve. They also say what is night, so a set of limits with other hours
cuts them finer rather than replacing them.
"""

from bisect import bisect_right
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from itertools import groupby, product
from typing import NamedTuple

from assessments.methods.calendar import holiday_name, wall_clock
from assessments.methods.wording import listed
from construction.methods.limit_sets import (
    ALL_DAYS,
    DAY_MINUTES,
    HOLIDAY,
    SATURDAY,
    SUNDAY,
    TABLE_1,
    WEEKDAYS,
    Slot,
    minutes,
)

DAY_TYPES = {"weekday": "Weekday", "saturday": "Saturday", "sunday": "Sunday or public holiday"}
BANDS = {"morning": "early morning", "day": "daytime", "evening": "evening", "night": "night"}
BAND_STARTS = (time(6, 30), time(7, 30), time(18), time(20))
_DAYS_OF_TYPE = (WEEKDAYS, SATURDAY, SUNDAY)
_DAY_NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday", "public holidays")
_DAY_STARTS = minutes(BAND_STARTS[0])

Days = tuple[int, ...]
"""Yesterday, today and tomorrow, as `limit_sets` numbers them."""


def days_in_words(days: tuple[int, ...]) -> str:
    """
    >>> days_in_words((0, 1, 2, 3)), days_in_words((6, 7))
    ('Monday to Thursday', 'Sunday and public holidays')
    """
    if named := {ALL_DAYS: "every day", WEEKDAYS: "weekdays"}.get(days):
        return named
    week = [day for day in days if day != HOLIDAY]
    names = [_DAY_NAMES[day] for day in week]
    if len(week) > 2 and week[-1] - week[0] == len(week) - 1:
        names = [f"{names[0]} to {names[-1]}"]
    return listed(names + ([_DAY_NAMES[HOLIDAY]] if HOLIDAY in days else []))


@dataclass(frozen=True)
class Period:
    """It includes its start and excludes its end. A night belongs to the day on which it starts."""

    index: int
    guide_index: int
    """Of the one of table 1's periods that it lies in."""
    starts: time
    ends: time
    slots: frozenset[Slot] = field(default=frozenset(), repr=False)
    """Those of its timetable that cover it."""
    only_on: str = ""
    """Its days, if they are not all those of its type."""

    @property
    def day_type(self) -> str:
        return list(DAY_TYPES)[self.guide_index // 4]

    @property
    def band(self) -> str:
        return list(BANDS)[self.guide_index % 4]

    @property
    def is_night(self) -> bool:
        return self.guide_index % 4 == 3

    @property
    def hours(self) -> str:
        return f"{self.starts:%H:%M}–{self.ends:%H:%M}"

    @property
    def name(self) -> str:
        return f"{self.only_on or DAY_TYPES[self.day_type]} {BANDS[self.band]}"

    @property
    def short_name(self) -> str:
        """As it reads before the word "limit"."""
        if self.is_night or self.day_type == "weekday":
            return BANDS[self.band]
        return f"{'Saturday' if self.day_type == 'saturday' else 'Sunday and holiday'} {BANDS[self.band]}"

    def __str__(self) -> str:
        return f"{self.name}, {self.hours}"


class _Piece(NamedTuple):
    """Minutes are counted from the midnight before 06:30, so the small hours come after 24:00."""

    guide_index: int
    starts: int
    ends: int
    slots: frozenset[Slot]


def _pieces(days: Days, slots: frozenset[Slot]) -> list[_Piece]:
    moments = {*BAND_STARTS, time(0), *(moment for slot in slots for moment in (slot.starts, slot.ends))}
    cuts = sorted((minutes(moment) - _DAY_STARTS) % DAY_MINUTES + _DAY_STARTS for moment in moments)
    day_type = next(number for number, members in enumerate(_DAYS_OF_TYPE) if days[1] in members)

    def covering(cut: int) -> tuple[int, frozenset[Slot]]:
        later, minute = divmod(cut, DAY_MINUTES)
        band = bisect_right([minutes(start) for start in BAND_STARTS], cut) - 1
        return 4 * day_type + band, frozenset(
            slot for slot in slots if slot.covers(minute, days[1 + later], days[later])
        )

    runs = [(next(run), *alike) for alike, run in groupby(cuts, covering)]
    ends = [start for start, *_ in runs[1:]] + [_DAY_STARTS + DAY_MINUTES]
    return [_Piece(index, start, end, held) for (start, index, held), end in zip(runs, ends, strict=True)]


class Timetable:
    """Table 1's periods, cut wherever one of some slots starts or ends."""

    def __init__(self, slots: frozenset[Slot]) -> None:
        every = (
            (days, _pieces(days, slots))
            for today in range(7)
            for days in product(*(((today + step) % 7, HOLIDAY) for step in (-1, 0, 1)))
        )
        pieces = dict(every)
        found_on = defaultdict(set)
        for days, of_the_day in pieces.items():
            for piece in of_the_day:
                found_on[piece].add(days[1])
        in_order = sorted(found_on, key=lambda piece: (piece[:3], sorted(map(repr, piece.slots))))
        periods = {piece: _period(index, piece, found_on[piece]) for index, piece in enumerate(in_order)}
        self.periods = tuple(periods.values())
        self._days = {days: [(each.ends, periods[each]) for each in of_the_day] for days, of_the_day in pieces.items()}

    def period_at(self, moment: datetime, region: str | None = None) -> Period:
        local = wall_clock(moment)
        day = working_date(local)
        minute = minutes(local.time()) + DAY_MINUTES * (local.date() - day).days
        return next(period for ends, period in self._days[_days_round(day, region)] if minute < ends)


def _period(index: int, piece: _Piece, found_on: set[int]) -> Period:
    starts, ends = (time(*divmod(minute % DAY_MINUTES, 60)) for minute in (piece.starts, piece.ends))
    some = "" if found_on == set(_DAYS_OF_TYPE[piece.guide_index // 4]) else days_in_words(tuple(sorted(found_on)))
    return Period(index, piece.guide_index, starts, ends, piece.slots, some[:1].upper() + some[1:])


@lru_cache(maxsize=8192)
def _days_round(day: date, region: str | None) -> Days:
    """Public holidays include observed days and the region's anniversary."""
    days = (day + timedelta(days=step) for step in (-1, 0, 1))
    return tuple(HOLIDAY if holiday_name(each, region) else each.weekday() for each in days)


timetable_of = lru_cache(maxsize=64)(Timetable)
GUIDE = timetable_of(frozenset(rule.slot for rule in TABLE_1.rules if rule.slot))
PERIODS = GUIDE.periods


def working_date(moment: datetime) -> date:
    """The day whose periods hold a moment: the small hours belong to the night before.

    >>> str(working_date(datetime(2027, 3, 6, 2)))
    '2027-03-05'
    """
    return moment.date() - timedelta(days=moment.time() < BAND_STARTS[0])


def period_at(moment: datetime, region: str | None = None) -> Period:
    """The one of table 1's periods that holds a moment.

    >>> str(period_at(datetime(2027, 3, 6, 18)))
    'Saturday evening, 18:00–20:00'
    """
    return GUIDE.period_at(moment, region)
