"""Turns roads into source lines, each with a hierarchy of chords from coarse to fine."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from surfaces.methods.crtn import equations, polylines
from surfaces.methods.crtn.circles import circle_tree
from surfaces.methods.crtn.kernel.layout import CHORD, LINE, Sources
from surfaces.methods.crtn.polylines import SAME_PLACE_M, Points
from surfaces.methods.crtn.scene import Road, Scene, Terrain
from surfaces.methods.crtn.traffic import Emission, Traffic

# Points this close to a straight line only record how it was digitised. Heights are allowed five times as much.
STRAIGHT_M = 0.02
STRAIGHT_WEIGHTS = (1, 1, 0.2)
# A chord that misses the road's height changes screening more than one that misses its plan.
SAG_WEIGHTS = (1, 1, 3)
DRAPE_STEP_M = 10.0
GRADIENT_STEP_M = 50.0
LONGEST_MITRE = 2.0


@dataclass(frozen=True)
class PreparedRoads:
    sources: Sources
    emissions: list[Emission]
    """One for each source line."""
    warnings: list[str]


def prepare_roads(scene: Scene) -> PreparedRoads:
    lines: list[tuple[float, ...]] = []
    chords: list[tuple[float, ...]] = []
    emissions = []
    warned: dict[str, list[int]] = {}
    for index, road in enumerate(scene.roads):
        points = polylines.distinct_points(road.line)
        path = _source_path(points, road, scene.terrain) if len(points) > 1 else points
        if len(path) < 2 or road.aadt <= 0:
            warned.setdefault("It has no length or no traffic, and is left out.", []).append(index)
            continue
        traffic = _traffic(road, path, scene.hourly)
        for warning in traffic.warnings() + _road_warnings(road, path, scene.terrain):
            warned.setdefault(warning, []).append(index)
        first = len(chords)
        _add_chords(path, _mitres(path), chords)
        carriageways = _carriageways(road)
        emission = traffic.emission(1 / len(carriageways))
        energy = equations.energy(emission.level_db + (0 if scene.hourly else equations.L10_TO_LAEQ_DB))
        for centre, half_width, rise in carriageways:
            inset = half_width - equations.SOURCE_INSET_M
            lines.append((energy, traffic.flow_ratio, centre, inset, half_width, rise, index, first, len(chords)))
            emissions.append(emission)
    warnings = [f"{_road_numbers(roads)}: {warning}" for warning, roads in warned.items()]
    return PreparedRoads(_sources(lines, chords), emissions, warnings)


def joined(roads: Sequence[Road]) -> list[Road]:
    """The roads, with each run of sections that follow on and differ in nothing else made into one."""
    runs: list[tuple[Road, list[Points]]] = []
    for road in roads:
        points, details = np.asarray(road.line, dtype=float), replace(road, line=())
        if runs and runs[-1][0] == details and math.dist(runs[-1][1][-1][-1], points[0]) < SAME_PLACE_M:
            runs[-1][1].append(points)
        else:
            runs.append((details, [points]))
    return [replace(details, line=np.vstack(parts)) for details, parts in runs]


def _sources(lines: list[tuple[float, ...]], chords: list[tuple[float, ...]]) -> Sources:
    line_table, chord_table = np.array(lines, dtype=LINE), np.array(chords, dtype=CHORD)
    for line in line_table:
        sideways = (abs(line["centre_m"]) + abs(line["inset_m"])) * math.hypot(1, LONGEST_MITRE)
        chord_table["radius"][line["first_chord"] : line["end_chord"]] += sideways
    whole = chord_table[line_table["first_chord"]]
    return Sources(circle_tree(whole["x"], whole["y"], whole["radius"]), line_table, chord_table)


def _source_path(points: Points, road: Road, terrain: Terrain | None) -> Points:
    """Rows of (x, y, z) along the centre line at the source's height, with only the points that give it its shape."""
    ground = np.zeros(len(points))
    if terrain:
        points = polylines.densified(points[polylines.corners(points, STRAIGHT_M)], DRAPE_STEP_M)
        ground = terrain.height_at(points)
    path = np.column_stack([points, ground + road.height_m + equations.SOURCE_HEIGHT_M])
    path = path[polylines.corners(path * STRAIGHT_WEIGHTS, STRAIGHT_M)]
    return path[np.concatenate([[True], np.diff(polylines.chainages(path)) > SAME_PLACE_M])]


