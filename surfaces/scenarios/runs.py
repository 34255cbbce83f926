"""Calculating a scenario: its receivers and its contour grid, in parts that run side by side."""

import math
from collections import Counter
from typing import Any

import numpy as np

from assessments.methods import contours
from assessments.runs.kinds import Progress, Result, RunKind, register
from surfaces.methods import assessment, noise_map, nzs6806
from surfaces.methods.assessment import Snapshot
from surfaces.methods.comparison import Level
from surfaces.methods.crtn import METHOD_VERSION, flags
from surfaces.scenarios import scenes

RECEIVERS_A_PART = 2_500
GRID_PARTS = 2


def split(inputs: Snapshot) -> list[dict[str, Any]]:
    starts = range(0, max(1, len(inputs["receivers"])), RECEIVERS_A_PART)
    return [*({"first": first} for first in starts), *({"grid_part": part} for part in range(GRID_PARTS))]


def compute(inputs: Snapshot, progress: Progress) -> Result:
    progress(0, "Preparing the site")
    prepared = assessment.prepared_scene(inputs)
    if "grid_part" in inputs:
        points = np.array_split(noise_map.layout(inputs).points, GRID_PARTS)[inputs["grid_part"]]
        levels = prepared.levels(points, lambda done, total: progress(done / total, "Drawing contours"), threads=1)
        return Result(arrays={"grid_db": levels.laeq_24h_db, "grid_flags": levels.flags})
    receivers = inputs["receivers"][inputs["first"] : inputs["first"] + RECEIVERS_A_PART]
    found = assessment.exposure(
        inputs, receivers, prepared, lambda done, total: progress(done / total, "Predicting each façade"), threads=1
    )
    distances = assessment.kerb_distances_m(inputs, receivers)
    return Result({"warnings": list(prepared.warnings)}, vars(found) | {"distance_m": distances})


def combine(inputs: Snapshot, parts: list[Result]) -> Result:
    def joined(name: str) -> np.ndarray:
        return np.concatenate([part.arrays[name] for part in parts if name in part.arrays])

    found = assessment.Exposure(joined("level_db"), joined("points"), joined("flags"))
    levels = _levels(inputs, found, joined("distance_m"))
    plan = noise_map.layout(inputs)
    grid = noise_map.level_grid(plan, joined("grid_db"), joined("grid_flags"))
    return Result(
        summary=_summary(inputs, levels, parts[0].summary["warnings"]),
        arrays={"floor_db": found.level_db, "points": found.points, "grid_db": grid, "xs": plan.xs, "ys": plan.ys},
        documents={
            "levels": [level._asdict() for level in levels],
            "bands": [band.to_json() for band in contours.bands(plan.xs, plan.ys, grid, noise_map.LEVEL_EDGES_DB)],
            "site": {name: [_without_line(item) for item in inputs[name]] for name in ("roads", "barriers")},
        },
    )


def _without_line(item: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in item.items() if name != "line"}


def _levels(inputs: Snapshot, found: assessment.Exposure, distances_m: np.ndarray) -> list[Level]:
    worst = [found.worst(array).tolist() for array in (found.level_db, found.points, found.flags)]
    return [
        Level(
            id=receiver["id"],
            label=receiver["label"],
            is_ppf=receiver["is_ppf"],
            x=point[0],
            y=point[1],
            distance_m=distance,
            assessed=receiver["is_ppf"] and distance <= inputs["reach_m"],
            level_db=level if math.isfinite(level) else None,
            floor=floor + 1,
            flags=flagged,
        )
        for receiver, distance, floor, level, point, flagged in zip(
            inputs["receivers"], distances_m.tolist(), found.worst_floor.tolist(), *worst, strict=True
        )
    ]


def _summary(inputs: Snapshot, levels: list[Level], road_warnings: list[str]) -> dict[str, Any]:
    judged = [level for level in levels if level.assessed and level.level_db is not None]
    counts = Counter(nzs6806.category(level.level_db or 0, inputs["criteria"]) for level in judged)
    loudest = max(judged, key=lambda level: level.level_db or 0, default=None)
    return {
        **{name: inputs[name] for name in ("criteria", "road_type", "reach_m", "correction_set")},
        **{name: inputs[name] for name in ("soft_ground_pct", "search_radius_m")},
        "ppfs": sum(level.assessed for level in levels),
        "counts": {category: counts[category] for category in "ABC"},
        "loudest": loudest and {"id": loudest.id, "label": loudest.label, "level_db": loudest.level_db},
        "uncertainty_db": max(road["uncertainty_db"] for road in inputs["roads"]),
        "buildings": len(inputs["buildings"]),
        "has_terrain": inputs["terrain"] is not None,
        "warnings": _warnings(inputs, levels) + road_warnings[:20],
    }


def _warnings(inputs: Snapshot, levels: list[Level]) -> list[str]:
    said = list(dict.fromkeys(note for road in inputs["roads"] for note in road["notes"]))[:20]
    if max(road["aadt"] for road in inputs["roads"]) < nzs6806.LOWEST_AADT:
        said.append("NZS 6806 applies from 2,000 vehicles a day, so its categories are only a guide here.")
    busy = {road["aadt"] > nzs6806.BUSY_NEW_ROAD_AADT for road in inputs["roads"]}
    if inputs["road_type"] == "new" and len(busy) > 1:
        said.append(
            "A section carries over 75,000 vehicles a day, so the higher criteria for a busy new road are used "
            "throughout. They do not apply to a new road that carries less."
        )
    if inputs["unplaced"]:
        said.append(
            f"Receivers with only a typed distance ({inputs['unplaced']:,}) are not on the map and have no result."
        )
    if inputs["assumed_heights"]:
        said.append(
            f"The heights of some buildings ({inputs['assumed_heights']:,}) are assumed, and so are their floors."
        )
    if count := inputs["buildings_on_road"]:
        fate = "have been removed" if inputs["clears_buildings"] else "still count. Edit the scenario to remove them"
        said.append(f"Buildings in the road's way ({count:,}) {fate}.")
    if inputs["search_radius_m"]:
        said.append(
            f"Road more than {inputs['search_radius_m']:,.0f} m from a receiver is left out, which lowers levels."
        )
    for name, count in Counter(name for level in levels for name in flags.names(level.flags)).items():
        said.append(f"At {count:,} receiver{'s' * (count != 1)}: {flags.MESSAGES[name]}")
    return said


ROAD_NOISE = register(
    RunKind(
        name="road-noise",
        title="Road-traffic noise prediction",
        version=f"1.{METHOD_VERSION}",
        snapshot=scenes.snapshot,
        fingerprint=lambda scenario: scenes.fingerprints(scenario.project, [scenario])[scenario.pk],
        compute=compute,
        split=split,
        combine=combine,
    )
)
