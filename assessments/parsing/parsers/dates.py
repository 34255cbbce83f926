"""Dates (day first, unless the column proves otherwise), times of day and durations."""

import datetime as dt
import re
from collections.abc import Callable
from dataclasses import dataclass
from zoneinfo import ZoneInfo

from assessments.parsing.cells import Cell, quoted, text_of
from assessments.parsing.parsers.base import Context, Parser
from assessments.parsing.parsers.numbers import Number
from assessments.parsing.result import Option

NEW_ZEALAND = ZoneInfo("Pacific/Auckland")
DATE_ORDER = Option("date_order", "How are dates written?", {"day": "Day first", "month": "Month first"})

DAY_S = 86_400
_EXCEL_EPOCH = dt.datetime(1899, 12, 30)
YEARS = range(1940, 2101)
_MONTHS = re.findall(r"\w+", "january february march april may june july august september october november december")
_ZONES = {"z": 0, "utc": 0, "gmt": 0, "nzst": 12 * 3600, "nzdt": 13 * 3600}

_THREE_NUMBERS = re.compile(r"\d\s?[^\w:]\s?\d+\s?[^\w:]\s?\d")
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_DATE_SHAPES = [
    re.compile(rf"(?:{shape})(?:(?:,? at |,? - |, ?|[ t_@]+)(?P<time>.+))?", re.ASCII)
    for shape in (
        r"(?P<year>\d{4})[-/.](?P<month>\d{1,2}|[a-z]{3,9})[-/.](?P<day>\d{1,2})",
        r"(?P<first>\d{1,2}) ?[-/.] ?(?P<second>\d{1,2}) ?[-/.] ?(?P<year>\d{4}|\d\d)",
        r"(?P<day>\d{1,2})(?:st|nd|rd|th)?(?: of)?[-/. ]*(?P<month>[a-z]{3,9})[-/., ]*(?P<year>\d{4}|\d\d)",
        r"(?P<month>[a-z]{3,9})[-. ]+(?P<day>\d{1,2})(?:st|nd|rd|th)?[-,/ ]+(?P<year>\d{4}|\d\d(?![:.\d]))",
        r"(?P<year>(?:19|20)\d\d)(?P<month>\d\d)(?P<day>\d\d)",
    )
]
_CLOCK = re.compile(
    r"(?:(?:about|approx\.?|around|~|c\.) ?)?(?P<hour>\d{1,2})"
    r"(?:[:.h]?(?P<minute>\d\d)(?:[:.]?(?P<second>\d\d)(?:[.,](?P<fraction>\d{1,9})|:(?P<milli>\d{3}))?)?)?"
    r" ?(?:(?P<half>[ap])(?:\.? ?m\.?)?|h|hrs?|hours)?"
    r" ?(?:(?P<zone>z|utc|gmt|nz[sd]?t)?(?:(?P<sign>[-+])(?P<zone_hours>\d\d?)(?::?(?P<zone_minutes>\d\d))?)?)",
    re.ASCII,
)


def clock_of(cell: Cell) -> tuple[float, int | None]:
    """Seconds after midnight, and the offset from UTC in seconds if one is written.

    >>> clock_of("11.30pm"), clock_of("0215"), clock_of("09:00Z")
    ((84600.0, None), (8100.0, None), (32400.0, 0))
    """
    if isinstance(cell, dt.time | dt.datetime):
        return cell.hour * 3600 + cell.minute * 60 + cell.second + cell.microsecond / 1e6, None
    if isinstance(cell, dt.timedelta) and 0 <= cell.total_seconds() <= DAY_S:
        return cell.total_seconds(), None
    text = text_of(cell).lower()
    if isinstance(cell, float) and not cell.is_integer():
        text = text if cell < 1 or round(cell, 2) != cell else f"{cell:.2f}"  # 11.30 is stored as 11.3.
    if re.fullmatch(r"0[.,]([0-9]|[0-9]{3,})", text) or (isinstance(cell, float) and 0 <= cell < 1):
        return round(float(text.replace(",", ".")) * DAY_S, 2), None
    text = re.sub(r"^(12(:00)? ?)?(noon|midday)$", "12:00", re.sub(r"^(12(:00)? ?)?midnight$", "0:00", text))
    match = _CLOCK.fullmatch(text)
    if not match or not (match["minute"] or match["half"]):
        raise ValueError(f"{quoted(cell)} is not a time, such as 23:30 or 11.30pm.")
    return _seconds(match, cell), _offset(match)


