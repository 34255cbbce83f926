"""A set of noise limits as data: a consent's, a district plan's, or table 1 of the construction guide (2019)."""

from dataclasses import dataclass
from datetime import time
from typing import NamedTuple

from assessments.methods.counting import counted

HOLIDAY = 7
"""Days are numbered from 0 for Monday. A public holiday is a day of its own, whenever it falls."""
WEEKDAYS, SATURDAY, SUNDAY, ALL_DAYS = (0, 1, 2, 3, 4), (5,), (6, HOLIDAY), tuple(range(8))
CLASSES = ("residential", "commercial")
DAY_MINUTES = 24 * 60


def minutes(moment: time) -> int:
    return 60 * moment.hour + moment.minute


@dataclass(frozen=True)
class Slot:
    """Hours on some days. If they pass midnight, they belong to the day on which they start."""

    days: tuple[int, ...] = ALL_DAYS
    starts: time = time(0)
    ends: time = time(0)

    @property
    def length(self) -> int:
        return (minutes(self.ends) - minutes(self.starts)) % DAY_MINUTES or DAY_MINUTES

    def covers(self, minute: int, today: int, yesterday: int) -> bool:
        since = minute - minutes(self.starts)
        return (today if since >= 0 else yesterday) in self.days and since % DAY_MINUTES < self.length


@dataclass(frozen=True)
class Rule:
    """One line of a set. With no slot, it covers the times that the others for its use leave out."""

    use: str
    """One of `CLASSES`, or a receiver's own use, such as "school"."""
    slot: Slot | None
    laeq_db: int
    lafmax_db: int | None = None
    from_days: int = 0
    under_days: int | None = None

    def holds_for(self, duration_days: float) -> bool:
        return self.from_days <= duration_days and (self.under_days is None or duration_days < self.under_days)

    @property
    def precedence(self) -> tuple[bool, float, int, float]:
        """Of two that overlap, the greater applies: the more particular use, then the fewer hours or durations."""
        hours = self.slot.length * len(self.slot.days) if self.slot else float("inf")
        return self.use not in CLASSES, -hours, self.from_days, -(self.under_days or float("inf"))


class Allowance(NamedTuple):
    most: int
    in_days: int


@dataclass(frozen=True)
class Exemption:
    """An exceedance so small and brief that it needs no schedule."""

    over_db: int
    nights: Allowance | None = None
    """None means that there is no limit on them."""
    days: Allowance | None = None
    """From the first day over to the last, so that two weeks are not stretched into three by weekends."""
    vibration_b: bool = False
    """Whether vibration may be over Category A, so long as it is within B."""

    @property
    def in_words(self) -> str:
        times = []
        if self.nights:
            times.append(f"{counted(self.nights.most, 'night')} in {self.nights.in_days} days")
        if self.days:
            times.append(f"{counted(self.days.most, 'day')} in {self.days.in_days} by day")
        noise = f"no more than {self.over_db} dB over" + (f", for at most {' or '.join(times)}" if times else "")
        return f"noise is {noise}, and vibration is within Category {'B' if self.vibration_b else 'A'}"


@dataclass(frozen=True)
class LimitSet:
    citation: str
    rules: tuple[Rule, ...]
    exemption: Exemption | None = None


def duration_in_words(days: int) -> str:
    """
    >>> duration_in_words(14), duration_in_words(140)
    ('14 days', '20 weeks')
    """
    return counted(days // 7, "week") if days > 14 and not days % 7 else counted(days, "day")


def _table_1() -> tuple[Rule, ...]:
    morning, day, evening, night = time(6, 30), time(7, 30), time(18), time(20)
    quiet, working = ((45, 75),) * 3, ((80, 95), (75, 90), (70, 85))
    # (LAeq(15 min), LAFmax) for works of less than 14 days, less than 20 weeks, and longer.
    rows: list[tuple[str, Slot | None, tuple[tuple[int, int | None], ...]]] = [
        ("residential", Slot(WEEKDAYS, morning, day), ((65, 75), (60, 75), (55, 75))),
        ("residential", Slot(WEEKDAYS + SATURDAY, day, evening), working),
        ("residential", Slot(WEEKDAYS, evening, night), ((75, 90), (70, 85), (65, 80))),
        ("residential", Slot(SUNDAY, day, evening), ((55, 85),) * 3),
        ("residential", None, quiet),
        ("commercial", Slot(ALL_DAYS, day, evening), ((80, None), (75, None), (70, None))),
        ("commercial", None, ((85, None), (80, None), (75, None))),
    ]
    # Exactly 14 days and exactly 20 weeks take the stricter column.
    return tuple(
        Rule(use, slot, *limits, *durations)
        for use, slot, columns in rows
        for limits, durations in zip(columns, ((0, 14), (14, 140), (140, None)), strict=True)
    )


TABLE_1 = LimitSet("Construction guide (2019), table 1", _table_1())
