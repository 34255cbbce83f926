"""A project's latest prediction, and each activity's part of it. Nothing bulky is read until it is used."""

from dataclasses import dataclass
from datetime import date, datetime
from functools import cache, cached_property, partial
from typing import Any

import numpy as np
from django.urls import reverse

from assessments.memory import memory
from assessments.methods.contours import Band
from assessments.methods.counting import counted
from assessments.methods.wording import day
from assessments.projects.models import Project
from assessments.records.search import folded
from assessments.runs.models import Run
from construction.activities.models import Activity
from construction.methods.noise import complying_setback
from construction.methods.noise_criteria import COLUMNS, Limit, duration_column
from construction.methods.periods import Period
from construction.methods.prediction import frozen
from construction.methods.prediction.contours import contour_bands
from construction.methods.prediction.explanation import Explanation, explain
from construction.methods.prediction.frozen import Json
from construction.methods.prediction.inputs import Site, Work
from construction.methods.prediction.levels import place_of
from construction.methods.prediction.verdicts import Outcome, judge
from construction.predictions import stored
from construction.predictions.remembered import Remembered
from construction.predictions.rows import Row
from construction.predictions.snapshots import is_screened

_CONTOURS_KEPT_S = 24 * 3600


@dataclass(frozen=True, eq=False)
class Results:
    project: Project
    run: Run

    @cached_property
    def now(self) -> Remembered:
        return Remembered(self.project)

    @cached_property
    def entries(self) -> dict[int, Json]:
        return stored.entries(self.run)

    @cached_property
    def site(self) -> Site:
        """The receivers and limits as they were judged, without the screens."""
        return frozen.site_from(self.run.document("site"))

    @cached_property
    def durations(self) -> Any:
        return self.run.array("durations")

    @cached_property
    def respite_breaches(self) -> list[Json]:
        """The calendar's nights on which the respite rule is broken."""
        calendar = self.run.document("calendar") if self.run.summary["respite_breached"] else []
        return [night for night in calendar if night["respite_breaches"]]

    def position_of(self, receiver_id: int) -> int | None:
        found = np.flatnonzero(self.site.receivers.ids == receiver_id)
        return int(found[0]) if len(found) else None

    def of(self, activity: Activity) -> "Result | None":
        return Result(self, activity, self.entries[activity.pk]) if activity.pk in self.entries else None

    def all(self) -> list["Result"]:
        """Those of the project's current activities that the run covers, variants included."""
        return [result for activity in self.now.activities.values() if (result := self.of(activity))]

    @cached_property
    def programme_changed(self) -> bool:
        return self.now.programme_key != self.run.summary["programme_key"]

    @cached_property
    def stale_reason(self) -> str:
        """Why the programme's figures are out of date, or "". Variants have no bearing on them."""
        if self.programme_changed:
            return "The activities or their plant have changed since this was calculated."
        reasons = (result.stale_reason for result in self.all() if not result.activity.variant_of_id)
        return next((reason.replace("This activity", "An activity") for reason in reasons if reason), "")


