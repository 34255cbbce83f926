"""From a scenario's frozen inputs to the level at each receiver's most exposed façade, floor by floor."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from assessments.methods.facades import open_facade_points
from assessments.methods.premises import floor_heights_m
from surfaces.methods.crtn.scene import Barrier, Building, Ground, Road, Scene, Terrain

Snapshot = dict[str, Any]
Floats = NDArray[np.float64]
_ROAD_FIELDS = [field.name for field in fields(Road)]


def engine_scene(snapshot: Snapshot) -> Scene:
    terrain = snapshot["terrain"]
    return Scene(
        roads=[Road(**{name: road[name] for name in _ROAD_FIELDS if name in road}) for road in snapshot["roads"]],
        barriers=[Barrier(barrier["line"], barrier["height_m"]) for barrier in snapshot["barriers"]],
        buildings=[Building(building["outline"], building["height_m"]) for building in snapshot["buildings"]],
        ground=[Ground(area["outline"], area["soft_pct"], area["holes"]) for area in snapshot["ground"]],
        terrain=Terrain(**terrain) if terrain else None,
        soft_ground_pct=snapshot["soft_ground_pct"],
        search_radius_m=snapshot["search_radius_m"],
    )


def prepared_scene(snapshot: Snapshot) -> Any:
    from surfaces.methods.crtn.engine import PreparedScene

    return PreparedScene(engine_scene(snapshot))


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

    def worst(self, by_floor: np.ndarray) -> np.ndarray:
        return by_floor[np.arange(len(by_floor)), self.worst_floor]


def exposure(
    snapshot: Snapshot,
    receivers: list[dict[str, Any]],
    prepared: Any,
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


def facade_candidates(snapshot: Snapshot, receivers: list[dict[str, Any]]) -> Floats:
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


def _buildings_of(snapshot: Snapshot, receivers: list[dict[str, Any]]) -> tuple[dict[int, Any], list[Any]]:
    """The outline that each receiver is linked to or lies inside, by the receiver's index; and every outline."""
    outlines = [shapely.Polygon(building["outline"]) for building in snapshot["buildings"]]
    by_id = {building["id"]: outline for building, outline in zip(snapshot["buildings"], outlines, strict=True)}
    points = shapely.points([(receiver["x"], receiver["y"]) for receiver in receivers])
    inside = shapely.STRtree(outlines).query(points, predicate="intersects").T.tolist()
    linked = {index: by_id[r["building"]] for index, r in enumerate(receivers) if r["building"] in by_id}
    return {index: outlines[building] for index, building in inside} | linked, outlines


def _places(snapshot: Snapshot, receivers: list[dict[str, Any]]) -> list[Any]:
    """A receiver with a building stands for all of that building's façades."""
    homes, outlines = _buildings_of(snapshot, receivers)
    facades = dict(zip(homes, open_facade_points(list(homes.values()), outlines), strict=True))
    return [facades[index].tolist() if index in facades else [(r["x"], r["y"])] for index, r in enumerate(receivers)]


def kerb_distances_m(snapshot: Snapshot, receivers: list[dict[str, Any]]) -> Floats:
    """From each receiver, or the nearest part of its building, to the nearest edge of any road."""
    if not receivers:
        return np.empty(0)
    homes, _ = _buildings_of(snapshot, receivers)
    places = [homes.get(index) or shapely.Point(r["x"], r["y"]) for index, r in enumerate(receivers)]
    return shapely.STRtree(carriageways(snapshot)).query_nearest(places, return_distance=True, all_matches=False)[1]


def buildings_on_road(snapshot: Snapshot) -> set[int]:
    """The ids of buildings that any traffic lane runs through."""
    outlines = [shapely.Polygon(building["outline"]) for building in snapshot["buildings"]]
    crossed = shapely.STRtree(outlines).query(carriageways(snapshot), predicate="intersects")[1]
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


def carriageways(snapshot: Snapshot) -> list[shapely.Polygon]:
    return [shapely.LineString(road["line"]).buffer(road["width_m"] / 2) for road in snapshot["roads"]]


def assessed_ppfs(snapshot: Snapshot) -> list[dict[str, Any]]:
    """The PPFs within the assessment distance, each with its `distance_m` from the kerb."""
    ppfs = [receiver for receiver in snapshot["receivers"] if receiver["is_ppf"]]
    distances = kerb_distances_m(snapshot, ppfs).tolist()
    return [ppf | {"distance_m": far} for ppf, far in zip(ppfs, distances, strict=True) if far <= snapshot["reach_m"]]


def section_levels(snapshot: Snapshot) -> tuple[list[dict[str, Any]], Floats]:
    """The PPFs within the assessment distance, and what each road section gives at each one's most exposed point.

    Each PPF gains that `point`, its `level_db` and its `distance_m` from the kerb.
    """
    near = assessed_ppfs(snapshot)
    if not near:
        return [], np.empty((0, len(snapshot["roads"])))
    prepared = prepared_scene(snapshot)
    found = exposure(snapshot, near, prepared)
    points, levels = found.worst(found.points), found.worst(found.level_db)
    rows = [
        ppf | {"point": at, "level_db": db} for ppf, at, db in zip(near, points.tolist(), levels.tolist(), strict=True)
    ]
    with np.errstate(divide="ignore"):
        return rows, 10 * np.log10(prepared.energy_by_section(points))
