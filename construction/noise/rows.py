"""One receiver's result from one activity, in plain values."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np

from assessments.methods.decibels import whole_db
from construction.methods.noise import RANGE_M
from construction.methods.periods import Period
from construction.methods.prediction.inputs import Receivers, Work

Setback = Callable[[int, int | None], int | None]
"""The distance at which an activity meets an LAeq and an LAFmax limit."""


def number(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None


def whole(value: float) -> int | None:
    return whole_db(float(value)) if math.isfinite(value) else None


def setback_in_words(setback_m: int | None) -> str:
    """The guide's method does not hold beyond 200 m, so no longer distance is quoted."""
    return f"{setback_m} m" if setback_m and setback_m <= RANGE_M else f"over {RANGE_M:.0f} m"


def margin_in_words(excess_db: int) -> str:
    if excess_db == 0:
        return "At the limit"
    return f"{abs(excess_db)} dB {'over' if excess_db > 0 else 'under'}"


@dataclass(frozen=True)
class Row:
    """Levels are whole decibels but for `laeq_db`. None means no result, or no limit."""

    receiver_id: int
    label: str
    x: float | None
    y: float | None
    residential: bool
    distance_m: float | None
    laeq_db: float | None
    level_db: int | None
    unscreened_db: int | None
    limit_db: int | None
    period: Period | None
    duration_days: int
    lafmax_db: int | None
    lafmax_limit_db: int | None
    lafmax_complete: bool
    """Whether every machine has a maximum level. If not, `lafmax_db` is only the least that it can be."""
    lafmax_is_estimate: bool
    dominant: str
    floor: int
    setback_m: int | None
    guide_db: int | None = None
    """Beside a level by the detailed method, within the range of the guide's."""

    @property
    def excess_db(self) -> int | None:
        return None if self.level_db is None or self.limit_db is None else self.level_db - self.limit_db

    @property
    def lafmax_excess_db(self) -> int | None:
        return None if self.lafmax_db is None or self.lafmax_limit_db is None else self.lafmax_db - self.lafmax_limit_db

    @property
    def over(self) -> bool:
        return (self.excess_db or 0) > 0 or (self.lafmax_excess_db or 0) > 0

    @property
    def verdict(self) -> str:
        if self.excess_db is None:
            return "Not in use" if self.limit_db is None else "Not assessed"
        if self.excess_db <= 0 and self.over:
            return f"LAFmax {self.lafmax_excess_db} dB over"
        return margin_in_words(self.excess_db)

    @property
    def lafmax_verdict(self) -> str:
        if self.lafmax_limit_db is None:
            return "No limit"
        excess_db = self.lafmax_excess_db
        if excess_db is None or (excess_db <= 0 and not self.lafmax_complete):
            return "Not assessed"
        return margin_in_words(excess_db) if self.lafmax_complete else f"At least {excess_db} dB over"

    @property
    def lafmax_shown_db(self) -> int | None:
        """The maximum, unless it is a partial one that could be read as a pass."""
        return self.lafmax_db if self.lafmax_complete or (self.lafmax_excess_db or 0) > 0 else None

    @property
    def lafmax_in_words(self) -> str:
        if self.lafmax_shown_db is None or self.lafmax_limit_db is None:
            return self.lafmax_verdict
        level = f"an estimated {self.lafmax_db}" if self.lafmax_is_estimate else self.lafmax_db
        return f"{level} dB{'' if self.lafmax_complete else ' or more'} against {self.lafmax_limit_db} dB"

    @property
    def lafmax_in_brief(self) -> str:
        if self.lafmax_shown_db is None or self.lafmax_limit_db is None:
            return self.lafmax_verdict
        return f"{'' if self.lafmax_complete else '≥ '}{self.lafmax_db} / {self.lafmax_limit_db}"

    @property
    def setback(self) -> str:
        """Empty if there is no level or no limit."""
        return "" if self.excess_db is None else setback_in_words(self.setback_m)

    @property
    def tone(self) -> str:
        if self.over:
            return "bad"
        return "good" if self.excess_db is not None else "" if self.limit_db is None else "warn"

    @classmethod
    def of(cls, receivers: Receivers, position: int, at: np.void, work: Work, setback: Setback | None = None) -> Self:
        """From a `VERDICTS` record."""
        level_db, limit_db, lafmax_limit_db = whole(at["laeq_db"]), whole(at["limit_db"]), whole(at["lafmax_limit_db"])
        return cls(
            receiver_id=int(receivers.ids[position]),
            label=receivers.labels[position],
            x=number(receivers.xy[position, 0]),
            y=number(receivers.xy[position, 1]),
            residential=bool(receivers.residential[position]),
            distance_m=number(at["distance_m"]),
            laeq_db=number(at["laeq_db"]),
            level_db=level_db,
            unscreened_db=whole(at["unscreened_db"]),
            limit_db=limit_db,
            period=at["period"],
            duration_days=int(at["duration_days"]),
            lafmax_db=whole(at["lafmax_db"]),
            lafmax_limit_db=lafmax_limit_db,
            lafmax_complete=work.has_every_maximum,
            lafmax_is_estimate=work.maximum_is_estimated,
            dominant="" if level_db is None else work.plant[at["dominant"]].name,
            floor=int(at["floor"]),
            setback_m=setback(limit_db, lafmax_limit_db) if setback and limit_db is not None and work.plant else None,
            guide_db=whole(at["unscreened_db"]) if work.is_detailed and at["distance_m"] <= RANGE_M else None,
        )
