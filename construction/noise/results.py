"""The noise in a prediction run, and each activity's part of it. Nothing bulky is read until it is used."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date, datetime
from functools import cache, cached_property, partial
from typing import NamedTuple

import numpy as np
from django.urls import reverse
from numpy.typing import NDArray

from assessments.memory import memory
from assessments.methods.contours import Band
from assessments.methods.counting import counted
from assessments.methods.wording import day
from assessments.projects.models import Project
from assessments.records.search import folded
from assessments.runs.models import Run
from construction.activities.models import Activity
from construction.methods.noise_criteria import Limit, Use
from construction.methods.periods import Period
from construction.methods.prediction.contours import bands_together, contour_bands
from construction.methods.prediction.crews import roster_of
from construction.methods.prediction.detailed.warnings import needs_a_specialist
from construction.methods.prediction.explanation import Explanation, explain
from construction.methods.prediction.inputs import Site, Work
from construction.methods.prediction.levels import on_the_day, place_of, setback_of
from construction.methods.prediction.programme import CalendarRow
from construction.methods.prediction.summary import Summary
from construction.methods.prediction.verdicts import Verdicts, judge
from construction.methods.snapshot import Snapshot
from construction.noise import stored
from construction.noise.crews import CrewLevels, crew_levels
from construction.noise.inputs import activities_with_plant
from construction.noise.rows import Row, Setback, whole

_CONTOURS_KEPT_S = 24 * 3600


class InPeriod(NamedTuple):
    period: Period
    limit: Limit
    level_db: int | None
    lafmax_db: int | None


@dataclass(frozen=True, eq=False)
class NoiseResults:
    project: Project
    run: Run

    @cached_property
    def activities(self) -> dict[int, Activity]:
        """As they now stand, variants included."""
        return activities_with_plant(self.project)

    @cached_property
    def entries(self) -> dict[int, stored.Entry]:
        return stored.entries(self.run)

    @cached_property
    def site(self) -> Site:
        """The receivers and limits as they were judged, without the screens."""
        return Snapshot.load(self.run.document("site")).site

    @cached_property
    def durations(self) -> NDArray[np.int32]:
        return self.run.array("durations")

    @cached_property
    def respite_breaches(self) -> list[CalendarRow]:
        """The calendar's nights on which the respite rule is broken."""
        calendar = self.run.document("calendar") if self.run.summary["respite_breached"] else []
        return [night for night in calendar if night["respite_breaches"]]

    def position_of(self, receiver_id: int) -> int | None:
        found = np.flatnonzero(self.site.receivers.ids == receiver_id)
        return int(found[0]) if len(found) else None

    def of(self, activity: Activity) -> "NoiseResult | None":
        return NoiseResult(self, activity, self.entries[activity.pk]) if activity.pk in self.entries else None

    @cached_property
    def snapshot(self) -> Snapshot:
        return Snapshot.load(self.run.inputs(), stored.paths(self.project.pk))

    def under_way(self, day: date, night: bool) -> list[Work]:
        """The activities on a day, or on the night that starts on it, each where it then is."""
        rows = (row for row in self.run.document("calendar") if (row["date"], row["night"]) == (str(day), night))
        return [on_the_day(self.snapshot.planned[pk].work, day) for row in rows for pk in row["activities"]]

    def contours(self, day: date, night: bool) -> list[Band]:
        """Of all that is under way then, each at its loudest."""
        return _kept_contours(
            f"{self.run.pk}-{self.run.fingerprint}-{day}-{night}",
            lambda: bands_together([(self.snapshot.site_for(work.id), work) for work in self.under_way(day, night)]),
        )


