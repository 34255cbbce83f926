"""Days and nights of work, laid out as a wall calendar."""

import calendar
from collections import defaultdict
from collections.abc import Callable
from datetime import date
from typing import NamedTuple

from construction.noise.exposure import Entry


class Half(NamedTuple):
    """A day or a night as it is shown. It is all text, because a template is slow to format thousands of numbers."""

    name: str
    figure: str
    tone: str
    mark: str = ""
    meaning: str = ""


Week = list[tuple[str, list[Half]]]
_BREACH = ("breach", "!", "respite rule broken")


def _name(entry: Entry) -> str:
    return "Night" if entry.night else "Day"


def receivers_over(entry: Entry) -> Half:
    if entry.respite_breaches:
        return Half(_name(entry), str(entry.over), *_BREACH)
    return Half(_name(entry), str(entry.over), "bad" if entry.over else "good")


def level_heard(entry: Entry) -> Half:
    figure = "–" if entry.level_db is None else str(entry.level_db)
    if entry.respite_breaches:
        return Half(_name(entry), figure, *_BREACH)
    if entry.over:
        return Half(_name(entry), figure, "bad", "▲", "over the limit")
    return Half(_name(entry), figure, "" if entry.excess_db is None else "good")


def months(entries: list[Entry], shown: Callable[[Entry], Half]) -> list[tuple[date, list[Week]]]:
    """Each month that has work, as weeks from Monday. A day of another month is blank."""
    by_date: dict[date, list[Half]] = defaultdict(list)
    for entry in entries:
        by_date[entry.date].append(shown(entry))

    def weeks(first: date) -> list[Week]:
        return [
            [(str(day.day), by_date.get(day, [])) if day.month == first.month else ("", []) for day in week]
            for week in calendar.Calendar().monthdatescalendar(first.year, first.month)
        ]

    return [(first, weeks(first)) for first in sorted({day.replace(day=1) for day in by_date})]
