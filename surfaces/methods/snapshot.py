"""A scenario's frozen inputs. They are stored as JSON, so a key that was added later may be missing."""

from typing import NotRequired, TypedDict

import numpy as np
import shapely
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Line = list[list[float]]

OUTSIDE = "outside"
"""The kind of a road that adds noise but is no part of the project, so that PPFs are not assessed from it."""


class RoadRow(TypedDict):
    id: int
    name: str
    geometry: str
    line: Line
    road_type: NotRequired[str]
    """Where it differs from the scenario's."""
    aadt: int
    speed_kmh: float
    speed_measured: bool
    heavy_pct: float
    width_m: float
    gradient_pct: float | None
    one_way_downhill: bool
    height_m: float
    carriageways: int
    median_m: float
    level_difference_m: float
    surface: str
    surface_correction_db: float
    correction_2014_db: NotRequired[float | None]
    own_correction: bool
    notes: list[str]
    uncertainty_db: float


class BarrierRow(TypedDict):
    id: int | None
    name: str
    status: str
    height_m: float
    geometry: str
    line: Line
    kind: NotRequired[str]
    absorptive: NotRequired[bool]


class BuildingRow(TypedDict):
    id: int
    height_m: float
    outline: Line


class GroundRow(TypedDict):
    outline: Line
    holes: list[Line]
    soft_pct: float


class TerrainRow(TypedDict):
    heights_m: NDArray[np.float32]
    west: float
    north: float
    cell_m: float


class ReceiverRow(TypedDict):
    id: int
    label: str
    is_ppf: bool
    x: float
    y: float
    floors: int
    height_m: float
    building: int | None


class Settings(TypedDict):
    road_type: str
    clears_buildings: bool
    contour_spacing_m: int | None
    reach_m: int
    soft_ground_pct: float
    search_radius_m: float | None


class Snapshot(Settings):
    correction_set: dict[str, str]
    criteria: list[int]
    """Of the scenario's own kind of road. A PPF that another kind governs has its own."""
    roads: list[RoadRow]
    barriers: list[BarrierRow]
    buildings: list[BuildingRow]
    ground: list[GroundRow]
    terrain: TerrainRow | None
    design_surface: NotRequired[str]
    terrain_warnings: NotRequired[list[str]]
    receivers: list[ReceiverRow]
    unplaced: int
    assumed_heights: int
    buildings_on_road: int


def is_in_project(road: RoadRow) -> bool:
    return road.get("road_type") != OUTSIDE


def project_roads(snapshot: Snapshot) -> list[RoadRow]:
    return [road for road in snapshot["roads"] if is_in_project(road)]


def reflects(barrier: BarrierRow) -> bool:
    """A barrier with no kind was frozen before walls reflected, and its working must still add up to its result."""
    return barrier.get("kind") == "wall" and not barrier.get("absorptive")


def line_of(geometry: shapely.Geometry | str) -> Line:
    return shapely.get_coordinates(shapely.from_wkt(geometry) if isinstance(geometry, str) else geometry).tolist()