def _traffic(road: Road, path: Points, hourly: bool) -> Traffic:
    return Traffic(
        flow=road.aadt,
        speed_kmh=road.speed_kmh,
        heavy_pct=road.heavy_pct,
        gradient_pct=_mean_gradient_pct(path) if road.gradient_pct is None else road.gradient_pct,
        surface_correction_db=road.surface_correction_db,
        hourly=hourly,
        speed_measured=road.speed_measured,
        one_way_downhill=road.one_way_downhill,
    )


def _mean_gradient_pct(path: Points) -> float:
    """Measured over steps long enough that roughness in the terrain is not taken for hills."""
    along = polylines.chainages(path)
    stations = np.linspace(0, along[-1], max(round(along[-1] / GRADIENT_STEP_M), 1) + 1)
    return float(100 * np.abs(np.diff(np.interp(stations, along, path[:, 2]))).sum() / along[-1])


def _road_warnings(road: Road, path: Points, terrain: Terrain | None) -> list[str]:
    found = []
    if terrain and not terrain.covers(polylines.densified(path[:, :2], DRAPE_STEP_M)).all():
        found.append("The terrain does not cover all of it, so it takes the nearest known ground height.")
    if road.height_m < 0:
        found.append(
            "It is in a cutting. Reflections from retaining walls are not modelled"
            + ("." if terrain else ", and without terrain the cutting's edge is not a screen.")
        )
    return found


def _road_numbers(indexes: list[int]) -> str:
    shown = ", ".join(str(index + 1) for index in indexes[:5])
    more = f" and {len(indexes) - 5} more" if len(indexes) > 5 else ""
    return f"Road section{'s' if len(indexes) > 1 else ''} {shown}{more}"


def _carriageways(road: Road) -> list[tuple[float, float, float]]:
    """For each source line, its carriageway's distance left of the centre, half width and rise."""
    if road.carriageways < 2 or not equations.has_two_source_lines(road.median_m, road.level_difference_m):
        return [(0.0, road.width_m / 2, 0.0)]
    half_width = max(road.width_m - road.median_m, 0) / 4
    centre, rise = road.median_m / 2 + half_width, road.level_difference_m / 2
    return [(centre, half_width, -rise), (-centre, half_width, rise)]


def _mitres(path: Points) -> Points:
    """Where each point goes when the line moves 1 m to its left."""
    steps = np.diff(path[:, :2], axis=0)
    normals = steps[:, ::-1] * (-1, 1) / np.hypot(*steps.T)[:, None]
    before, after = np.vstack([normals[:1], normals]), np.vstack([normals, normals[-1:]])
    return (before + after) / np.maximum(1 + (before * after).sum(axis=1), 1e-6)[:, None]


def _add_chords(path: Points, mitres: Points, chords: list[tuple[float, ...]]) -> None:
    """Adds the chord across `path`, followed by those across each half of it."""
    (x0, y0, z0), (x1, y1, z1) = path[0].tolist(), path[-1].tolist()
    x, y, length = (x0 + x1) / 2, (y0 + y1) / 2, max(math.hypot(x1 - x0, y1 - y0), SAME_PLACE_M)
    ux, uy = (x1 - x0) / length, (y1 - y0) / length
    place, sag, radius = len(chords), 0.0, length / 2
    chords.append(())
    if len(path) > 2:
        sag = polylines.departures(path * SAG_WEIGHTS).max()
        radius = np.hypot(path[:, 0] - x, path[:, 1] - y).max()
        for half in _halves(len(path)):
            _add_chords(path[half], mitres[half], chords)
    ends = [min(max(mx * ux + my * uy, -LONGEST_MITRE), LONGEST_MITRE) for mx, my in mitres[[0, -1]].tolist()]
    chords[place] = (x, y, radius, sag, ux, uy, length, (z0 + z1) / 2, (z1 - z0) / length, *ends, len(chords))


def _halves(count: int) -> Iterator[slice]:
    yield slice(count // 2 + 1)
    yield slice(count // 2, None)
