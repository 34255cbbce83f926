"""The noise limits that apply: table 1, a set that takes its place, and what a project agrees on top of either."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from assessments.methods.decibels import whole_db
from construction.methods import limit_sets
from construction.methods.limit_sets import CLASSES, LimitSet, Rule, duration_in_words
from construction.methods.limit_text import works_in_words
from construction.methods.periods import Period, Timetable, timetable_of

Use = Literal["residential", "commercial"]

TABLE_1 = limit_sets.TABLE_1.citation
ABOVE_BACKGROUND_DB = 10


class _Table:
    """A set's limits by use, duration column and period. Wherever it gives none, table 1's apply."""

    def __init__(self, own: tuple[Rule, ...]) -> None:
        rules = (*limit_sets.TABLE_1.rules, *own)
        self.timetable = timetable_of(frozenset(rule.slot for rule in rules if rule.slot))
        self.uses = list(dict.fromkeys([*CLASSES, *(rule.use for rule in own)]))
        in_order = [
            rule for each in (limit_sets.TABLE_1.rules, own) for rule in sorted(each, key=lambda rule: rule.precedence)
        ]
        self.starts: list[int] = []
        self.rules: list[list[list[Rule | None]]] = []
        """By column, use and period. A particular use has None where it follows its class."""
        for start in sorted({days for rule in rules for days in (rule.from_days, rule.under_days or 0)}):
            column = [[_last(in_order, use, period, start) for period in self.timetable.periods] for use in self.uses]
            if not self.rules or column != self.rules[-1]:
                self.starts.append(start)
                self.rules.append(column)
        figures = [[[_figures(rule) for rule in periods] for periods in column] for column in self.rules]
        self.limits_db = np.array(figures, dtype=np.float32)


def _last(rules: list[Rule], use: str, period: Period, duration_days: int) -> Rule | None:
    covering = (rule for rule in reversed(rules) if rule.use == use and (not rule.slot or rule.slot in period.slots))
    return next((rule for rule in covering if rule.holds_for(duration_days)), None)


def _figures(rule: Rule | None) -> tuple[float, float]:
    return (rule.laeq_db, rule.lafmax_db or np.nan) if rule else (np.nan, np.nan)


_table_of = lru_cache(maxsize=64)(_Table)


@dataclass(frozen=True)
class Limit:
    laeq_db: int
    lafmax_db: int | None
    source: str


@dataclass(frozen=True)
class AgreedLimit:
    """A project's own limit for some of table 1's periods. What it leaves out stays as it was."""

    use: Use
    periods: tuple[int, ...]
    laeq_db: int | None = None
    lafmax_db: int | None = None
    background_db: float | None = None
    """The LAeq limit becomes 10 dB above this, where that is higher than it was."""
    receiver_ids: tuple[int, ...] = ()
    """Empty means every receiver of that use."""

    @property
    def source(self) -> str:
        if self.background_db is None:
            return "Agreed for this project"
        return f"Agreed for this project: background of {self.background_db:g} dB + 10 dB, or table 1 if higher"

    def applied_to(self, table_db: NDArray[np.float32], so_far_db: NDArray[np.float32]) -> NDArray[np.float32]:
        limits = so_far_db.copy()
        if self.background_db is not None:
            limits[..., 0] = np.maximum(table_db[..., 0], whole_db(self.background_db + ABOVE_BACKGROUND_DB))
        if self.laeq_db is not None:
            limits[..., 0] = self.laeq_db
        if self.lafmax_db is not None:
            limits[..., 1] = self.lafmax_db
        return limits


@dataclass(frozen=True)
class Respite:
    """At most so many disturbed nights in a row, and then so many quiet ones."""

    most_nights: int
    nights_off: int = 1
    above_db: int | None = None
    """The level over which a night counts as disturbed. None means the receiver's night limit."""


