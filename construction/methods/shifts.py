"""When work happens, and which periods it touches. All times are New Zealand wall-clock times with no zone."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cache, lru_cache

from assessments.methods.calendar import elapsed_hours, holiday_name, wall_clock
from construction.methods.periods import GUIDE, Period, Timetable

Span = tuple[datetime, datetime]
EVERY_DAY = (0, 1, 2, 3, 4, 5, 6)
DAY, MINUTE = timedelta(days=1), timedelta(minutes=1)


def span_on(day: date, starts: time, ends: time) -> Span:
    """The hours that start on a day. An end at or before the start is on the next day."""
    return datetime.combine(day, starts), datetime.combine(day + DAY * (ends <= starts), ends)


def split_by_period(
    span: Span, region: str | None = None, timetable: Timetable = GUIDE
) -> Iterator[tuple[Period, Span]]:
    """A span cut wherever the period changes.

    >>> [period.name for period, _ in split_by_period((datetime(2027, 3, 5, 19), datetime(2027, 3, 6, 7)))]
    ['Weekday evening', 'Weekday night', 'Saturday early morning']
    """
    start, end = span
    while start < end:
        period = timetable.period_at(start, region)
        stop = min(end, span_on(start.date(), start.time(), period.ends)[1])
        yield period, (start, stop)
        start = stop


@dataclass(frozen=True)
class Occupancy:
    """The hours in which a building is in use, each week. The default is always."""

    weekdays: tuple[int, ...] = EVERY_DAY
    starts: time = time(0)
    ends: time = time(0)

    def overlaps(self, span: Span) -> bool:
        """Whether it is in use for any part of a span of up to a day."""
        if self == ALWAYS:
            return True
        start, end = span
        days = (start.date() + DAY * offset for offset in (-1, 0, 1))
        in_use = (span_on(day, self.starts, self.ends) for day in days if day.weekday() in self.weekdays)
        return any(opens < end and start < closes for opens, closes in in_use)

    @property
    def at_night(self) -> bool:
        pieces = split_by_period(span_on(date(2027, 3, 3), self.starts, self.ends))  # Any day will do
        return bool(self.weekdays) and any(period.is_night for period, _ in pieces)


ALWAYS = Occupancy()
_OCCUPIED_DAYS = {"all": EVERY_DAY, "weekdays": EVERY_DAY[:5], "weekdays-saturday": EVERY_DAY[:6], "never": ()}


@cache
def occupancy_of(days: str, starts: str, ends: str) -> Occupancy:
    """From a receiver's choice of days, and its times as ISO text or empty."""
    return Occupancy(_OCCUPIED_DAYS[days], time.fromisoformat(starts or "00:00"), time.fromisoformat(ends or "00:00"))


@dataclass(frozen=True)
class Shifts:
    """A pattern of shifts. The dates and weekdays (0 is Monday) are those on which a shift starts."""

    start_date: date
    end_date: date
    weekdays: tuple[int, ...]
    starts: time
    ends: time
    public_holidays: bool = True
    """Whether a shift starts on a public holiday."""
    region: str | None = None
    part: tuple[int, int] | None = None
    """Only from and to so many minutes into each shift."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "weekdays", tuple(sorted(self.weekdays)))

    def works_on(self, day: date) -> bool:
        in_pattern = self.start_date <= day <= self.end_date and day.weekday() in self.weekdays
        return in_pattern and (self.public_holidays or not holiday_name(day, self.region))

    def dates(self) -> list[date]:
        days = (self.start_date + DAY * offset for offset in range((self.end_date - self.start_date).days + 1))
        return [day for day in days if self.works_on(day)]

    def span_starting(self, day: date) -> Span:
        start, end = span_on(day, self.starts, self.ends)
        return (start, end) if self.part is None else (start + MINUTE * self.part[0], start + MINUTE * self.part[1])

    def spans(self) -> list[Span]:
        return [self.span_starting(day) for day in self.dates()]

    def hours(self) -> float:
        """Real hours worked, so a night on which the clocks change is an hour longer or shorter."""
        return sum(elapsed_hours(*span) for span in self.spans())

    def span_at(self, moment: datetime) -> Span | None:
        """The shift under way at a moment, if any."""
        local = wall_clock(moment)
        for day in (local.date(), local.date() - DAY):
            start, end = self.span_starting(day)
            if self.works_on(day) and start <= local < end:
                return start, end
        return None

    def periods(self, occupancy: Occupancy = ALWAYS, timetable: Timetable = GUIDE) -> tuple[Period, ...]:
        """Every period that a shift touches while a building is in use."""
        touched = {period.index for period, span in _distinct_pieces(self, timetable) if occupancy.overlaps(span)}
        return tuple(timetable.periods[index] for index in sorted(touched))

    @property
    def at_night(self) -> bool:
        return any(period.is_night for period in self.periods())


@lru_cache(maxsize=2048)
def _distinct_pieces(shifts: Shifts, timetable: Timetable) -> tuple[tuple[Period, Span], ...]:
    """The shifts cut by period. One stands for all that have its weekday and the same holidays about them."""
    distinct = {
        (day.weekday(), *(bool(holiday_name(day + DAY * offset, shifts.region)) for offset in (-1, 0, 1))): day
        for day in shifts.dates()
    }
    spans = (shifts.span_starting(day) for day in distinct.values())
    return tuple(piece for span in spans for piece in split_by_period(span, shifts.region, timetable))
