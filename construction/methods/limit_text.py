"""A set of limits as people write it: one to a line, such as "weekdays 06:30 to 22:30, 80 dB"."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import time
from itertools import combinations

from assessments.methods.wording import listed
from construction.methods.limit_sets import (
    ALL_DAYS,
    CLASSES,
    DAY_MINUTES,
    HOLIDAY,
    WEEKDAYS,
    Rule,
    Slot,
    duration_in_words,
    minutes,
)
from construction.methods.periods import days_in_words

MOST_RULES = 100
LOWEST_DB, HIGHEST_DB = 20, 130
USE_NAMES = {
    "residential": "Homes",
    "commercial": "Businesses",
    "school": "Schools",
    "early-childhood": "Early childhood centres",
    "marae": "Marae",
    "hospital": "Hospitals",
    "rest-home": "Rest homes",
    "accommodation": "Accommodation",
    "industrial": "Industrial",
    "clinic": "Clinics",
    "community": "Community buildings",
}
_USES = {
    r"all (?:buildings|receivers|uses)": CLASSES,
    r"rest[ -]homes?": ("rest-home",),
    r"homes?|residential|dwellings?|ppfs?": ("residential",),
    r"business(?:es)?|commercial": ("commercial",),
    r"early[ -]childhood(?: centres?)?": ("early-childhood",),
    r"community(?: buildings?)?": ("community",),
    **{f"{use}s?": (use,) for use in ("school", "marae", "hospital", "accommodation", "industrial", "clinic")},
}
_DAY_STARTS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_DAY = r"(mon|tue|wed|thu|fri|sat|sun)(?:s|r|rs|(?:s|nes|rs|ur)?days?)?"
_ALWAYS = "(?:every|any) ?day|all days|daily|(?:at )?(?:all times|any ?time)"
_DAY_GROUPS = {"weekdays?": WEEKDAYS, "weekends?": (5, 6), _ALWAYS: ALL_DAYS}
_TO = r" ?(?:to|until|till|[-–—]) ?"
_CLOCK = r"(midnight|noon|\d{1,2}(?:[:.]?\d\d)? ?[ap]m|\d{1,2}[:.]\d\d|\d{4})"
_LASTING = r"(\d{1,4}) (day|week)s?"
_DB = r"(\d{2,3})(?: ?dba?)?"
_MAXIMUM = r"(?:la?f?max|maximum)"


class _Line:
    """Its parts are taken out as they are understood. Anything left over is refused, never skipped."""

    def __init__(self, text: str) -> None:
        # Conditions write "dB(A)" and "LAeq(15 min)". Any other averaging time is left in, and so refused.
        plain = re.sub(r"(?<=db) ?\(a\)|(?<=eq) ?\(15 ?min(?:ute)?s?\)", "", text.lower())
        self.rest = " ".join(re.sub(r"\b([ap])\.m\b\.?", r"\1m", plain).split())

    def take(self, pattern: str) -> list[re.Match[str]]:
        whole_words = re.compile(rf"(?<![\w.])(?:{pattern})(?!\w|\.\d)")
        found = list(whole_words.finditer(self.rest))
        self.rest = whole_words.sub(",", self.rest)
        return found

    def one(self, pattern: str, what: str) -> re.Match[str] | None:
        if len(found := self.take(pattern)) > 1:
            raise ValueError(f"It has more than one {what}. Give each a line of its own.")
        return found[0] if found else None


def _clock(text: str) -> time:
    if named := {"midnight": time(0), "noon": time(12)}.get(text):
        return named
    digits, half = re.sub(r"\D", "", text), text[-2:] if text[-1] == "m" else ""
    hour, minute = (int(digits[:-2]), int(digits[-2:])) if len(digits) > 2 else (int(digits), 0)
    if minute > 59 or 60 * hour + minute > DAY_MINUTES or (half and not 1 <= hour <= 12):
        raise ValueError(f"“{text}” is not a time of day.")
    return time((hour % 12 + (12 if half == "pm" else 0) if half else hour) % 24, minute)


def _days_lasting(found: re.Match[str]) -> int:
    number, unit = (group for group in found.groups() if group)
    return int(number) * (7 if unit == "week" else 1)


def _durations(line: _Line) -> tuple[int, int | None]:
    longer = line.one(rf"{_LASTING} or (?:more|longer)|(?:from|at least) {_LASTING}", "shortest duration")
    over = line.one(rf"(?:more than|longer than|over) {_LASTING}", "shortest duration")
    under = line.one(rf"(?:less than|under) {_LASTING}", "longest duration")
    up_to = line.one(rf"up to {_LASTING}|{_LASTING} or less", "longest duration")
    from_days = _days_lasting(longer) if longer else _days_lasting(over) + 1 if over else 0
    under_days = _days_lasting(under) if under else _days_lasting(up_to) + 1 if up_to else None
    if under_days is not None and under_days <= max(from_days, 1):
        raise ValueError("No works last that long.")
    return from_days, under_days


def _days(line: _Line) -> set[int]:
    days = {day for pattern, group in _DAY_GROUPS.items() if line.take(pattern) for day in group}
    for run in line.take(f"{_DAY}{_TO}{_DAY}"):
        first, last = map(_DAY_STARTS.index, run.groups())
        days |= {(first + step) % 7 for step in range((last - first) % 7 + 1)}
    return days | {_DAY_STARTS.index(each[1]) for each in line.take(_DAY)}


def _levels(line: _Line) -> tuple[int, int | None]:
    if pair := line.one(rf"{_DB} ?/ ?{_DB}", "limit"):
        levels = [int(pair[1]), int(pair[2])]
    else:
        maximum = line.one(rf"{_DB} ?{_MAXIMUM}(?! ?\d)|{_MAXIMUM} ?{_DB}", "maximum")
        if not (average := line.one(rf"{_DB}(?: ?la?eq)?", "limit")):
            raise ValueError("It has no limit in whole decibels.")
        levels = [int(average[1]), *([int(maximum[1] or maximum[2])] if maximum else [])]
    if not all(LOWEST_DB <= level <= HIGHEST_DB for level in levels):
        raise ValueError(f"Limits run from {LOWEST_DB} to {HIGHEST_DB} dB.")
    if levels[-1] < levels[0]:
        raise ValueError("The limit on the loudest moment cannot be below the average limit.")
    return levels[0], levels[1] if levels[1:] else None


def _rules_on(text: str) -> tuple[list[Rule], bool]:
    """A rule for each use that the line names, and whether it names public holidays."""
    line = _Line(text)
    uses = [use for pattern, named in _USES.items() if line.take(pattern) for use in named] or ["residential"]
    durations, otherwise = _durations(line), line.take("otherwise|(?:at )?(?:all )?other times")
    line.rest = re.sub(f"between {_CLOCK} and ", r"\1 to ", line.rest)
    hours = line.one(f"{_CLOCK}{_TO}{_CLOCK}(?: ?(?:hours|hrs))?", "span of hours")
    holidays = bool(line.take("(?:public )?holidays?"))
    days = _days(line) | ({HOLIDAY} if holidays else set())
    if otherwise and (days or hours):
        raise ValueError("“Otherwise” takes no days or hours.")
    levels = _levels(line)
    line.take("and|on|for|from|works?|of|but|la?eq|dba?|all day|at|inclusive|premises|buildings?")
    if left := re.sub(r"[,:&()/]|\.$", " ", line.rest).split():
        raise ValueError(f"“{' '.join(left)}” was not understood.")
    starts, ends = map(_clock, hours.groups()) if hours else (time(0), time(0))
    slot = None if otherwise else Slot(tuple(sorted(days)) or ALL_DAYS, starts, ends)
    return [Rule(use, slot, *levels, *durations) for use in dict.fromkeys(uses)], holidays


def rules_in(text: str) -> tuple[Rule, ...]:
    """Raises `ValueError`, quoting the line. Public holidays count as Sundays unless some line names them.

    >>> print(as_text(rules_in("Mon-Sat 7am to 6pm, 75/90; otherwise 45")))
    Homes, Monday to Saturday, 07:00 to 18:00: 75 dB, LAFmax 90 dB
    Homes, otherwise: 45 dB
    """
    rules: list[Rule] = []
    names_holidays = False
    for line in filter(None, map(str.strip, re.split(r"[;\n]", text))):
        try:
            found, holidays = _rules_on(line)
        except ValueError as error:
            raise ValueError(f"Check “{line[:120]}”. {error}") from None
        rules, names_holidays = rules + found, names_holidays or holidays
        if len(rules) > MOST_RULES:
            raise ValueError(f"A set can have up to {MOST_RULES} limits.")
    if not rules:
        raise ValueError("Give at least one limit.")
    return tuple(rules if names_holidays else map(_with_holidays, rules))


def _with_holidays(rule: Rule) -> Rule:
    if rule.slot is None or 6 not in rule.slot.days or HOLIDAY in rule.slot.days:
        return rule
    return replace(rule, slot=replace(rule.slot, days=(*rule.slot.days, HOLIDAY)))


def check_overlaps(rules: Sequence[Rule]) -> None:
    """One limit may lie wholly inside another, and then applies. Raises `ValueError` for any other overlap."""
    times = {rule.slot: _minutes_of(rule.slot) for rule in rules}
    for pair in combinations(rules, 2):
        wide, narrow = sorted(pair, key=lambda rule: rule.precedence)
        ends = [rule.under_days or float("inf") for rule in (wide, narrow)]
        same_works = wide.use == narrow.use and max(wide.from_days, narrow.from_days) < min(ends)
        inside = times[narrow.slot] <= times[wide.slot] and narrow.from_days >= wide.from_days and ends[1] <= ends[0]
        if (
            same_works
            and times[wide.slot] & times[narrow.slot]
            and (not inside or wide.precedence == narrow.precedence)
        ):
            raise ValueError(
                f"“{in_words(pair[0])}” and “{in_words(pair[1])}” overlap. Change one, so that they do not."
            )


def _minutes_of(slot: Slot | None) -> set[int]:
    """Of an ordinary week, and then of a public holiday. "Otherwise" overlaps only itself."""
    if slot is None:
        return {-1}
    week, hours = 7 * DAY_MINUTES, range(minutes(slot.starts), minutes(slot.starts) + slot.length)
    return {
        week + minute % DAY_MINUTES if day == HOLIDAY else (day * DAY_MINUTES + minute) % week
        for day in slot.days
        for minute in hours
    }


def when_in_words(rule: Rule) -> str:
    if rule.slot is None:
        return "otherwise"
    hours = (
        "" if rule.slot.starts == rule.slot.ends == time(0) else f", {rule.slot.starts:%H:%M} to {rule.slot.ends:%H:%M}"
    )
    return days_in_words(rule.slot.days) + hours


def works_in_words(rule: Rule) -> str:
    """Empty if it holds however long they last."""
    bounds = [f"{duration_in_words(rule.from_days)} or more"] if rule.from_days else []
    return listed(bounds + ([f"less than {duration_in_words(rule.under_days)}"] if rule.under_days else []))


def in_words(rule: Rule) -> str:
    works = f", works of {lasting}" if (lasting := works_in_words(rule)) else ""
    maximum = f", LAFmax {rule.lafmax_db} dB" if rule.lafmax_db else ""
    return f"{USE_NAMES[rule.use]}, {when_in_words(rule)}{works}: {rule.laeq_db} dB{maximum}"


def as_text(rules: Sequence[Rule]) -> str:
    """It reads back as the same rules."""
    return "\n".join(map(in_words, rules))
