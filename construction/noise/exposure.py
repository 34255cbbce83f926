"""What the whole programme does to each receiver, and on each date."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import NDArray

from assessments.methods.counting import counted
from construction.methods.prediction.inputs import Work
from construction.methods.prediction.levels import Levels
from construction.methods.prediction.programme import NightCounter, half_days
from construction.methods.prediction.summary import worst_exposed_first
from construction.methods.prediction.verdicts import judge, limits_of
from construction.noise import stored
from construction.noise.results import NoiseResult, NoiseResults, matching
from construction.noise.rows import Row, margin_in_words, number, whole


@dataclass(frozen=True)
class Exposed:
    """One receiver over the whole programme, in whole decibels. None means no work, or an empty building."""

    receiver_id: int
    label: str
    x: float | None
    y: float | None
    day_db: int | None
    day_excess_db: int | None
    night_db: int | None
    night_excess_db: int | None
    days_over: int
    nights_over: int
    longest_run: int
    respite_breached_on: date | None
    only_together: bool

    @property
    def excess_db(self) -> int | None:
        return max((each for each in (self.day_excess_db, self.night_excess_db) if each is not None), default=None)

    @property
    def over(self) -> bool:
        return (self.excess_db or 0) > 0

    @property
    def margin(self) -> str:
        if self.excess_db is None:
            return "Not assessed" if self.day_db is None and self.night_db is None else "Not in use"
        return margin_in_words(self.excess_db)

    @property
    def verdict(self) -> str:
        return self.margin + (" at night" if self.excess_db == self.night_excess_db else " by day") * self.over

    @property
    def sentence(self) -> str:
        if self.excess_db is None:
            if self.verdict == "Not in use":
                return "This building is not in use during the works, so no noise limit applies."
            return "Construction noise is not assessed here, for want of plant or a distance."
        if not self.over:
            return "Average construction noise here stays within the limits throughout the programme."
        counts = [
            counted(count, noun) for count, noun in ((self.days_over, "day"), (self.nights_over, "night")) if count
        ]
        return f"Construction noise here is over the limit on {' and '.join(counts)}; at worst it is {self.verdict}."

    @property
    def tone(self) -> str:
        return "bad" if self.over else "good" if self.excess_db is not None else ""


class ExposureTable:
    def __init__(self, results: NoiseResults) -> None:
        self._site, self._at = results.site, results.run.array("exposure")

    def order(self, only_over: bool = False, search: str = "") -> NDArray[np.intp]:
        order = worst_exposed_first(self._at)
        over = (self._at["days_over"] > 0) | (self._at["nights_over"] > 0)
        return matching(self._site, order[over[order]] if only_over else order, search)

    def by_disturbed_nights(self) -> NDArray[np.intp]:
        """Those with any disturbed night: breaches of the respite rule first, and then the longest runs."""
        order = self.order()
        order = order[self._at["longest_run"][order] > 0]
        rank = self._at["longest_run"][order] + 100_000 * (self._at["respite_breached"][order] > 0)
        return order[(-rank).argsort(kind="stable")]

    def rows_at(self, positions: Iterable[int]) -> list[Exposed]:
        return [self._row(position) for position in positions]

    def _row(self, position: int) -> Exposed:
        receivers, at = self._site.receivers, self._at[position]
        return Exposed(
            receiver_id=int(receivers.ids[position]),
            label=receivers.labels[position],
            x=number(receivers.xy[position, 0]),
            y=number(receivers.xy[position, 1]),
            day_db=whole(at["day_db"]),
            day_excess_db=whole(at["day_excess_db"]),
            night_db=whole(at["night_db"]),
            night_excess_db=whole(at["night_excess_db"]),
            days_over=int(at["days_over"]),
            nights_over=int(at["nights_over"]),
            longest_run=int(at["longest_run"]),
            respite_breached_on=date.fromordinal(at["respite_breached"]) if at["respite_breached"] else None,
            only_together=bool(at["only_together"]),
        )


@dataclass(frozen=True)
class Entry:
    """A day, or the night that follows it, at one receiver or across the project."""

    date: date
    night: bool
    level_db: int | None
    """Across the project, at the loudest receiver."""
    over: int
    """How many receivers are over."""
    respite_breaches: int
    activities: list[int]
    excess_db: int | None = None
    nights_in_a_row: int = 0


def project_calendar(results: NoiseResults) -> list[Entry]:
    return [Entry(**row | {"date": date.fromisoformat(row["date"])}) for row in results.run.document("calendar")]


class AtReceiver:
    """Everything that one receiver hears."""

    def __init__(self, results: NoiseResults, position: int) -> None:
        self._results, self._site = results, results.site.only([position])
        self._position, project_id = position, results.project.pk
        works = stored.works(project_id, results.entries)
        entries = {pk: entry for pk, entry in results.entries.items() if not works[pk].variant_of}
        levels = stored.levels(project_id, entries)
        self._programme = [(works[pk], levels[pk].take([position])) for pk in entries]
        self._durations = results.durations[[position]]
        self._limits = limits_of(self._site, self._durations)
        (self.exposed,) = ExposureTable(results).rows_at([position])
        self.duration_days = int(self._durations[0])

    def by_activity(self) -> list[tuple[NoiseResult, Row]]:
        """The activities that are still current, worst first."""
        current = {pk: result for pk, each in self._results.activities.items() if (result := self._results.of(each))}
        rows = [
            (current[work.id], Row.of(self._site.receivers, 0, self._verdict(work, levels), work))
            for work, levels in self._programme
            if work.id in current
        ]
        return sorted(rows, key=lambda pair: (not pair[1].over, pair[1].excess_db is None, -(pair[1].excess_db or 0)))

    def _verdict(self, work: Work, levels: Levels) -> np.void:
        return judge(self._site, work, levels, self._durations, self._limits).at[0]

    def calendar(self) -> list[Entry]:
        nights, entries = NightCounter(1, self._site.criteria.respite), []
        for half in half_days(self._site, self._programme, self._limits):
            disturbed, breached = nights.count(half) if half.night else ((), ())
            excess_db = whole(half.heard.excess_db[0])
            entries.append(
                Entry(
                    date=half.date,
                    night=half.night,
                    level_db=whole(half.heard.level_db[0]),
                    over=int((excess_db or 0) > 0),
                    respite_breaches=len(breached),
                    activities=[self._programme[position][0].id or 0 for position in sorted(half.heard.activities)],
                    excess_db=excess_db,
                    nights_in_a_row=int(nights.in_a_row[0]) if len(disturbed) else 0,
                )
            )
        return entries
