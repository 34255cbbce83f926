"""Reading scenarios' stored results."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property, lru_cache
from typing import TypedDict, cast

import numpy as np
import shapely

from assessments.errors import InputError
from assessments.methods.contours import Band
from assessments.projects.models import Project
from assessments.records.models import Conflict
from assessments.runs import services as runs
from assessments.runs.encoding import digest
from assessments.runs.models import Run
from assessments.site.models import Barrier
from surfaces.methods import noise_map, nzs6806
from surfaces.methods.comparison import Comparison
from surfaces.methods.levels import Level, ScenarioLevels
from surfaces.methods.snapshot import BarrierRow, RoadRow, is_in_project
from surfaces.scenarios import scenes
from surfaces.scenarios.models import Measurement, Scenario
from surfaces.scenarios.runs import LEVELS_ONLY, ROAD_NOISE
from surfaces.scenarios.summary import Summary, governed_of

MOST_COMPARED = 8


class Site(TypedDict):
    """Without each one's `line`."""

    roads: list[RoadRow]
    barriers: list[BarrierRow]


@dataclass(frozen=True)
class Check:
    """A measurement beside its prediction."""

    measurement: Measurement
    predicted_db: float | None

    @property
    def difference_db(self) -> float | None:
        return None if self.predicted_db is None else self.predicted_db - self.measurement.free_field_db

    @property
    def agrees(self) -> bool | None:
        return None if self.predicted_db is None else nzs6806.agrees(self.predicted_db, self.measurement.free_field_db)

    @property
    def verdict(self) -> str:
        return {True: "Within 2 dB", False: "Not within 2 dB", None: "No prediction"}[self.agrees]


