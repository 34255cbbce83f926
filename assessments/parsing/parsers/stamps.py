"""A date, a time or both, since files divide a moment between their columns in many ways."""

import contextlib
import datetime as dt
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from assessments.parsing.cells import Cell
from assessments.parsing.parsers.base import Context, Parser
from assessments.parsing.parsers.dates import NEW_ZEALAND, DateTime, clock_of

_PLAIN_TIME = re.compile(r"([01]?[0-9]|2[0-3]):([0-5][0-9]):([0-5][0-9](?:\.[0-9]+)?) *")


class Stamp(NamedTuple):
    day: int | None
    """As `date.toordinal` gives."""
    seconds: float | None
    utc_offset_s: float | None

    def wall_clock(self) -> dt.datetime:
        moment = dt.datetime.fromordinal(self.day or 1) + dt.timedelta(seconds=self.seconds or 0)
        if self.utc_offset_s is None:
            return moment
        zone = dt.timezone(dt.timedelta(seconds=self.utc_offset_s))
        return moment.replace(tzinfo=zone).astimezone(NEW_ZEALAND).replace(tzinfo=None)


@dataclass(frozen=True)
class Stamps(Parser[Stamp]):
    mostly_times: bool = False

    def for_column(self, context: Context) -> Callable[[Cell], Stamp]:
        date_time = DateTime(keep_zone=True).for_column(context)
        zone = re.search(r"(?<![a-z])(?:utc|gmt)(?![a-z]) ?([-+]\d\d?)?|\bnz([sd])t\b(?!/)", context.heading.lower())
        offset = ({"s": 12, "d": 13}.get(zone[2]) or int(zone[1] or 0)) * 3600 if zone else None

        def as_time(cell: Cell) -> Stamp:
            seconds, own_offset = clock_of(cell)
            return Stamp(None, seconds, offset if own_offset is None else own_offset)

        def as_date(cell: Cell) -> Stamp:
            moment = date_time(cell)
            if not isinstance(moment, dt.datetime):
                return Stamp(moment.toordinal(), None, offset)
            own_offset = moment.utcoffset()
            return Stamp(
                moment.toordinal(), clock_of(moment)[0], offset if own_offset is None else own_offset.total_seconds()
            )

        def parse(cell: Cell) -> Stamp:
            if isinstance(cell, str) and (plain := _PLAIN_TIME.fullmatch(cell)):  # A day has 86,400 of these.
                return Stamp(None, int(plain[1]) * 3600 + int(plain[2]) * 60 + float(plain[3]), offset)
            time_first = self._time_first(cell)
            try:
                return as_time(cell) if time_first else as_date(cell)
            except ValueError:
                # Among dates, bare digits such as 2027 or 3.04 are more likely a broken date than a time.
                if time_first or not re.fullmatch(r"[1-9][\d. ]*", str(cell)):
                    with contextlib.suppress(ValueError):
                        return as_date(cell) if time_first else as_time(cell)
                raise

        return parse

    def _time_first(self, cell: Cell) -> bool:
        if isinstance(cell, dt.date):
            return cell.year < 1905  # A spreadsheet's time of day, on its day zero.
        is_day_number = re.fullmatch(r"[3-7]\d{4}[.,]\d*", str(cell).strip())
        return self.mostly_times and not is_day_number
