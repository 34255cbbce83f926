"""Construction noise limits: table 1 of the construction guide (2019), and those that a project agrees instead."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from assessments.methods.decibels import whole_db
from construction.methods.periods import PERIODS, Period

Use = Literal["residential", "commercial"]

TABLE_1 = "Construction guide (2019), table 1"
COLUMNS = ("less than 14 days", "less than 20 weeks", "20 weeks or more")
LONG_TERM = 2
ABOVE_BACKGROUND_DB = 10

# (LAeq(15 min), LAFmax) in each column, in the order of PERIODS.
_QUIET = ((45, 75), (45, 75), (45, 75))
_WORKING_DAY = ((80, 95), (75, 90), (70, 85))
_RESIDENTIAL = (
    *(((65, 75), (60, 75), (55, 75)), _WORKING_DAY, ((75, 90), (70, 85), (65, 80)), _QUIET),
    *(_QUIET, _WORKING_DAY, _QUIET, _QUIET),
    *(_QUIET, ((55, 85), (55, 85), (55, 85)), _QUIET, _QUIET),
)
_COMMERCIAL = tuple(
    tuple((laeq_db, np.nan) for laeq_db in ((80, 75, 70) if period.band == "day" else (85, 80, 75)))
    for period in PERIODS
)
# By residential or not, column, period, and LAeq or LAFmax.
_TABLE = np.array([_COMMERCIAL, _RESIDENTIAL], dtype=np.float32).transpose(0, 2, 1, 3)


def duration_column(duration_days: ArrayLike) -> NDArray[np.int8]:
    """The column of table 1. Exactly 14 days and exactly 20 weeks take the stricter one.

    >>> duration_column([13, 14, 139, 140]).tolist()
    [0, 1, 1, 2]
    """
    return np.digitize(np.asarray(duration_days, dtype=float), [14, 140]).astype(np.int8)


@dataclass(frozen=True)
class Limit:
    laeq_db: int
    lafmax_db: int | None
    source: str


@dataclass(frozen=True)
class AgreedLimit:
    """A project's own limit for some periods. What it leaves out stays as in table 1."""

    use: Use
    periods: tuple[int, ...]
    laeq_db: int | None = None
    lafmax_db: int | None = None
    background_db: float | None = None
    """The LAeq limit becomes 10 dB above this, where that is higher than table 1."""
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

    def columns(self, duration_days: ArrayLike) -> NDArray[np.int8]:
        columns = duration_column(duration_days)
        return np.full_like(columns, LONG_TERM) if self.force_long_term else columns

    def limits(self, ids: ArrayLike, residential: ArrayLike, duration_days: ArrayLike) -> NDArray[np.float32]:
        """Limits by receiver, period, and LAeq (0) or LAFmax (1). NaN means that there is no such limit."""
        is_residential = np.asarray(residential, dtype=bool)
        table = _TABLE[is_residential.astype(int), self.columns(duration_days)]
        limits = table.copy()
        for agreed in self._in_order():
            covered = is_residential == (agreed.use == "residential")
            if agreed.receiver_ids:
                covered &= np.isin(ids, agreed.receiver_ids)
            cells = np.ix_(np.flatnonzero(covered), np.array(agreed.periods, dtype=np.intp))
            limits[cells] = agreed.applied_to(table[cells], limits[cells])
        return limits

    def limit(self, period: Period, use: Use, duration_days: float, receiver_id: int | None = None) -> Limit:
        """One receiver's limits in one period, and where they come from.

        >>> Criteria().limit(PERIODS[1], "residential", 30).laeq_db
        75
        """
        laeq_db, lafmax_db = self.limits([receiver_id or -1], [use == "residential"], [duration_days])[0, period.index]
        source = f"{TABLE_1}, works of {COLUMNS[int(self.columns(duration_days))]}"
        for agreed in self._in_order():
            covered = not agreed.receiver_ids or receiver_id in agreed.receiver_ids
            if covered and agreed.use == use and period.index in agreed.periods:
                source = agreed.source
        return Limit(int(laeq_db), None if np.isnan(lafmax_db) else int(lafmax_db), source)

    def _in_order(self) -> list[AgreedLimit]:
        """The general first, so that a limit for named receivers, or for fewer periods, has the last word."""
        return sorted(self.agreed, key=lambda agreed: (bool(agreed.receiver_ids), -len(agreed.periods)))