@dataclass(frozen=True)
class Calculated:
    """A scenario's latest complete run."""

    scenario: Scenario
    run: Run
    stale_reason: str

    @property
    def summary(self) -> Summary:
        summary = cast(Summary, self.run.summary)
        if self.scenario.ends_as_drawn and (short := summary.get("short_roads")):
            return summary | {
                "short_roads": None,
                "warnings": [w for w in summary["warnings"] if w != short["warning"]],
            }
        return summary

    @cached_property
    def site(self) -> Site:
        """The roads and barriers as they were calculated."""
        return self.run.document("site")

    @cached_property
    def judged(self) -> ScenarioLevels:
        return _judged(self.run, self.run.finished_at, self.scenario.pk, self.scenario.name, self.scenario.kind)

    @property
    def has_contours(self) -> bool:
        return self.run.options != LEVELS_ONLY

    @property
    def bands(self) -> list[Band]:
        return [Band.from_json(band) for band in self.run.document("bands")] if self.has_contours else []

    @property
    def category_lines(self) -> list[tuple[str, int, shapely.MultiLineString]]:
        """The name and level of each criterion in use, and where the level 1.5 m above the ground passes it."""
        kinds, names = governed_of(self.summary), {}
        for kind in kinds if self.has_contours else ():
            for category, limit_db in zip("AB", kind["criteria"], strict=True):
                names[limit_db] = (
                    f"{limit_db} dB line" if len(kinds) > 1 else f"Category {category} line, {limit_db} dB"
                )
        return [(names[limit], limit, noise_map.limit_line(self.grid, limit)) for limit in sorted(names)]

    @cached_property
    def grid(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        arrays = self.run.arrays("xs", "ys", "grid_db")
        return arrays["xs"], arrays["ys"], arrays["grid_db"]

    @cached_property
    def _by_floor(self) -> tuple[dict[int, int], np.ndarray, list[int]]:
        arrays = self.run.arrays("floor_db", "points")
        rows = {receiver: row for row, receiver in enumerate(self.judged.levels)}
        return rows, arrays["floor_db"], np.isfinite(arrays["points"][:, :, 0]).sum(axis=1).tolist()

    def floors_at(self, receiver: int) -> list[float | None]:
        """A receiver's level on each of its floors, from the ground up. Empty if it was not calculated."""
        rows, levels, floors = self._by_floor
        if (row := rows.get(receiver)) is None:
            return []
        return [level if math.isfinite(level) else None for level in levels[row, : floors[row]].tolist()]

    def loudest_first(self) -> list[Level]:
        """Assessed PPFs, and then every other receiver."""
        return sorted(self.judged.levels.values(), key=lambda level: (not level.assessed, -(level.level_db or 0)))

    def check(self, measurement: Measurement) -> Check:
        floors = self.floors_at(measurement.receiver_id)
        return Check(measurement, floors[measurement.floor - 1] if measurement.floor <= len(floors) else None)

    @cached_property
    def checks(self) -> list[Check]:
        return [self.check(taken) for taken in self.scenario.measurements.active().select_related("receiver")]


# A complete run never changes, and a long road's takes too long to read and compare again for every page.
@lru_cache(MOST_COMPARED)
def _judged(run: Run, finished_at: datetime | None, key: int, name: str, kind: str) -> ScenarioLevels:
    """`finished_at` tells a run from one with the same id in a database that has since been restored."""
    # Results of earlier releases judged every PPF alike.
    alike = {"road_type": run.summary["road_type"], "criteria": run.summary["criteria"]}
    levels = {row["id"]: Level(**alike | row) for row in run.document("levels")}
    roads: list[RoadRow] = run.document("site")["roads"]
    by_traffic = sorted(filter(is_in_project, roads), key=lambda road: road["aadt"])
    busiest = {road.get("road_type", alike["road_type"]): road["aadt"] for road in by_traffic}
    return ScenarioLevels(key, name, kind, levels, [road["geometry"] for road in roads], busiest)


_comparison = lru_cache(2)(Comparison)


def calculated(project: Project, scenarios: Iterable[Scenario]) -> dict[int, Calculated]:
    """The scenarios that have a result, by id."""
    scenarios = list(scenarios)
    latest = runs.latest_by_subject(ROAD_NOISE, scenarios)
    if not latest:
        return {}
    now, kinds = (
        scenes.fingerprints(project, scenarios),
        dict(Barrier.objects.active_in(project).values_list("pk", "kind")),
    )

    def stale_reason(scenario: Scenario, run: Run) -> str:
        # Whether a barrier is a wall or a bund cannot join the fingerprint without outdating every stored result.
        reclassed = any(kinds.get(pk) != kind for pk, kind in run.summary.get("barrier_kinds", ()))
        same = (run.fingerprint, run.method_version) == (digest(now[scenario.pk]), ROAD_NOISE.version)
        return "" if same and not reclassed else runs.INPUTS_CHANGED

    return {
        each.pk: Calculated(each, run, stale_reason(each, run)) for each in scenarios if (run := latest.get(each.pk))
    }


def result_of(scenario: Scenario) -> Calculated:
    if found := calculated(scenario.project, [scenario]).get(scenario.pk):
        return found
    raise Conflict(f"{scenario} has no result yet. Calculate it first.")


@dataclass(frozen=True)
class SideBySide:
    results: Sequence[Calculated]
    base: Calculated

    @cached_property
    def comparison(self) -> Comparison:
        return _comparison(tuple(result.judged for result in self.results), self.base.judged)

    @property
    def others(self) -> list[Calculated]:
        return [result for result in self.results if result is not self.base]

    @property
    def labels(self) -> list[dict[str, str]]:
        """Each distinct correction set."""
        labels = (result.summary["correction_set"] for result in self.results)
        return list({label["notice"]: label for label in labels}.values())

    @property
    def uncertainty_db(self) -> float:
        return max(result.summary["uncertainty_db"] for result in self.results)

    @property
    def cautions(self) -> list[str]:
        """What makes the comparison itself unsound."""
        said = [
            f"{r.scenario} is out of date: its inputs have changed since it was calculated."
            for r in self.results
            if r.stale_reason
        ]
        if len(self.labels) > 1:
            said.append("These scenarios use different surface corrections, so part of each change comes from that.")
        criteria = ((ppf.id, *ppf.criteria) for result in self.results for ppf in result.judged.ppfs)
        if len(set(criteria)) > len(self.comparison.ppfs):
            said.append("These scenarios are judged by different criteria, so their categories are not like for like.")
        return said

    @property
    def warnings(self) -> list[str]:
        """Each warning once, naming its scenarios unless it holds for all."""
        holders: dict[str, list[str]] = {}
        for result in self.results:
            for warning in result.summary["warnings"]:
                holders.setdefault(warning, []).append(result.scenario.name)
        return [
            said if len(names) >= len(self.results) else f"{said} ({'; '.join(names)})"
            for said, names in holders.items()
        ]

    def change_bands(self, result: Calculated) -> list[Band]:
        return (
            noise_map.change_bands(self.base.grid, result.grid)
            if self.base.has_contours and result.has_contours
            else []
        )


def reference_for(scenario: Scenario) -> Scenario | None:
    """What a scenario's change is measured from: do-minimum for an option, do-nothing for that, and so on."""
    kinds = Scenario.Kind.values
    earlier = Scenario.objects.active_in(scenario.project).filter(kind__in=kinds[: kinds.index(scenario.kind)])
    return max(earlier, key=lambda s: (kinds.index(s.kind), s.pk == scenario.copied_from_id, -s.pk), default=None)


def side_by_side(project: Project, scenarios: Sequence[Scenario], base: Scenario | None = None) -> SideBySide:
    """Changes are from `base`, or else from do-nothing, do-minimum or the first, whichever is there."""
    kinds = Scenario.Kind.values
    wanted = sorted({*scenarios, *([base] if base else [])}, key=lambda s: (kinds.index(s.kind), s.pk))
    if not 1 <= len(wanted) <= MOST_COMPARED:
        raise InputError({"scenarios": f"Choose between 1 and {MOST_COMPARED} scenarios."})
    found = calculated(project, wanted)
    if missing := [scenario.name for scenario in wanted if scenario.pk not in found]:
        raise InputError({"scenarios": f"Calculate these first: {'; '.join(missing)}."})
    usual = (s for kind in (Scenario.Kind.DO_NOTHING, Scenario.Kind.DO_MINIMUM) for s in wanted if s.kind == kind)
    return SideBySide([found[scenario.pk] for scenario in wanted], found[(base or next(usual, wanted[0])).pk])