@dataclass(frozen=True, eq=False)
class Result:
    """One activity's prediction."""

    results: Results
    activity: Activity
    entry: Json

    @property
    def summary(self) -> Json:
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
        return "bad" if (self.entry["vibration"] or {}).get("over") else self.tone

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

    @cached_property
    def stale_reason(self) -> str:
        if self.activity.pk not in self.results.now.keyed_works:
            return "This activity has been archived."
        then, now = self.entry["keys"], self.results.now.keys(self.activity.pk)
        if then["own"] != now["own"]:
            return "This activity or its plant has changed since this was calculated."
        if then["inputs"] != now["inputs"]:
            return "The receivers, the site or the limits have changed since this was calculated."
        if self.results.programme_changed:
            return "Other activities have changed since this was calculated, which can alter its limits."
        return ""

    @property
    def stale(self) -> bool:
        return bool(self.stale_reason)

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
        project, used = self.results.project, self.summary["worst_column"]
        if used is not None and project.start_date and project.end_date:
            whole_project = int(duration_column((project.end_date - project.start_date).days + 1))
            if whole_project > used:
                found.append(
                    f"The limit at the worst-affected receiver is for works of {COLUMNS[used]}, from the activities "
                    "entered so far. The project runs for longer, so more work nearby could lower it."
                )
        return found

    @property
    def needs_room(self) -> bool:
        """Whether a machine's setback overrides a typed distance, which no map can show to be possible."""
        receivers = self.results.site.receivers
        return any(
            (plant.setback_m > receivers.distance_m[~receivers.located | (place_of(plant, self.work) is None)]).any()
            for plant in self.work.plant
        )

    @cached_property
    def vibration(self) -> Json | None:
        if not self.entry["vibration"]:
            return None
        return stored.vibration(self.activity.project_id, {self.activity.pk: self.entry})[self.activity.pk]

    @cached_property
    def _work_json(self) -> Json:
        return stored.works(self.activity.project_id, {self.activity.pk: self.entry})[self.activity.pk]

    @cached_property
    def work(self) -> Work:
        """The activity as it was calculated."""
        return frozen.work_from(self._work_json)

    @cached_property
    def outcome(self) -> Outcome:
        pk, results = self.activity.pk, self.results
        levels = stored.levels(self.activity.project_id, {pk: self.entry})[pk]
        durations = results.run.array(f"durations-{pk}") if self.work.variant_of else results.durations
        return judge(results.site, self.work, levels, durations)

    @cached_property
    def _setback(self) -> Any:
        return cache(partial(complying_setback, self.work.plant))

    def rows_at(self, positions: Any) -> list[Row]:
        receivers, at = self.results.site.receivers, self.outcome.at
        return [Row.of(receivers, position, at[position], self.work, self._setback) for position in positions]

    def order(self, only_over: bool = False, search: str = "") -> Any:
        """Receivers' positions, worst first."""
        order = self.outcome.worst_first
        return matching(self.results.site, order[self.outcome.over[order]] if only_over else order, search)

    def rows(self, only_over: bool = False, limit: int | None = None) -> list[Row]:
        return self.rows_at(self.order(only_over)[:limit])

    def row(self, receiver_id: int) -> Row | None:
        position = self.results.position_of(receiver_id)
        return None if position is None else self.rows_at([position])[0]

    def limits_at(self, row: Row) -> list[tuple[Period, Limit]]:
        """Every period that the shifts touch while a receiver is occupied, with its limits there."""
        site, use = self.results.site, "residential" if row.residential else "commercial"
        occupancy: Any = site.receivers.occupancy[self.results.position_of(row.receiver_id)]
        return [
            (period, site.criteria.limit(period, use, row.duration_days, row.receiver_id))  # type: ignore[arg-type]
            for period in self.work.shifts.periods(occupancy)
        ]

    @cached_property
    def _whole_site(self) -> Site:
        return frozen.site_from(self.results.run.inputs()) if is_screened(self._work_json) else self.results.site

    def explain(self, receiver_id: int) -> Explanation | None:
        position = self.results.position_of(receiver_id)
        return None if position is None else explain(self._whole_site, self.work, position)

    def contours(self) -> list[Band]:
        """Worked out when first asked for, since few activities' contours are ever looked at."""
        key = f"noise-contours-{self.entry['keys']['levels']}"
        if (bands := memory.get(key)) is None:
            bands = [band.to_json() for band in contour_bands(self._whole_site, self.work)]
            memory.set(key, bands, _CONTOURS_KEPT_S)
        return [Band.from_json(band) for band in bands]


def matching(site: Site, positions: Any, search: str) -> Any:
    """Those of some receivers' positions whose labels hold the words, with or without macrons."""
    if not (words := _plain(search).strip()):
        return positions
    return positions[np.array([words in _plain(label) for label in site.receivers.labels[positions]], dtype=bool)]


def _plain(text: str) -> str:
    return folded(text.casefold())
