"""From a logger's clock to UTC and back to New Zealand wall-clock time. Times are milliseconds since 1970."""

import datetime as dt
from functools import cache

import numpy as np
from numpy.typing import NDArray

from assessments.parsing.parsers.dates import NEW_ZEALAND
from assessments.parsing.result import Option, Reading

Times = NDArray[np.int64]

HOUR_MS = 3_600_000
DAY_MS = 24 * HOUR_MS
STANDARD_MS, DAYLIGHT_MS = 12 * HOUR_MS, 13 * HOUR_MS

CLOCK = Option(
    "clock",
    "What was the logger's clock set to?",
    {
        "local": "Local time, changing with daylight saving",
        "nzst": "NZ standard time throughout",
        "nzdt": "NZ daylight time throughout",
        "utc": "UTC",
    },
)
_FIXED_OFFSETS = {"nzst": STANDARD_MS, "nzdt": DAYLIGHT_MS, "utc": 0}


def shown(wall_ms: int) -> str:
    moment = dt.datetime(1970, 1, 1) + dt.timedelta(milliseconds=int(wall_ms))
    return f"{moment.day} {moment:%b %Y %H:%M:%S}"


@cache
def _offset_at(utc_hour: int) -> int:
    moment = dt.datetime(1970, 1, 1, tzinfo=dt.UTC) + dt.timedelta(hours=utc_hour)
    return round((moment.astimezone(NEW_ZEALAND).utcoffset() or dt.timedelta()).total_seconds() * 1000)


def offsets(utc: Times) -> Times:
    """How far New Zealand's clocks are ahead of UTC at each time."""
    hours = utc // HOUR_MS
    # Neighbouring rows nearly always share their hour, so each run of them is looked up once.
    firsts = np.flatnonzero(np.concatenate([np.ones(min(len(hours), 1), bool), hours[1:] != hours[:-1]]))
    distinct, which = np.unique(hours[firsts], return_inverse=True)
    found = np.array([_offset_at(hour) for hour in distinct.tolist()], np.int64)
    return np.repeat(found[which], np.diff(firsts, append=len(hours)))


def to_utc(wall: Times, stated_offsets_s: NDArray[np.float64], reading: Reading) -> Times:
    """`wall` is in the order logged, which is what tells the two passes through April's repeated hour apart."""
    stated = ~np.isnan(stated_offsets_s)
    exact = wall - (np.nan_to_num(stated_offsets_s) * 1000).astype(np.int64) if stated.any() else wall
    if stated.all():
        if (offsets(exact) != wall - exact).any():
            reading.note("converted", "Times were converted from the file's time zone to New Zealand time.")
        return exact
    if (answer := reading.option(CLOCK)) in _FIXED_OFFSETS:
        reading.note("converted", f"Times were converted from {CLOCK.answers[answer]} to local time.")
        return np.where(stated, exact, wall - _FIXED_OFFSETS[answer])
    return np.where(stated, exact, _from_local(wall, reading))


def _from_local(wall: Times, reading: Reading) -> Times:
    could_be_daylight = offsets(wall - DAYLIGHT_MS) == DAYLIGHT_MS
    could_be_standard = offsets(wall - STANDARD_MS) == STANDARD_MS
    impossible = ~could_be_daylight & ~could_be_standard
    if impossible.any():
        reading.note(
            "warning",
            f"{shown(wall[impossible][0])} did not exist, as daylight saving began, "
            "so the logger's clock did not change. "
            "Times from then on were moved forward an hour.",
        )
        return wall - np.where(could_be_daylight & (wall < wall[impossible].min()), DAYLIGHT_MS, STANDARD_MS)
    daylight = could_be_daylight.copy()
    either = np.flatnonzero(could_be_daylight & could_be_standard)
    for day in np.unique(wall[either] // DAY_MS):
        hour = either[wall[either] // DAY_MS == day]
        steps = np.diff(wall[hour])
        # An hourly log repeats one stamp; any other goes back by most of an hour.
        back = np.flatnonzero((steps < 0) | ((steps == 0) & (len(hour) == 2)))
        if len(back):
            daylight[hour[back[steps[back].argmin()] + 1 :]] = False
        else:
            reading.note(
                "warning",
                f"The hour from {shown(wall[hour[0]] // HOUR_MS * HOUR_MS)} happened twice, as daylight saving ended, "
                "but "
                "is logged once. If the logger's clock did not change, say what it was set to: later times are an "
                "hour out.",
            )
    return wall - np.where(daylight, DAYLIGHT_MS, STANDARD_MS)
