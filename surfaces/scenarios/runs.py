"""Calculating a scenario: its receivers and its contour grid, in parts that run side by side."""

import math
from typing import NotRequired, cast

import numpy as np

from assessments.methods import contours
from assessments.runs.kinds import Inputs, Progress, Result, RunKind, register
from surfaces.methods import assessment, noise_map, short_roads
from surfaces.methods.crtn import METHOD_VERSION
from surfaces.methods.governing import governing_kinds
from surfaces.methods.levels import Level
from surfaces.methods.snapshot import Floats, Snapshot
from surfaces.scenarios import scenes
from surfaces.scenarios.models import Scenario
from surfaces.scenarios.summary import summarise

RECEIVERS_A_PART = 2_500
GRID_PARTS = 2
LEVELS_ONLY = {"contours": False}
"""The options of a run that someone is waiting for."""


class Work(Snapshot):
    contours: NotRequired[bool]
    first: NotRequired[int]
    grid_part: NotRequired[int]


def snapshot(scenario: Scenario, contours: bool = True) -> Inputs:
    return {**scenes.snapshot(scenario), "contours": contours}


def fingerprint(scenario: Scenario, contours: bool = True) -> list[object]:
    return scenes.fingerprints(scenario.project, [scenario])[scenario.pk]


def split(inputs: Inputs) -> list[Inputs]:
    starts = range(0, max(1, len(inputs["receivers"])), RECEIVERS_A_PART)
    grid_parts = range(GRID_PARTS if inputs.get("contours", True) else 0)
    return [*({"first": first} for first in starts), *({"grid_part": part} for part in grid_parts)]


def compute(inputs: Inputs, progress: Progress) -> Result:
    progress(0, "Preparing the site")
    work = cast(Work, inputs)
    prepared = assessment.prepared_scene(work)
    if "grid_part" in work:
        points = np.array_split(noise_map.layout(work).points, GRID_PARTS)[work["grid_part"]]
        levels = prepared.levels(points, lambda done, total: progress(done / total, "Drawing contours"), threads=1)
        return Result(arrays={"grid_db": levels.laeq_24h_db, "grid_flags": levels.flags})
    receivers = work["receivers"][work["first"] : work["first"] + RECEIVERS_A_PART]
    threads = 1 if work.get("contours", True) else None  # With no other parts beside it, it can use every core.
    found = assessment.exposure(
        work, receivers, prepared, lambda done, total: progress(done / total, "Predicting each façade"), threads
    )
    points, levels_db = found.worst(found.points), found.worst(found.level_db)
    beside = {
        "distance_m": assessment.kerb_distances_m(work, receivers),
        "level_2014_db": assessment.levels_2014_db(work, prepared, points, levels_db),
        "missing": short_roads.missing_shares(work, points, levels_db),
    }
    return Result({"warnings": list(prepared.warnings)}, vars(found) | beside)


def combine(inputs: Inputs, parts: list[Result]) -> Result:
    def joined(name: str) -> np.ndarray:
        return np.concatenate([part.arrays[name] for part in parts if name in part.arrays])

    work = cast(Work, inputs)
    found = assessment.Exposure(joined("level_db"), joined("points"), joined("flags"))
    levels = _levels(work, found, joined("distance_m"), joined("level_2014_db"))
    arrays: dict[str, np.ndarray] = {"floor_db": found.level_db, "points": found.points}
    site = {
        name: [{key: value for key, value in row.items() if key != "line"} for row in inputs[name]]
        for name in ("roads", "barriers")
    }
    documents: dict[str, object] = {"levels": [level._asdict() for level in levels], "site": site}
    warnings = []
    if work.get("contours", True):
        plan = noise_map.layout(work)
        grid = noise_map.level_grid(plan, joined("grid_db"), joined("grid_flags"))
        if (asked_m := work["contour_spacing_m"]) and plan.spacing_m > asked_m:
            warnings.append(
                f"The contour grid's spacing is {plan.spacing_m:g} m, because {asked_m} m would need too many points "
                "for a road this long. No receiver's level depends on it."
            )
        arrays |= {"grid_db": grid, "xs": plan.xs, "ys": plan.ys}
        documents["bands"] = [b.to_json() for b in contours.bands(plan.xs, plan.ys, grid, noise_map.LEVEL_EDGES_DB)]
    summary = summarise(work, levels, joined("missing"), [*warnings, *parts[0].summary["warnings"]])
    return Result(dict(summary), arrays, documents)


def _levels(work: Work, found: assessment.Exposure, distances_m: Floats, older_db: Floats) -> list[Level]:
    receivers, kinds = work["receivers"], governing_kinds(work, work["receivers"])
    levels_db, points = found.worst(found.level_db).tolist(), found.worst(found.points).tolist()
    flags, floors = found.worst(found.flags).tolist(), found.worst_floor.tolist()
    return [
        Level(
            id=receiver["id"],
            label=receiver["label"],
            is_ppf=receiver["is_ppf"],
            x=points[at][0],
            y=points[at][1],
            distance_m=float(distances_m[at]),
            assessed=receiver["is_ppf"] and bool(distances_m[at] <= work["reach_m"]),
            level_db=_or_none(levels_db[at]),
            floor=floors[at] + 1,
            flags=flags[at],
            road_type=kinds[at].road_type,
            criteria=list(kinds[at].criteria),
            level_2014_db=_or_none(older_db[at]),
        )
        for at, receiver in enumerate(receivers)
    ]


def _or_none(level_db: float) -> float | None:
    return float(level_db) if math.isfinite(level_db) else None


ROAD_NOISE = register(
    RunKind(
        name="road-noise",
        title="Road-traffic noise prediction",
        version=f"1.{METHOD_VERSION}",
        snapshot=snapshot,
        fingerprint=fingerprint,
        compute=compute,
        split=split,
        combine=combine,
    )
)
