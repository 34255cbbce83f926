"""The whole programme through time: activities that overlap add together, day by day and night by night."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from datetime import date, datetime
from functools import cached_property, lru_cache, reduce
from itertools import groupby, pairwise
from operator import itemgetter, or_
from typing import Any, TypedDict
from weakref import WeakSet

import numpy as np
from numpy.typing import NDArray

from assessments.methods.decibels import whole_db_array
from construction.methods.noise_criteria import Respite
from construction.methods.periods import working_date
from construction.methods.prediction.crews import roster_of
from construction.methods.prediction.inputs import Site
from construction.methods.prediction.levels import concerned
from construction.methods.prediction.verdicts import Predicted
from construction.methods.schedule_trigger import ExemptionTally
from construction.methods.shifts import Span, split_by_period

Source = tuple[int, int, tuple[int, ...]]
"""An activity's position in the programme, its shift's number if it moves (else 0), and the turns that may be taken."""
Floats = NDArray[np.float32]

EXPOSURE = np.dtype(
    [
        *((f"{half}_{name}", "f4") for half in ("day", "night") for name in ("db", "excess_db")),  # The worst of each
        ("days_over", "i4"),
        ("nights_over", "i4"),
        ("longest_run", "i4"),  # Disturbed nights in a row
        ("respite_breached", "i4"),  # The ordinal of the first night that breaks the respite rule, or 0
        ("only_together", "?"),  # At some time it is over, though no activity then under way is over alone
    ]
)
# An activity with less of the energy than this adds under half a decibel to the total.
_LEAST_SHARE = 0.1


@dataclass(frozen=True, eq=False)
class Heard:
    """The receivers' whole-decibel levels and excesses over some time. An excess is NaN while a building is empty."""

    level_db: Floats
    excess_db: Floats
    activities: frozenset[int]
    only_together: tuple[tuple[int, NDArray[np.intp]], ...]
    """Each activity, with the receivers that it helps to put over a limit that none under way exceeds alone."""

    @cached_property
    def over(self) -> NDArray[np.bool_]:
        return self.excess_db > 0

    @cached_property
    def over_count(self) -> int:
        return int(np.count_nonzero(self.over))

    @cached_property
    def loudest_db(self) -> int | None:
        loudest_db = np.fmax.reduce(self.level_db, initial=np.nan)
        return None if np.isnan(loudest_db) else int(loudest_db)

    def __or__(self, other: "Heard") -> "Heard":
        return Heard(
            np.fmax(self.level_db, other.level_db),
            np.fmax(self.excess_db, other.excess_db),
            self.activities | other.activities,
            self.only_together + other.only_together,
        )


@dataclass(frozen=True)
class HalfDay:
    """A day (06:30 to 20:00), or the night that follows it."""

    date: date
    night: bool
    heard: Heard


def _overlaps(programme: Sequence[Predicted]) -> Iterator[tuple[Span, frozenset[Source]]]:
    """Each stretch of time in which the same shifts are under way."""
    starting, ending = defaultdict[datetime, set[Source]](set), defaultdict[datetime, set[Source]](set)
    for position, (work, levels) in enumerate(programme):
        moves = levels.stretches_db.shape[1] > 0
        for phase in roster_of(work).phases if work.plant else ():
            for number, (start, end) in enumerate(phase.shifts.spans()):
                source = (position, number if moves else 0, phase.turns)
                starting[start].add(source)
                ending[end].add(source)
    under_way: frozenset[Source] = frozenset()
    for start, end in pairwise(sorted(starting.keys() | ending.keys())):
        under_way = under_way - ending[start] | starting[start]
        if under_way:
            yield (start, end), under_way


Situation = tuple[frozenset[Source], int, tuple[bool, ...]]
"""The shifts under way, the period, and which patterns of use are occupied."""


class _Listener:
    """Works out what is heard. Weeks repeat, so it remembers its recent answers."""

    def __init__(self, site: Site, programme: Sequence[Predicted], limits: Floats) -> None:
        self._programme, self._patterns = programme, site.receivers.occupancies[1]
        self._limits_db = np.ascontiguousarray(limits[..., 0].T)
        self._shifts = [len(work.shifts.dates()) if levels.stretches_db.size else 1 for work, levels in programme]
        self._alone, self._added = lru_cache(512)(self._work_out_alone), lru_cache(64)(self._add)
        self._in, self.worst_of = lru_cache(128)(self._hear), lru_cache(64)(self._combine)

    def close(self) -> None:
        """The caches refer back to this object, so they would otherwise wait for the garbage collector."""
        vars(self).clear()

    def _work_out_alone(self, source: Source) -> tuple[Floats, Floats]:
        """Energy, and whole decibels."""
        position, shift, turns = source
        level_db = np.ascontiguousarray(self._programme[position][1].in_shift(shift, self._shifts[position], turns))
        energy = np.exp(np.fmax(level_db, -300) * np.float32(np.log(10) / 10))
        return energy, whole_db_array(level_db).astype(np.float32)

    def _add(self, sources: frozenset[Source]) -> tuple[Floats, Floats, Floats]:
        """The total in whole decibels, the loudest activity alone, and the total energy."""
        energies, alone_db = zip(*map(self._alone, sorted(sources)), strict=True)
        total, loudest_db = reduce(np.add, energies), reduce(np.fmax, alone_db)
        total_db = np.floor(10 * np.log10(total) + 0.5) if len(sources) > 1 else loudest_db
        return np.maximum(total_db, loudest_db), loudest_db, total

    def _hear(self, situation: Situation) -> Heard:
        sources, period, occupied = situation
        (level_db, loudest_db, total), limit_db = self._added(sources), self._limits_db[period]
        if not all(occupied):
            limit_db = np.where(np.array(occupied)[self._patterns], limit_db, np.nan)
        together = np.flatnonzero((level_db > limit_db) & (loudest_db <= limit_db))
        least, helping = total[together] * _LEAST_SHARE, sources if len(together) else ()
        helped = tuple((source[0], together[self._alone(source)[0][together] >= least]) for source in helping)
        return Heard(level_db, level_db - limit_db, frozenset(position for position, *_ in sources), helped)

    def _combine(self, situations: frozenset[Situation]) -> Heard:
        return reduce(or_, map(self._in, situations))


