"""Freezing a scenario, and telling cheaply whether it has changed since."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache, partial
from typing import Any

import numpy as np
import shapely
from django.db.models import Count, Max

from assessments.errors import InputError
from assessments.projects.models import Project
from assessments.receivers.models import Receiver
from assessments.site.models import Barrier, Building, GroundArea, Terrain
from assessments.site.terrain import current_grid
from surfaces.corrections.services import corrections_for
from surfaces.methods import nzs6806
from surfaces.methods.assessment import Snapshot, buildings_on_road, without_buildings
from surfaces.methods.corrections import CRTN_UNCERTAINTY_DB, CorrectionSet
from surfaces.scenarios.models import RoadSection, Scenario

_ROAD_FIELDS = [
    "id", "name", "geometry", "aadt", "speed_kmh", "speed_measured", "heavy_pct", "surface", "surface_correction_db",
    "width_m", "gradient_pct", "one_way_downhill", "height_m", "carriageways", "median_m", "level_difference_m",
]  # fmt: skip
_TERRAIN_MARGIN_M = 500
_MOST_NAMED = 5


def snapshot(scenario: Scenario) -> Snapshot:
    """Everything that the calculation needs. Raises `InputError` if the scenario is not ready."""
    project = scenario.project
    corrections = corrections_for(project, scenario.correction_set)
    sections = list(scenario.sections.active().values(*_ROAD_FIELDS))
    if not sections:
        raise InputError({"": "Add a road to this scenario first."})
    roads: list[dict[str, Any]] = [
        road | {"line": _coordinates(road["geometry"])} for road in _corrected(sections, corrections)
    ]
    receivers = Receiver.objects.active_in(project)
    placed = list(
        receivers.filter(x__isnull=False).values("id", "label", "is_ppf", "x", "y", "floors", "height_m", "building")
    )
    frozen: Snapshot = {
        **_settings(scenario),
        "correction_set": corrections.label(),
        "criteria": list(nzs6806.criteria(scenario.road_type, max(road["aadt"] for road in roads))),
        "roads": roads,
        "barriers": [b | {"line": _coordinates(b["geometry"])} for b in _barriers(project, [scenario])[scenario.pk]],
        "buildings": _buildings(project),
        "ground": [_ground(area) for area in GroundArea.objects.active_in(project)],
        "terrain": _terrain(project, roads, placed),
        "receivers": placed,
        "unplaced": receivers.filter(x__isnull=True).count(),
        "assumed_heights": Building.objects.active_in(project).filter(height_assumed=True).count(),
    }
    in_the_way = buildings_on_road(frozen)
    frozen["buildings_on_road"] = len(in_the_way)
    return without_buildings(frozen, in_the_way) if scenario.clears_buildings else frozen


def fingerprints(project: Project, scenarios: Sequence[Scenario]) -> dict[int, Any]:
    """For each scenario, JSON that changes when its snapshot would. The queries do not grow with the scenarios."""
    site = [
        [
            str(value)
            for value in model.objects.filter(project=project).aggregate(Count("pk"), Max("updated_at")).values()
        ]
        for model in (Receiver, Building, GroundArea, Terrain)
    ]
    sections = defaultdict(list)
    for section in RoadSection.objects.active().filter(scenario__in=scenarios).values("scenario", *_ROAD_FIELDS):
        sections[section.pop("scenario")].append(section)
    barriers = _barriers(project, scenarios)
    corrections = cache(partial(corrections_for, project))
    found: dict[int, Any] = {}
    for scenario in scenarios:
        scenario.project, chosen = project, corrections(scenario.correction_set)
        try:
            roads = _corrected(sections[scenario.pk], chosen)
        except InputError:
            roads = []
        found[scenario.pk] = [site, _settings(scenario), chosen.label(), roads, barriers[scenario.pk]]
    return found


def _settings(scenario: Scenario) -> dict[str, Any]:
    radius = scenario.search_radius_m
    return {
        "road_type": str(scenario.road_type),
        "clears_buildings": scenario.clears_buildings,
        "contour_spacing_m": scenario.contour_spacing_m,
        "reach_m": nzs6806.assessment_distance_m(scenario.project.setting),
        "soft_ground_pct": float(scenario.soft_ground_pct),
        "search_radius_m": float(radius) if radius else None,
    }


def _corrected(sections: Iterable[dict[str, Any]], corrections: CorrectionSet) -> list[dict[str, Any]]:
    roads, refusals = [], []
    for section in sections:
        try:
            roads.append(section | _correction(section, corrections))
        except InputError as error:
            refusals.append(f"{section['name']}: {' '.join(error.messages)}")
    if refusals:
        more = [f"{len(refusals) - _MOST_NAMED} more sections need a surface too."] * (len(refusals) > _MOST_NAMED)
        raise InputError({"": refusals[:_MOST_NAMED] + more})
    return roads


def _correction(section: dict[str, Any], corrections: CorrectionSet) -> dict[str, Any]:
    if section["surface_correction_db"] is not None:
        note = "Some sections use a surface correction that was typed in, not one from the correction set."
        return {"own_correction": True, "notes": [note], "uncertainty_db": CRTN_UNCERTAINTY_DB}
    if not section["surface"]:
        raise InputError({"surface": "Give this section a surface."})
    found = corrections.correct(section["surface"], section["heavy_pct"], section["speed_kmh"])
    return {
        "own_correction": False,
        "surface_correction_db": found.correction_db,
        "notes": list(found.notes),
        "uncertainty_db": found.uncertainty_db,
    }


def _barriers(project: Project, scenarios: Sequence[Scenario]) -> dict[int, list[dict[str, Any]]]:
    built = set(Scenario.barriers.through.objects.filter(scenario__in=scenarios).values_list("scenario", "barrier"))
    permanent = Barrier.objects.active_in(project).exclude(kind=Barrier.Kind.HOARDING)
    rows = list(permanent.values("id", "name", "status", "height_m", "geometry"))
    return {
        scenario.pk: [row for row in rows if row["status"] == "existing" or (scenario.pk, row["id"]) in built]
        for scenario in scenarios
    }


def _buildings(project: Project) -> list[dict[str, Any]]:
    rows = list(Building.objects.active_in(project).values_list("id", "height_m", "geometry"))
    if not rows:
        return []
    rings = shapely.get_exterior_ring(shapely.from_wkt([wkt for _, _, wkt in rows]))
    outlines = np.split(shapely.get_coordinates(rings), np.cumsum(shapely.get_num_coordinates(rings))[:-1])
    return [
        {"id": pk, "height_m": height, "outline": outline.tolist()}
        for (pk, height, _), outline in zip(rows, outlines, strict=True)
    ]


def _ground(area: GroundArea) -> dict[str, Any]:
    outline, *holes = (shapely.get_coordinates(ring).tolist() for ring in shapely.get_rings(area.shape))
    return {"outline": outline, "holes": holes, "soft_pct": area.soft_pct}


def _terrain(project: Project, roads: list[dict[str, Any]], receivers: list[dict[str, Any]]) -> dict[str, Any] | None:
    """Only the part that matters. One that misses the site altogether is kept, so that the engine can say so."""
    if not (whole := current_grid(project)):
        return None
    points = np.array([*(point for road in roads for point in road["line"]), *((r["x"], r["y"]) for r in receivers)])
    (west, south), (east, north) = points.min(axis=0) - _TERRAIN_MARGIN_M, points.max(axis=0) + _TERRAIN_MARGIN_M
    part = whole.cropped((west, south, east, north))
    grid = part if part and np.isfinite(part.heights).any() else whole
    return {
        "heights_m": np.ascontiguousarray(grid.heights),
        "west": grid.west,
        "north": grid.north,
        "cell_m": grid.cell_m,
    }


def _coordinates(wkt: str) -> list[list[float]]:
    return shapely.get_coordinates(shapely.from_wkt(wkt)).tolist()
