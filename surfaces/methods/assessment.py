"""From a scenario's frozen inputs to the level at each receiver's most exposed façade, floor by floor."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from typing import TypeVar

import numpy as np
import shapely
from numpy.typing import NDArray

from assessments.methods.facades import open_facade_points
from assessments.methods.premises import floor_heights_m
from surfaces.methods.crtn.engine import PreparedScene
from surfaces.methods.crtn.scene import Barrier, Building, Ground, Road, Scene, Terrain
from surfaces.methods.snapshot import Floats, Line, ReceiverRow, RoadRow, Snapshot, project_roads, reflects

Scalar = TypeVar("Scalar", bound=np.generic)
_ROAD_FIELDS = {field.name for field in fields(Road)}


def engine_road(road: RoadRow) -> Road:
    return Road(**{name: value for name, value in road.items() if name in _ROAD_FIELDS})  # type: ignore[arg-type]


def prepared_scene(snapshot: Snapshot) -> PreparedScene:
    terrain = snapshot["terrain"]
    scene = Scene(
        roads=[engine_road(road) for road in snapshot["roads"]],
        barriers=[Barrier(wall["line"], wall["height_m"], not reflects(wall)) for wall in snapshot["barriers"]],
        buildings=[Building(building["outline"], building["height_m"]) for building in snapshot["buildings"]],
        ground=[Ground(area["outline"], area["soft_pct"], area["holes"]) for area in snapshot["ground"]],
        terrain=Terrain(**terrain) if terrain else None,
        soft_ground_pct=snapshot["soft_ground_pct"],
        search_radius_m=snapshot["search_radius_m"],
    )
    return PreparedScene(scene)


@dataclass(frozen=True)
class Exposure:
    """Each floor's most exposed point. Arrays have a row for each receiver and a column for each floor."""

    level_db: Floats
    """NaN above the top floor, and where there is no result."""
    points: Floats
    """Easting, northing and height above the ground."""
    flags: NDArray[np.int64]

    @property
    def worst_floor(self) -> NDArray[np.intp]:
        return np.nan_to_num(self.level_db, nan=-np.inf).argmax(axis=1)

    def worst(self, by_floor: NDArray[Scalar]) -> NDArray[Scalar]:
        return by_floor[np.arange(len(by_floor)), self.worst_floor]


def exposure(
    snapshot: Snapshot,
    receivers: Sequence[ReceiverRow],
    prepared: PreparedScene,
    progress: Callable[[int, int], None] | None = None,
    threads: int | None = None,
) -> Exposure:
    """Calculate every façade of every floor and keep the loudest, which can change with the floor and the scenario."""
    floors = max((receiver["floors"] for receiver in snapshot["receivers"]), default=1)
    shape = (len(receivers), floors)
    found = Exposure(np.full(shape, np.nan), np.full((*shape, 3), np.nan), np.zeros(shape, dtype=np.int64))
    if not receivers:
        return found
    candidates = facade_candidates(snapshot, receivers)
    levels = prepared.levels(candidates[:, 2:], progress=progress, threads=threads)
    slots = (candidates[:, 0] * floors + candidates[:, 1]).astype(int)
    loudest_first = np.lexsort((-np.nan_to_num(levels.laeq_24h_db, nan=-np.inf), slots))
    kept = loudest_first[np.unique(slots[loudest_first], return_index=True)[1]]
    at = np.unravel_index(slots[kept], shape)
    found.level_db[at], found.points[at], found.flags[at] = (
        levels.laeq_24h_db[kept],
        candidates[kept, 2:],
        levels.flags[kept],
    )
    return found


def facade_candidates(snapshot: Snapshot, receivers: Sequence[ReceiverRow]) -> Floats:
    """A row for each point that might be the loudest: receiver index, floor from 0, easting, northing, height."""
    if not receivers:
        return np.empty((0, 5))
    return np.array(
        [
            (index, floor, x, y, height)
            for index, (receiver, places) in enumerate(zip(receivers, _places(snapshot, receivers), strict=True))
            for floor, height in enumerate(floor_heights_m(receiver["floors"], receiver["height_m"]))
            for x, y in places
        ]
    )


def _buildings_of(
    snapshot: Snapshot, receivers: Sequence[ReceiverRow]
) -> tuple[dict[int, shapely.Polygon], list[shapely.Polygon]]:
    """The outline that each receiver is linked to or lies inside, by the receiver's index; and every outline."""
    outlines = _outlines(snapshot)
    by_id = {building["id"]: outline for building, outline in zip(snapshot["buildings"], outlines, strict=True)}
    points = shapely.points([(receiver["x"], receiver["y"]) for receiver in receivers])
    inside = shapely.STRtree(outlines).query(points, predicate="intersects").T.tolist()
    linked = {index: by_id[pk] for index, each in enumerate(receivers) if (pk := each["building"]) in by_id}
    return {index: outlines[building] for index, building in inside} | linked, outlines