def half_days(site: Site, programme: Sequence[Predicted], limits: Floats) -> Iterator[HalfDay]:
    """The worst of every day and night with work in it, in order."""
    occupancies, _ = site.receivers.occupancies
    pieces = (
        (
            (working_date(piece[0]), period.is_night),
            (sources, period.index, tuple(o.overlaps(piece) for o in occupancies)),
        )
        for span, sources in _overlaps(programme)
        for period, piece in split_by_period(span, site.criteria.region, site.criteria.timetable)
    )
    with closing(_Listener(site, programme, limits)) as listener:
        for (day, night), within in groupby(pieces, itemgetter(0)):
            yield HalfDay(day, night, listener.worst_of(frozenset(map(itemgetter(1), within))))


class NightCounter:
    """Counts each receiver's disturbed nights, given in order of date."""

    def __init__(self, receivers: int, respite: Respite | None) -> None:
        self._respite = respite
        self._last = np.zeros(receivers, dtype=np.int32)
        self._since_respite = np.zeros(receivers, dtype=np.int32)
        self.in_a_row = np.zeros(receivers, dtype=np.int32)

    def count(self, night: HalfDay) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """The receivers that this night disturbs, and those for which it breaks the respite rule."""
        heard, rule = night.heard, self._respite
        if rule and rule.above_db is not None:
            disturbed = (heard.level_db > rule.above_db) & ~np.isnan(heard.excess_db)
        else:
            disturbed = heard.over
        # Arithmetic on every receiver is quicker than picking out the disturbed.
        since = night.date.toordinal() - self._last
        self._last += since * disturbed
        self.in_a_row = self.in_a_row * ~(disturbed & (since > 1)) + disturbed
        if rule is None:
            return np.flatnonzero(disturbed), np.empty(0, np.intp)
        self._since_respite = self._since_respite * ~(disturbed & (since > rule.nights_off)) + disturbed
        return np.flatnonzero(disturbed), np.flatnonzero(disturbed & (self._since_respite > rule.most_nights))


class CalendarRow(TypedDict):
    date: str
    night: bool
    level_db: int | None
    over: int
    respite_breaches: int
    activities: list[int | None]


@dataclass
class Exposure:
    """What the programme as a whole does."""

    at: NDArray[Any]
    """An `EXPOSURE` record for each receiver."""
    calendar: list[CalendarRow] = field(default_factory=list)
    """A row for each day and night with work in it."""
    only_together: dict[int, int] = field(default_factory=dict)
    """By activity's position: how many receivers it helps to put over a limit that none exceeds alone."""
    beyond_exemption: dict[int, int] = field(default_factory=dict)
    """By activity's position: how many of its receivers are over by more, or more often, than needs no schedule."""


def expose(site: Site, programme: Sequence[Predicted], limits: Floats) -> Exposure:
    """Follow the programme from its first shift to its last."""
    count = len(site.receivers)
    columns: dict[str, Any] = {name: np.zeros(count, EXPOSURE[name]) for name in EXPOSURE.names or ()}
    for name in ("day_db", "day_excess_db", "night_db", "night_excess_db"):
        columns[name][:] = np.nan
    together = np.zeros((len(programme), count), dtype=bool)
    nights, calendar, seen = NightCounter(count, site.criteria.respite), [], WeakSet[Heard]()
    exemption = site.criteria.limit_set.exemption if site.criteria.limit_set else None
    tally, beyond = ExemptionTally(exemption) if exemption else None, np.zeros_like(together)
    for half in half_days(site, programme, limits):
        name, heard, breaches = "night" if half.night else "day", half.heard, 0
        columns[f"{name}s_over"] += heard.over
        if tally:
            broken = tally.beyond(half.date, half.night, heard.excess_db)
            for position in heard.activities:
                beyond[position] |= broken & concerned(programme[position][1])
        if heard not in seen:
            seen.add(heard)
            np.fmax(columns[f"{name}_db"], heard.level_db, out=columns[f"{name}_db"])
            np.fmax(columns[f"{name}_excess_db"], heard.excess_db, out=columns[f"{name}_excess_db"])
            for position, receivers in heard.only_together:
                together[position][receivers] = True
        if half.night:
            _, breached = nights.count(half)
            np.maximum(columns["longest_run"], nights.in_a_row, out=columns["longest_run"])
            columns["respite_breached"][breached[columns["respite_breached"][breached] == 0]] = half.date.toordinal()
            breaches = len(breached)
        calendar.append(_calendar_row(half, breaches, programme))
    columns["only_together"] = together.any(axis=0)
    at = np.empty(count, dtype=EXPOSURE)
    for name, column in columns.items():
        at[name] = column
    return Exposure(at, calendar, *(dict(enumerate(each.sum(axis=1).tolist())) for each in (together, beyond)))


def _calendar_row(half: HalfDay, breaches: int, programme: Sequence[Predicted]) -> CalendarRow:
    return {
        "date": half.date.isoformat(),
        "night": half.night,
        "level_db": half.heard.loudest_db,
        "over": half.heard.over_count,
        "respite_breaches": breaches,
        "activities": [programme[position][0].id for position in sorted(half.heard.activities)],
    }