@dataclass(frozen=True, eq=False)
class NoiseResult:
    """One activity's noise."""

    results: NoiseResults
    activity: Activity
    entry: stored.Entry

    @property
    def summary(self) -> Summary:
        return self.entry["summary"]

    @property
    def sentence(self) -> str:
        return self.summary["sentence"]

    @property
    def over(self) -> int:
        return self.summary["over"]

    @property
    def tone(self) -> str:
        if self.over:
            return "bad"
        return "warn" if self.summary["incomplete"] or self.entry["only_together"] else "good"

    @property
    def overall_tone(self) -> str:
        """For noise and vibration together."""
        return "bad" if (shaking := self.entry["vibration"]) and shaking["over"] else self.tone

    @property
    def headline(self) -> str:
        if self.over:
            return f"{self.over:,} over"
        if self.summary["incomplete"]:
            return "Not fully assessed"
        return "Over only with other work" if self.entry["only_together"] else "None over"

    @property
    def fingerprint(self) -> str:
        return self.entry["fingerprint"]

    @property
    def calculated_at(self) -> datetime | None:
        return self.results.run.finished_at

    @property
    def url(self) -> str:
        return reverse("predictions:activity", args=[self.activity.project_id, self.activity.pk])

    @property
    def warnings(self) -> list[str]:
        found = list(self.summary["warnings"])
        if together := self.entry["only_together"]:
            receivers = counted(together, "receiver goes", "receivers go")
            found.insert(0, f"{receivers} over a limit only when this work is added to others under way with it.")
        if nights := [night for night in self.results.respite_breaches if self.activity.pk in night["activities"]]:
            first = day(date.fromisoformat(nights[0]["date"]))
            when = first if len(nights) == 1 else f"{len(nights)} nights, from {first}"
            found.insert(0, f"The project's respite rule is broken while this work is under way, on {when}.")
        if self.needs_room:
            found.append(
                "A machine is kept farther back than a receiver's typed distance, so this holds only if the site has "
                "room for that."
            )
        project, criteria, used = self.results.project, self.results.site.criteria, self.summary["worst_column"]
        if used is not None and project.start_date and project.end_date:
            whole_project = int(criteria.columns((project.end_date - project.start_date).days + 1))
            if whole_project > used:
                found.append(
                    f"The limit at the worst-affected receiver is for works of {criteria.column_names[used]}, from "
                    "the activities entered so far. The project runs for longer, so more work nearby could lower it."
                )
        return found

    @property
    def needs_specialist(self) -> str:
        """Why it cannot be issued without a named acoustics specialist, or ""."""
        receivers = self.summary.get("only_by_model")
        return needs_a_specialist(receivers) if receivers else ""

    @property
    def needs_room(self) -> bool:
        """Whether a machine's setback overrides a typed distance, which no map can show to be possible."""
        receivers = self.results.site.receivers
        return any(
            (plant.setback_m > receivers.distance_m[~receivers.located | (place_of(plant, self.work) is None)]).any()
            for plant in self.work.plant
        )

    @cached_property
    def work(self) -> Work:
        """The activity as it was calculated."""
        return stored.works(self.activity.project_id, {self.activity.pk: self.entry})[self.activity.pk]

    @cached_property
    def outcome(self) -> Verdicts:
        pk, results = self.activity.pk, self.results
        levels = stored.levels(self.activity.project_id, {pk: self.entry})[pk]
        durations = results.run.array(f"durations-{pk}") if self.work.variant_of else results.durations
        return judge(results.site, self.work, levels, durations)

    @cached_property
    def crews(self) -> list[CrewLevels]:
        return crew_levels(self.work, self.outcome.levels)

    @cached_property
    def _setback(self) -> Setback:
        return cache(partial(setback_of, self.work))

    def rows_at(self, positions: Iterable[int], with_setbacks: bool = True) -> list[Row]:
        setback = self._setback if with_setbacks else None
        receivers, at = self.results.site.receivers, self.outcome.at
        return [Row.of(receivers, position, at[position], self.work, setback) for position in positions]

    def order(self, only_over: bool = False, search: str = "") -> NDArray[np.intp]:
        """Receivers' positions, worst first."""
        order = self.outcome.worst_first
        return matching(self.results.site, order[self.outcome.over[order]] if only_over else order, search)

    def rows(self, only_over: bool = False, limit: int | None = None) -> list[Row]:
        return self.rows_at(self.order(only_over)[:limit])

    def row(self, receiver_id: int) -> Row | None:
        position = self.results.position_of(receiver_id)
        return None if position is None else self.rows_at([position])[0]

    def limits_at(self, row: Row) -> list[InPeriod]:
        """Every period that is worked while a receiver is occupied, with its limits and the loudest levels in it."""
        site, position = self.results.site, self.results.position_of(row.receiver_id) or 0
        turns: dict[Period, tuple[int, ...]] = {}
        for phase in roster_of(self.work).phases:
            for period in phase.shifts.periods(site.receivers.occupancy[position], site.criteria.timetable):
                turns[period] = turns.get(period, ()) + phase.turns
        use: Use = "residential" if row.residential else "commercial"
        levels = self.outcome.levels.take([position])
        return [
            InPeriod(
                period,
                site.criteria.limit(period, use, row.duration_days, row.receiver_id),
                *(whole(levels.during(turns[period])[name][0]) for name in ("laeq_db", "lafmax_db")),
            )
            for period in sorted(turns, key=lambda period: period.index)
        ]

    @cached_property
    def _whole_site(self) -> Site:
        return self.results.snapshot.site_for(self.activity.pk) if self.work.is_screened else self.results.site

    def explain(self, receiver_id: int) -> Explanation | None:
        position = self.results.position_of(receiver_id)
        if position is None:
            return None
        return explain(self._whole_site, self.work, position, int(self.outcome.turn[position]))

    def contours(self) -> list[Band]:
        """Worked out when first asked for, since few activities' contours are ever looked at."""
        return _kept_contours(self.entry["keys"]["levels"], lambda: contour_bands(self._whole_site, self.work))


def _kept_contours(name: str, work_out: Callable[[], list[Band]]) -> list[Band]:
    if (bands := memory.get(key := f"noise-contours-{name}")) is None:
        bands = [band.to_json() for band in work_out()]
        memory.set(key, bands, _CONTOURS_KEPT_S)
    return [Band.from_json(band) for band in bands]


def matching(site: Site, positions: NDArray[np.intp], search: str) -> NDArray[np.intp]:
    """Those of some receivers' positions whose labels hold the words, with or without macrons."""
    if not (words := _plain(search).strip()):
        return positions
    return positions[np.array([words in _plain(label) for label in site.receivers.labels[positions]], dtype=bool)]


def _plain(text: str) -> str:
    return folded(text.casefold())
