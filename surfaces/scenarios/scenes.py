"""Freezing a scenario, and telling cheaply whether it has changed since."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache, partial
from typing import cast

import numpy as np
import shapely
from django.db.models import Count, Max

from assessments.errors import InputError
from assessments.methods.terrain import Grid
from assessments.projects.models import Project
from assessments.receivers.models import Receiver
from assessments.site.models import Barrier, Building, GroundArea, Terrain
from assessments.site.terrain import current_grid
from surfaces.corrections.services import corrections_for
from surfaces.methods import earthworks, nzs6806, spread
from surfaces.methods.assessment import buildings_on_road, without_buildings
from surfaces.methods.corrections import CRTN_UNCERTAINTY_DB, CorrectionSet
from surfaces.methods.snapshot import (
    BarrierRow,
    BuildingRow,
    GroundRow,
    ReceiverRow,
    RoadRow,
    Settings,
    Snapshot,
    TerrainRow,
    is_in_project,
    line_of,
)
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
    roads, receivers = frozen_roads(scenario, corrections), Receiver.objects.active_in(project)
    fields = ("id", "label", "is_ppf", "x", "y", "floors", "height_m", "building")
    placed = cast(list[ReceiverRow], list(receivers.filter(x__isnull=False).values(*fields)))
    terrain, terrain_warnings = _terrain(scenario, roads, placed)
    quietest = min(road["aadt"] for road in roads if is_in_project(road))
    frozen: Snapshot = {
        **_settings(scenario),
        "correction_set": corrections.label(),
        "criteria": list(nzs6806.criteria(scenario.road_type, quietest)),
        "roads": roads,
        "barriers": frozen_barriers(scenario),
        "buildings": _buildings(project),
        "ground": [_ground(area) for area in GroundArea.objects.active_in(project)],
        "terrain": terrain,
        "design_surface": scenario.design_surface.name if scenario.design_surface else "",
        "terrain_warnings": terrain_warnings,
        "receivers": placed,
        "unplaced": receivers.filter(x__isnull=True).count(),
        "assumed_heights": Building.objects.active_in(project).filter(height_assumed=True).count(),
        "buildings_on_road": 0,
    }
    in_the_way = buildings_on_road(frozen)
    frozen["buildings_on_road"] = len(in_the_way)
    return without_buildings(frozen, in_the_way) if scenario.clears_buildings else frozen


def frozen_roads(scenario: Scenario, corrections: CorrectionSet) -> list[RoadRow]:
    sections = _sections([scenario])[scenario.pk]
    if not sections:
        raise InputError({"": "Add a road to this scenario first."})
    if not any(map(is_in_project, sections)):
        raise InputError({"": "Every road in this scenario is outside the project, so no PPF would be assessed."})
    return [
        road | {"line": line_of(road["geometry"]), "correction_2014_db": _correction_2014_db(road, corrections)}
        for road in _corrected(sections, corrections)
    ]


def frozen_barriers(scenario: Scenario) -> list[BarrierRow]:
    return [row | {"line": line_of(row["geometry"])} for row in _barriers(scenario.project, [scenario])[scenario.pk]]


def fingerprints(project: Project, scenarios: Sequence[Scenario]) -> dict[int, list[object]]:
    """For each scenario, JSON that changes when its snapshot would. The queries do not grow with the scenarios.

    Stored results hold a digest of this. So that an upgrade leaves them current, a newer field appears only when set.
    """
    site = [
        [
            str(value)
            for value in model.objects.filter(project=project).aggregate(Count("pk"), Max("updated_at")).values()
        ]
        for model in (Receiver, Building, GroundArea, Terrain)
    ]
    sections, barriers = _sections(scenarios), _barriers(project, scenarios)
    corrections = cache(partial(corrections_for, project))
    found: dict[int, list[object]] = {}
    for scenario in scenarios:
        scenario.project, chosen = project, corrections(scenario.correction_set)
        try:
            roads = _corrected(sections[scenario.pk], chosen)
        except InputError:
            roads = []
        walls = [{name: value for name, value in row.items() if name != "kind"} for row in barriers[scenario.pk]]
        found[scenario.pk] = [site, _settings(scenario), chosen.label(), roads, walls]
        if scenario.design_surface_id:
            found[scenario.pk].append(scenario.design_surface_id)
    return found


def _sections(scenarios: Sequence[Scenario]) -> dict[int, list[RoadRow]]:
    found = defaultdict(list)
    for row in (
        RoadSection.objects.active().filter(scenario__in=scenarios).values("scenario", "road_type", *_ROAD_FIELDS)
    ):
        if not row["road_type"]:
            del row["road_type"]
        found[row.pop("scenario")].append(cast(RoadRow, row))
    return found


def _settings(scenario: Scenario) -> Settings:
    radius = scenario.search_radius_m
    return {
        "road_type": str(scenario.road_type),
        "clears_buildings": scenario.clears_buildings,
        "contour_spacing_m": scenario.contour_spacing_m,
        "reach_m": nzs6806.assessment_distance_m(scenario.project.setting),
        "soft_ground_pct": float(scenario.soft_ground_pct),
        "search_radius_m": float(radius) if radius else None,
    }


def _corrected(sections: Sequence[RoadRow], corrections: CorrectionSet) -> list[RoadRow]:
    roads, refusals = [], []
    for section in sections:
        try:
            roads.append(_with_correction(section, corrections))
        except InputError as error:
            refusals.append(f"{section['name']}: {' '.join(error.messages)}")
    if len(refusals) > _MOST_NAMED:
        refusals[_MOST_NAMED:] = [f"{len(refusals) - _MOST_NAMED} more sections need a surface too."]
    if refusals:
        raise InputError({"": refusals})
    return roads


def _with_correction(section: RoadRow, corrections: CorrectionSet) -> RoadRow:
    if section["surface_correction_db"] is not None:
        note = "Some sections use a surface correction that was typed in, not one from the correction set."
        return section | {"own_correction": True, "notes": [note], "uncertainty_db": CRTN_UNCERTAINTY_DB}
    if not section["surface"]:
        raise InputError({"surface": "Give this section a surface."})
    found = corrections.correct(section["surface"], section["heavy_pct"], section["speed_kmh"])
    return section | {
        "own_correction": False,
        "surface_correction_db": found.correction_db,
        "notes": list(found.notes),
        "uncertainty_db": found.uncertainty_db,
    }


def _correction_2014_db(road: RoadRow, corrections: CorrectionSet) -> float | None:
    if road["own_correction"]:
        return road["surface_correction_db"] if spread.is_unsettled(corrections.key) else None
    return spread.correction_2014_db(corrections, road["surface"], road["heavy_pct"], road["speed_kmh"])


def _barriers(project: Project, scenarios: Sequence[Scenario]) -> dict[int, list[BarrierRow]]:
    built = set(Scenario.barriers.through.objects.filter(scenario__in=scenarios).values_list("scenario", "barrier"))
    permanent = Barrier.objects.active_in(project).exclude(kind=Barrier.Kind.HOARDING)
    fields = ("id", "name", "status", "height_m", "geometry", "kind", "absorptive")
    rows = cast(list[BarrierRow], list(permanent.values(*fields)))
    for row in rows:
        if not row["absorptive"]:
            del row["absorptive"]
    return {
        scenario.pk: [row for row in rows if row["status"] == "existing" or (scenario.pk, row["id"]) in built]
        for scenario in scenarios
    }


def _buildings(project: Project) -> list[BuildingRow]:
    rows = list(Building.objects.active_in(project).values_list("id", "height_m", "geometry"))
    if not rows:
        return []
    rings = shapely.get_exterior_ring(shapely.from_wkt([wkt for _, _, wkt in rows]))
    outlines = np.split(shapely.get_coordinates(rings), np.cumsum(shapely.get_num_coordinates(rings))[:-1])
    return [
        {"id": pk, "height_m": height, "outline": outline.tolist()}
        for (pk, height, _), outline in zip(rows, outlines, strict=True)
    ]


def _ground(area: GroundArea) -> GroundRow:
    outline, *holes = (shapely.get_coordinates(ring).tolist() for ring in shapely.get_rings(area.shape))
    return {"outline": outline, "holes": holes, "soft_pct": area.soft_pct}


def _terrain(
    scenario: Scenario, roads: list[RoadRow], receivers: list[ReceiverRow]
) -> tuple[TerrainRow | None, list[str]]:
    """Only the part that matters. One that misses the site altogether is kept, so that the engine can say so."""
    points = np.array([*(point for road in roads for point in road["line"]), *((r["x"], r["y"]) for r in receivers)])
    (west, south), (east, north) = points.min(axis=0) - _TERRAIN_MARGIN_M, points.max(axis=0) + _TERRAIN_MARGIN_M
    bounds = (west, south, east, north)
    warnings: list[str] = []
    if grid := current_grid(scenario.project, bounds):
        part = grid.cropped(bounds)
        grid = part if part and np.isfinite(part.heights).any() else grid
    if scenario.design_surface:
        grid, warnings = _with_earthworks(grid, scenario.design_surface.grid().cropped(bounds))
    if grid is None:
        return None, warnings
    heights = np.ascontiguousarray(grid.heights)
    return {"heights_m": heights, "west": grid.west, "north": grid.north, "cell_m": grid.cell_m}, warnings


def _with_earthworks(ground: Grid | None, design: Grid | None) -> tuple[Grid | None, list[str]]:
    if design is None or not np.isfinite(design.heights).any():
        return ground, ["The design surface lies away from the roads and receivers, so it has no effect."]
    step_m = earthworks.step_at_edge_m(ground, design) if ground else None
    if ground is None or step_m is None:
        return design, ["No terrain meets the design surface, so the ground is taken as level with its edge."]
    said = (
        f"The design surface's edge is typically {abs(step_m):.1f} m {'above' if step_m > 0 else 'below'} the "
        "terrain, so the two may have different height datums."
    )
    return earthworks.lay_over(ground, design), [said] if abs(step_m) > earthworks.STEP_M else []
