"""A machine's on-time, given as a share or as a running time, brought to a percentage of the loudest 15 minutes."""

import math
import re
from collections.abc import Callable
from dataclasses import replace

from assessments.parsing.cells import Cell, quoted, text_of
from assessments.parsing.parsers import Number, Percent
from assessments.parsing.parsers.base import Context
from assessments.parsing.parsers.words import words_of
from assessments.parsing.result import Option

_OUT_OF = Option(
    "on_time_out_of",
    "What are the running times out of?",
    {"15": "The loudest 15 minutes", "60": "Each hour", "shift": "The whole shift, so take them as 100%"},
)
_PERIODS = {
    "15": r"15 ?(?:min(?:ute)?s?)?|quarter hour",
    "60": r"(?:1 ?)?(?:hour|hr|h)|60 ?(?:min(?:ute)?s?)?",
    "shift": "shift|day|night",
}
_PER = r"(?:(?:per|an?|in|each|every|any|out|of|the|one|loudest|busiest|on|use|run|running|operating) )*"
_MINUTES, _HOURS = r"min(?:ute)?s?", r"h(?:ou)?rs?|h"
_TIME = re.compile(rf"(?P<amount>.*\d ?(?:{_MINUTES}|{_HOURS}|sec(?:ond)?s?|s))\b\.?(?P<period>[ /].*)?")
_HEADING_UNIT = re.compile(rf"(?<![0-9] )\b({_MINUTES})\b|(?<!per )(?<!an )(?<!of )(?<![0-9] )\b(?:hours|hrs)\b")


def _period_in(words: str) -> str:
    """
    >>> _period_in("per hour"), _period_in("in the loudest 15 min"), _period_in("per half hour")
    ('60', '15', '')
    """
    return next((key for key, period in _PERIODS.items() if re.fullmatch(f"{_PER}(?:{period})", words)), "")


def _stated_in(heading: str) -> tuple[str, str]:
    """The unit of time of a column's bare numbers, and what they are out of. Either may be ""."""
    words = words_of(heading)
    if share := re.search(r"\b(pct|percent\w*)\b", words):
        return "", _period_in(words[share.end() :].strip())
    if unit := _HEADING_UNIT.search(words):
        return "min" if unit[1] else "h", _period_in(words[unit.end() :].strip())
    return "", ""


class OnTime(Percent):
    """Also "10 min per hour", or minutes under a heading that says so. If nothing says out of what, it asks."""

    def for_column(self, context: Context) -> Callable[[Cell], float]:
        bare_unit, usual_period = _stated_in(context.heading)
        shares = [cell for cell in context.cells if not bare_unit or "%" in text_of(cell)]
        share = super().for_column(replace(context, cells=shares))
        in_minutes = Number("min", 0, math.inf, of_range="high").for_column(replace(context, heading=""))

        def parse(cell: Cell) -> float:
            text = text_of(cell).lower()
            if bare_unit and text[-1].isdigit() and not _TIME.fullmatch(text):
                text = f"{text} {bare_unit}"
            if not (time := _TIME.fullmatch(text)):
                if bare_unit and "%" not in text:
                    raise ValueError(_retype(cell, "is not a running time"))
                return share(cell)
            period = _period_in(words_of(time["period"])) if time["period"] else usual_period
            if time["period"] and not period:
                raise ValueError(_retype(cell, "is not out of 15 minutes, an hour or a shift"))
            try:
                minutes = in_minutes(time["amount"])
            except ValueError:
                raise ValueError(_retype(cell, "is not a running time")) from None
            return _share_pct(minutes, period or context.reading.option(_OUT_OF), cell, context)

        return parse


def _retype(cell: Cell, fault: str) -> str:
    return f"{quoted(cell)} {fault}. Type the share of the loudest 15 minutes for which it runs, such as 100%."


def _share_pct(minutes: float, period: str, cell: Cell, context: Context) -> float:
    if not minutes:
        return 0
    if not period:
        # Not tied to the column, which would ask what the column is.
        context.reading.note(
            "question",
            f"The column “{context.heading}” gives running times, but not what they are out of: 10 minutes is 67% of "
            "15 minutes, and 17% of an hour. Say which, or give percentages.",
        )
        return 100
    if period == "shift":
        context.note("assumed", "Time in a shift says nothing of its loudest 15 minutes, so it was taken as 100%.")
        return 100
    if minutes > int(period):
        raise ValueError(_retype(cell, f"is more than the {period} minutes that it is out of"))
    pct = round(100 * minutes / int(period), 2)
    context.note("converted", f"{minutes:.3g} out of {period} minutes is an on-time of {pct:.3g}%.")
    if period == "60" and pct < 100:
        context.note(
            "warning",
            "A share of an hour holds for the loudest 15 minutes only if the running is spread evenly. "
            "Enter 100 for a machine that can run for 15 minutes at a stretch.",
        )
    return pct