def _outlines(snapshot: Snapshot) -> list[shapely.Polygon]:
    rings = [building["outline"] for building in snapshot["buildings"]]
    if not rings:
        return []
    owners = np.repeat(np.arange(len(rings)), [len(ring) for ring in rings])
    return list(shapely.polygons(shapely.linearrings([point for ring in rings for point in ring], indices=owners)))


def _places(snapshot: Snapshot, receivers: Sequence[ReceiverRow]) -> list[Line]:
    """A receiver with a building stands for all of that building's façades."""
    homes, outlines = _buildings_of(snapshot, receivers)
    facades = dict(zip(homes, open_facade_points(list(homes.values()), outlines), strict=True))
    return [facades[index].tolist() if index in facades else [[r["x"], r["y"]]] for index, r in enumerate(receivers)]


def kerb_distances_m(snapshot: Snapshot, receivers: Sequence[ReceiverRow], roads: Sequence[RoadRow] = ()) -> Floats:
    """From each receiver, or the nearest part of its building, to the edge of `roads`, or else of the project's."""
    if not receivers:
        return np.empty(0)
    homes, _ = _buildings_of(snapshot, receivers)
    places = [homes.get(index) or shapely.Point(r["x"], r["y"]) for index, r in enumerate(receivers)]
    lanes = shapely.STRtree(carriageways(roads or project_roads(snapshot)))
    return lanes.query_nearest(places, return_distance=True, all_matches=False)[1]


def buildings_on_road(snapshot: Snapshot) -> set[int]:
    """The ids of buildings that any of the project's traffic lanes runs through."""
    lanes = carriageways(project_roads(snapshot))
    crossed = shapely.STRtree(_outlines(snapshot)).query(lanes, predicate="intersects")[1]
    return {snapshot["buildings"][index]["id"] for index in crossed}


def without_buildings(snapshot: Snapshot, removed: set[int]) -> Snapshot:
    """The scene once those buildings, and the receivers in them, have gone."""
    receivers = snapshot["receivers"]
    gone = snapshot | {"buildings": [building for building in snapshot["buildings"] if building["id"] in removed]}
    homeless = _buildings_of(gone, receivers)[0] if receivers else {}
    return snapshot | {
        "buildings": [building for building in snapshot["buildings"] if building["id"] not in removed],
        "receivers": [receiver for index, receiver in enumerate(receivers) if index not in homeless],
    }


def carriageways(roads: Sequence[RoadRow]) -> list[shapely.Polygon]:
    return [shapely.LineString(road["line"]).buffer(road["width_m"] / 2) for road in roads]


def assessed_ppfs(snapshot: Snapshot) -> list[ReceiverRow]:
    """The PPFs within the assessment distance."""
    ppfs = [receiver for receiver in snapshot["receivers"] if receiver["is_ppf"]]
    distances = kerb_distances_m(snapshot, ppfs).tolist()
    return [ppf for ppf, far in zip(ppfs, distances, strict=True) if far <= snapshot["reach_m"]]


def heard_ppfs(snapshot: Snapshot) -> tuple[list[ReceiverRow], Floats, Floats]:
    """The assessed PPFs that have a level, each one's most exposed point, and the energy there from each section."""
    near = assessed_ppfs(snapshot)
    if not near:
        return [], np.empty((0, 3)), np.empty((0, len(snapshot["roads"])))
    prepared = prepared_scene(snapshot)
    found = exposure(snapshot, near, prepared)
    heard = np.flatnonzero(np.isfinite(found.worst(found.level_db)))
    points = found.worst(found.points)[heard]
    return [near[index] for index in heard], points, prepared.energy_by_section(points)


def levels_2014_db(snapshot: Snapshot, prepared: PreparedScene, points: Floats, levels_db: Floats) -> Floats:
    """The levels at these points with the 2014 corrections in place of the draft. NaN where another set is in use."""
    older = [road.get("correction_2014_db") for road in snapshot["roads"]]
    if all(value is None for value in older):
        return np.full(len(points), np.nan)
    used = np.array([road["surface_correction_db"] for road in snapshot["roads"]])
    shifts_db = np.nan_to_num(np.array(older, dtype=float) - used)
    if np.ptp(shifts_db) < 1e-6 or not len(points):
        return levels_db + shifts_db[0]
    energy = prepared.energy_by_section(points) @ 10 ** (shifts_db / 10)
    return 10 * np.log10(np.where(energy > 0, energy, np.nan))
