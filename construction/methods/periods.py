"""The twelve periods of the week that noise limits are set for. Construction guide (2019), table 1."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from assessments.methods.calendar import holiday_name, wall_clock

DAY_TYPES = {"weekday": "Weekday", "saturday": "Saturday", "sunday": "Sunday or public holiday"}
BANDS = {"morning": "early morning", "day": "daytime", "evening": "evening", "night": "night"}
BAND_STARTS = (time(6, 30), time(7, 30), time(18), time(20))


@dataclass(frozen=True)
class Period:
    """It includes its start and excludes its end. A night belongs to the day on which it starts."""

    index: int
    day_type: str
    band: str
    starts: time
    ends: time

    @property
    def is_night(self) -> bool:
        return self.band == "night"

    @property
    def hours(self) -> str:
        return f"{self.starts:%H:%M}–{self.ends:%H:%M}"

    @property
    def name(self) -> str:
        return f"{DAY_TYPES[self.day_type]} {BANDS[self.band]}"

    @property
    def short_name(self) -> str:
        """As it reads before the word "limit"."""
        if self.is_night or self.day_type == "weekday":
            return BANDS[self.band]
        return f"{'Saturday' if self.day_type == 'saturday' else 'Sunday and holiday'} {BANDS[self.band]}"

    def __str__(self) -> str:
        return f"{self.name}, {self.hours}"


PERIODS = tuple(
    Period(4 * row + column, day_type, band, BAND_STARTS[column], BAND_STARTS[(column + 1) % 4])
    for row, day_type in enumerate(DAY_TYPES)
    for column, band in enumerate(BANDS)
)


def periods_of(day: date, region: str | None = None) -> tuple[Period, ...]:
    """The four periods that start on a day. Public holidays, observed days and anniversaries count as Sundays."""
    row = 2 if holiday_name(day, region) else max(0, day.weekday() - 4)
    return PERIODS[4 * row : 4 * row + 4]


def working_date(moment: datetime) -> date:
    """The day whose periods hold a moment: the small hours belong to the night before.

    >>> str(working_date(datetime(2027, 3, 6, 2)))
    '2027-03-05'
    """
    return moment.date() - timedelta(days=moment.time() < BAND_STARTS[0])


def period_at(moment: datetime, region: str | None = None) -> Period:
    """The period that holds a moment.

    >>> str(period_at(datetime(2027, 3, 6, 18)))
    'Saturday evening, 18:00–20:00'
    """
    local = wall_clock(moment)
    started = sum(local.time() >= start for start in BAND_STARTS)
    return periods_of(working_date(local), region)[started - 1]