def _seconds(clock: re.Match[str], cell: Cell) -> float:
    hour, minute, second = (int(clock[part] or 0) for part in ("hour", "minute", "second"))
    if clock["half"] and hour <= 12:
        hour = hour % 12 + 12 * (clock["half"] == "p")
    seconds = hour * 3600 + minute * 60 + second + float(f"0.{clock['fraction'] or clock['milli'] or 0}")
    if minute > 59 or second > 59 or seconds > DAY_S or (clock["half"] == "a" and hour > 12):
        raise ValueError(f"{quoted(cell)} is not a possible time.")
    return seconds


def _offset(clock: re.Match[str]) -> int | None:
    if not clock["sign"]:
        return _ZONES.get(clock["zone"])
    hours, minutes = int(clock["zone_hours"]), int(clock["zone_minutes"] or 0)
    if hours > 14 or minutes % 15 or (clock["sign"] == "-" and not clock["second"]):
        raise ValueError(f"{quoted(clock[0])} is not one time.")
    return (hours * 3600 + minutes * 60) * (-1 if clock["sign"] == "-" else 1)


def _shape(cell: str) -> re.Match[str] | None:
    text = _WEEKDAY.sub("", re.sub("[‐-―−]", "-", text_of(cell).lower().lstrip("'")))[:80]
    if swapped := re.fullmatch(r"(\d\d?[:.]\d\d(?::\d\d)?(?: ?[ap]m)?),? (?:on )?(\d.{5,})", text):
        text = f"{swapped[2]} {swapped[1]}"
    return next((match for shape in _DATE_SHAPES if (match := shape.fullmatch(text))), None)


def _month_first(context: Context) -> bool:
    """Whether the column proves that months come first. Where it proves both, the odd dates out are refused."""
    shapes = [_shape(cell) for cell in context.cells if isinstance(cell, str) and _THREE_NUMBERS.search(cell)]
    pairs = [
        (int(shape["first"]), int(shape["second"])) for shape in shapes if shape and "first" in shape.re.groupindex
    ]
    if not pairs:
        return False
    if any(first > 12 for first, _ in pairs):
        return False
    if any(second > 12 for _, second in pairs) or re.search(r"\bmm?[-/.]dd?[-/.]yy", context.heading.lower()):
        context.note("converted", "These dates can only be month first, so they were all read that way.")
        return True
    answer = context.reading.option(DATE_ORDER)
    if not answer and any(first != second for first, second in pairs):
        context.note("assumed", "Dates were read day first, so 3/4 is 3 April.")
    return answer == "month"


def _day(shape: re.Match[str], month_first: bool, cell: Cell) -> dt.datetime:
    parts = shape.groupdict()
    if "first" in parts:
        parts["month"], parts["day"] = shape.group("first", "second") if month_first else shape.group("second", "first")
    named = [number for number, name in enumerate(_MONTHS, 1) if name.startswith(parts["month"])]
    year = int(parts["year"])
    if len(parts["year"]) == 2:
        year += 2000 if year < 60 else 1900
    try:
        return dt.datetime(year, named[0] if named else int(parts["month"]), int(parts["day"]))
    except ValueError:
        order = f", with the {'month' if month_first else 'day'} first as in the other rows" if "first" in parts else ""
        raise ValueError(f"{quoted(cell)} is not a possible date{order}.") from None


