"""Assembles each row's moment from whichever date and time columns a log has."""

import contextlib
import datetime as dt
import re
from dataclasses import dataclass

import numpy as np

from assessments.parsing.cells import Unreadable
from assessments.parsing.logs.clock import DAY_MS, Times
from assessments.parsing.logs.columns import Floats, LogTable
from assessments.parsing.parsers.base import Context
from assessments.parsing.parsers.dates import DAY_S, Date
from assessments.parsing.parsers.stamps import Stamp, Stamps
from assessments.parsing.result import Option, Reading
from assessments.parsing.spec import Column, listed

_EPOCH_DAY = dt.date(1970, 1, 1).toordinal()
NOT_A_STAMP = r"\b(elapsed|duration|timer|run|zone|weighting|max|min|peak|calibrat\w*|tran|vert|long|rise|rel)\b"
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
DATE = re.compile(
    r"(?<![\d.])(?:(?:19|20)\d\d[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](?:19|20)\d\d|\d\d?[-/]\d\d?[-/]\d\d"
    rf"|\d\d?(?:st|nd|rd|th)?[- ]?{_MONTH}[-, ]+\d\d(?:\d\d)?|{_MONTH} \d\d?,? \d{{4}})(?![\d:])",
    re.IGNORECASE,
)
_ABOUT_SOMETHING_ELSE = re.compile(
    r"\b(cal\b|calib|certif|firmware|version|export|print|download|creat|generat|saved|report date|due\b|expir)", re.I
)

STAMP_COLUMNS = (
    Column(
        "date",
        "Start date and time",
        Stamps(),
        listed("start date time, start date, date time, date and time, timestamp, date, local date time"),
        pattern=r"\b(date|datetime|timestamp)\b",
        unless=rf"{NOT_A_STAMP}|\b(end|stop|finish)",
        last_resort=("day",),
        example=dt.datetime(2027, 3, 3, 22, 0),
        help="In one column or two.",
    ),
    Column(
        "time",
        "Start time",
        Stamps(mostly_times=True),
        listed("start, from, begin, period start, interval start, time, local time, time of day, event time"),
        pattern=r"\btime\b|^start(ed)?\b",
        unless=rf"{NOT_A_STAMP}|\b(end|stop|finish|date|measurement time|meas time)",
        last_resort=("period", "measurement period", "hrs", "hour"),
        in_template=False,
    ),
    Column(
        "end_date",
        "End date",
        Stamps(),
        ("end date time", "stop date"),
        pattern=r"\b(end|stop|finish)\w* (date|timestamp)|\b(date|timestamp)\b.* end",
        in_template=False,
    ),
    Column(
        "end_time",
        "End time",
        Stamps(mostly_times=True),
        listed("stop time, finish time, end, stop, finish, to, period end, interval end"),
        pattern=r"\b(end|stop|finish)\w* time\b|\btime\b.* end|\bending\b",
        in_template=False,
    ),
)
STAMP_KEYS = tuple(column.key for column in STAMP_COLUMNS)


@dataclass
class Moments:
    wall: Times
    """As the logger's clock showed them."""
    utc_offsets_s: Floats
    lengths_s: Floats | None
    """From start to end, where both are given."""
    are_ends: bool


def stated_in_preamble(reading: Reading, label: str) -> Stamp | None:
    """A date or time given above the headings, on a line such as "Start: 2027-03-03, 22:00:00"."""
    found = []
    for line in reading.preamble:
        if _ABOUT_SOMETHING_ELSE.search(line):
            continue
        if match := re.match(rf"\W*(?:\w+ )?(?:{label})(?: ?(?:date|time|and|&|/))*[ :=]+(.+)", line, re.IGNORECASE):
            try:
                found.append(Stamps()(match[1]))
            except ValueError:
                continue
    parts = [next((stamp[part] for stamp in found if stamp and stamp[part] is not None), None) for part in range(3)]
    return Stamp._make(parts) if found else None


def _joined(date: list[Floats] | None, time: list[Floats] | None) -> list[Floats] | None:
    if not date or not time:
        return date or time
    has_own_times = ((date[1] != 0) & ~np.isnan(date[1])).any()
    undated = np.isnan(date[0])
    return [
        np.where(undated, time[0], date[0]) if undated.any() else date[0],
        date[1] if has_own_times else time[1],
        date[2] if np.isnan(time[2]).all() else np.fmax(date[2], time[2]),
    ]


def _has_times(stamps: list[Floats] | None) -> bool:
    return stamps is not None and not np.isnan(stamps[1]).all()