@dataclass(frozen=True)
class Criteria:
    """A project's limits. The default is table 1 as it stands."""

    region: str | None = None
    force_long_term: bool = False
    agreed: tuple[AgreedLimit, ...] = ()
    respite: Respite | None = None
    limit_set: LimitSet | None = None
    particular: tuple[tuple[str, tuple[int, ...]], ...] = ()
    """For each use that the set names apart from its class, the ids of the receivers that have it."""

    @cached_property
    def _table(self) -> _Table:
        return _table_of(self.limit_set.rules if self.limit_set else ())

    @property
    def timetable(self) -> Timetable:
        return self._table.timetable

    @property
    def column_starts(self) -> list[int]:
        """The fewest days of work for each duration column."""
        return self._table.starts

    @property
    def column_names(self) -> list[str]:
        """
        >>> Criteria().column_names
        ['less than 14 days', 'less than 20 weeks', '20 weeks or more']
        """
        lengths = [duration_in_words(days) for days in self.column_starts[1:]]
        return [*(f"less than {each}" for each in lengths), f"{lengths[-1]} or more" if lengths else "any length"]

    def columns(self, duration_days: ArrayLike) -> NDArray[np.int8]:
        """
        >>> Criteria().columns([13, 14, 139, 140]).tolist()
        [0, 1, 1, 2]
        """
        days = np.asarray(duration_days, dtype=float) + (np.inf if self.force_long_term else 0)
        return np.digitize(days, self.column_starts[1:]).astype(np.int8)

    @property
    def follows_table_1_somewhere(self) -> bool:
        own = self.limit_set.rules if self.limit_set else ()
        return any(rule and rule not in own for column in self._table.rules for use in column for rule in use)

    def limits(self, ids: ArrayLike, residential: ArrayLike, duration_days: ArrayLike) -> NDArray[np.float32]:
        """Limits by receiver, period, and LAeq (0) or LAFmax (1). NaN means that there is no such limit."""
        is_residential, columns = np.asarray(residential, dtype=bool), self.columns(duration_days)
        table = self._table.limits_db[columns, np.where(is_residential, 0, 1)]
        for use, members in self.particular:
            chosen = np.isin(ids, members)
            own = self._table.limits_db[columns[chosen], self._table.uses.index(use)]
            table[chosen] = np.where(np.isnan(own[..., :1]), table[chosen], own)
        limits = table.copy()
        for agreed in self._in_order():
            covered = is_residential == (agreed.use == "residential")
            if agreed.receiver_ids:
                covered &= np.isin(ids, agreed.receiver_ids)
            cells = np.ix_(
                np.flatnonzero(covered),
                np.flatnonzero([period.guide_index in agreed.periods for period in self.timetable.periods]),
            )
            limits[cells] = agreed.applied_to(table[cells], limits[cells])
        return limits

    def limit(self, period: Period, use: Use, duration_days: float, receiver_id: int | None = None) -> Limit:
        """One receiver's limits in one period, and where they come from.

        >>> Criteria().limit(Criteria().timetable.periods[1], "residential", 30).laeq_db
        75
        """
        laeq_db, lafmax_db = self.limits([receiver_id or -1], [use == "residential"], [duration_days])[0, period.index]
        source = self._source(period, use, int(self.columns(duration_days)), receiver_id)
        for agreed in self._in_order():
            covered = not agreed.receiver_ids or receiver_id in agreed.receiver_ids
            if covered and agreed.use == use and period.guide_index in agreed.periods:
                source = agreed.source
        return Limit(int(laeq_db), None if np.isnan(lafmax_db) else int(lafmax_db), source)

    def _source(self, period: Period, use: Use, column: int, receiver_id: int | None) -> str:
        uses = [*(name for name, members in self.particular if receiver_id in members), use]
        rule = next(
            filter(None, (self._table.rules[column][self._table.uses.index(each)][period.index] for each in uses))
        )
        if self.limit_set and rule in self.limit_set.rules:
            return ", works of ".join(filter(None, [self.limit_set.citation, works_in_words(rule)]))
        return f"{TABLE_1}, works of {works_in_words(replace(rule, from_days=0) if rule.under_days else rule)}"

    def _in_order(self) -> list[AgreedLimit]:
        """The general first, so that a limit for named receivers, or for fewer periods, has the last word."""
        return sorted(self.agreed, key=lambda agreed: (bool(agreed.receiver_ids), -len(agreed.periods)))