def _from_number(number: float) -> dt.datetime | dt.date | None:
    """A spreadsheet's day number, or seconds or milliseconds since 1970."""
    if 14_000 < number < 74_000:
        moment = _EXCEL_EPOCH + dt.timedelta(seconds=round(number * DAY_S, 1))
        return moment.date() if number.is_integer() else moment
    for per_second in (1, 1000):
        if 9e8 < number / per_second < 4e9:
            return dt.datetime.fromtimestamp(number / per_second, dt.UTC)
    return None


@dataclass(frozen=True)
class DateTime(Parser[dt.date]):
    """A `date`, or a `datetime` where the cell has a time too."""

    keep_zone: bool = False
    """Leave a stated offset from UTC on the result. Otherwise it becomes New Zealand wall-clock time."""

    def for_column(self, context: Context) -> Callable[[Cell], dt.date]:
        month_first = _month_first(context)

        def parse(cell: Cell) -> dt.date:
            moment = self._moment(cell, month_first)
            if moment.year not in YEARS:
                raise ValueError(f"{quoted(cell)} is not a date between {YEARS[0]} and {YEARS[-1]}.")
            if isinstance(moment, dt.datetime) and moment.tzinfo and not self.keep_zone:
                return moment.astimezone(NEW_ZEALAND).replace(tzinfo=None)
            return moment

        return parse

    @staticmethod
    def _moment(cell: Cell, month_first: bool) -> dt.date:
        if isinstance(cell, dt.date):
            return cell
        text = text_of(cell)
        if re.fullmatch(r"[0-9]+([.,][0-9]+)?", text) and (moment := _from_number(float(text.replace(",", ".")))):
            return moment
        if not (shape := _shape(text)):
            raise ValueError(f"{quoted(cell)} is not a date, such as 3/4/2027 or 3 Apr 2027.")
        day = _day(shape, month_first, cell)
        if not shape["time"] or day.year not in YEARS:
            return day.date()
        seconds, offset = clock_of(shape["time"])
        zone = None if offset is None else dt.timezone(dt.timedelta(seconds=offset))
        return (day + dt.timedelta(seconds=seconds)).replace(tzinfo=zone)


class Date(Parser[dt.date]):
    def for_column(self, context: Context) -> Callable[[Cell], dt.date]:
        moment = DateTime().for_column(context)
        return lambda cell: dt.date.fromordinal(moment(cell).toordinal())


class TimeOfDay(Parser[dt.time]):
    def parse(self, cell: Cell, context: Context) -> dt.time:
        return (_EXCEL_EPOCH + dt.timedelta(seconds=clock_of(cell)[0])).time()


@dataclass(frozen=True)
class Duration(Parser[float]):
    """Seconds, from "00:15:00", "15 min", a spreadsheet time, or a number in the heading's unit."""

    minutes_first: bool = False
    """Read 15:00 as mm:ss, for a caller that can check it. Otherwise it is refused."""

    def for_column(self, context: Context) -> Callable[[Cell], float]:
        number = Number("s", 0, 400 * DAY_S).for_column(context)
        last_is_minutes = bool(re.search(r"h:mm(?!:)", context.heading.lower()))

        def parse(cell: Cell) -> float:
            if isinstance(cell, dt.timedelta):
                return cell.total_seconds()
            if isinstance(cell, dt.time):
                return clock_of(cell)[0]
            text = text_of(cell).lower()
            if clock := re.fullmatch(r"(?:(\d{1,3})[d.: ]+)?(\d{1,4}):(\d\d?):(\d\d?(?:[.,]\d+)?)", text, re.ASCII):
                days, hours, minutes, seconds = (float(part.replace(",", ".")) for part in clock.groups("0"))
                return days * DAY_S + hours * 3600 + minutes * 60 + seconds
            if clock := re.fullmatch(r"(\d{1,3}):(\d\d(?:\.\d+)?)", text, re.ASCII):
                if last_is_minutes or self.minutes_first or "." in text or "mm:ss" in context.heading.lower():
                    return (int(clock[1]) * 60 + float(clock[2])) * (60 if last_is_minutes else 1)
                raise ValueError(f"{quoted(cell)} could be hours or minutes. Write it as hh:mm:ss.")
            return number(cell)

        return parse