def moments_of(table: LogTable, measured: np.ndarray, reading: Reading) -> Moments | None:
    """The moments of the `measured` rows, or None if some lack one."""
    start = _joined(table.stamps("date"), table.stamps("time"))
    end = _joined(table.stamps("end_date"), table.stamps("end_time"))
    end = end or table.period_ends("time") or table.period_ends("date")
    if not reading.ok:
        return None
    are_ends = not _has_times(start)
    stamps = _joined(start, end) if are_ends else start
    if stamps is None or not _has_times(stamps):
        raise Unreadable("The log has dates but no times. Add a time to each row.")
    days, seconds, utc_offsets = stamps if measured.all() else (field[measured] for field in stamps)
    if np.isnan(days).all():
        days = _days_from_preamble(seconds, reading)
    elif {"date", "time"} <= reading.positions.keys():
        days = _days_carried_down(days, seconds, reading)
    else:
        seconds = np.nan_to_num(seconds)  # Spreadsheets write midnight as a bare date.
    for number in table.numbers[measured][np.isnan(days + seconds)][:101].tolist():
        reading.note("error", "This measurement has no date or no time.", row=number)
    if not reading.ok:
        return None
    wall = (days - _EPOCH_DAY).astype(np.int64) * DAY_MS + np.rint(seconds * 1000).astype(np.int64)
    if are_ends or end is None or not _has_times(end):
        return Moments(wall, utc_offsets, None, are_ends)
    end_days, end_seconds = end[0][measured], end[1][measured]
    by_clock = (end_seconds - seconds) % DAY_S
    lengths = np.where(np.isnan(end_days), by_clock, (end_days - days) * DAY_S + np.nan_to_num(end_seconds) - seconds)
    return Moments(wall, utc_offsets, lengths, are_ends)


def _days_carried_down(days: Floats, seconds: Floats, reading: Reading) -> Floats:
    """People write the date once, and leave it blank until it changes."""
    if not np.isnan(days).any():
        return days
    reading.note("assumed", "A blank date was taken from the row above, and moved on at midnight.", key="date")
    last_dated = np.maximum.accumulate(np.where(np.isnan(days), 0, np.arange(len(days))))
    midnights = np.cumsum(np.diff(seconds, prepend=seconds[0]) < -DAY_S / 2)
    return days[last_dated] + midnights - midnights[last_dated]


def _days_from_preamble(seconds: Floats, reading: Reading) -> Floats:
    stated = stated_in_preamble(reading, "start|started") or stated_in_preamble(reading, "(?<!end )(?<!stop )date")
    day = (stated and stated.day) or _lone_day(reading)
    if not day:
        return np.zeros(len(seconds))
    said = f"The date, {_in_words(day)}, was taken from above the headings, and moved on at each midnight."
    reading.note("assumed", said)
    first_s = (stated and stated.seconds) or seconds[0]
    return day + np.cumsum(np.diff(seconds, prepend=first_s) < -DAY_S / 2).astype(float)


def _lone_day(reading: Reading) -> int | None:
    """A date with no label, in a title or the sheet's name. Of several, the person says which."""
    days: set[int] = set()
    for line in (*reading.preamble, reading.sheet):
        for match in DATE.finditer(line):
            label = DATE.split(line[: match.start()])[-1][-30:]
            if not _ABOUT_SOMETHING_ELSE.search(label) and not re.search(r"(?i)\b(end|stop|finish)", label):
                with contextlib.suppress(ValueError):
                    days.add(Date().for_column(Context([match[0]]))(match[0]).toordinal())
    if not days:
        raise Unreadable(
            "The log has times but no date. Add a date column, or a line such as “Date: 3/4/2027” above it."
        )
    if len(days) == 1:
        return days.pop()
    answers = {dt.date.fromordinal(day).isoformat(): _in_words(day) for day in sorted(days)}
    if answer := reading.option(Option("first_day", "On which day does the log start?", answers)):
        return dt.date.fromisoformat(answer).toordinal()
    reading.note("question", f"The log could start on {' or '.join(answers.values())}. Say which.")
    return None


def _in_words(day: int) -> str:
    date = dt.date.fromordinal(day)
    return f"{date.day} {date:%B %Y}"


def wall_ms(stamp: Stamp, near: int) -> int:
    """A stamp in milliseconds, on the day of `near` if it has none of its own."""
    day = near // DAY_MS if stamp.day is None else stamp.day - _EPOCH_DAY
    return day * DAY_MS + round((stamp.seconds or 0) * 1000)
