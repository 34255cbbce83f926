"""What a scene holds. Coordinates are NZTM metres, and heights are metres above the ground."""

from collections.abc import Sequence
from dataclasses import dataclass

from numpy.typing import ArrayLike

from surfaces.methods.crtn.terrain import Terrain

__all__ = ["Barrier", "Building", "Ground", "Road", "Scene", "Terrain"]


@dataclass(frozen=True)
class Road:
    """A section of road with one traffic flow and one surface."""

    line: ArrayLike
    """The centre line."""
    width_m: float
    """From outer kerb to outer kerb, including any median."""
    aadt: float
    """Vehicles a day in all lanes, or an hour in a scene that is `hourly`."""
    speed_kmh: float
    heavy_pct: float
    surface_correction_db: float = 0.0
    gradient_pct: float | None = None
    """None takes the section's mean gradient from the terrain, or zero without one."""
    height_m: float = 0.0
    carriageways: int = 1
    median_m: float = 0.0
    level_difference_m: float = 0.0
    """How far the right-hand carriageway, looking along `line`, is above the left-hand one."""
    one_way_downhill: bool = False
    speed_measured: bool = False


@dataclass(frozen=True)
class Barrier:
    """A wall, or the crest of a bund."""

    line: ArrayLike
    height_m: float
    absorptive: bool = False
    """True of a bund too. A hard wall reflects to the other side of the road, as a façade does."""


@dataclass(frozen=True)
class Building:
    """A flat-topped block. Each of its walls is a screen."""

    outline: ArrayLike
    height_m: float


@dataclass(frozen=True)
class Ground:
    """An area that is softer or harder than the rest of the scene. Where areas overlap, the later one counts."""

    outline: ArrayLike
    soft_pct: float
    holes: Sequence[ArrayLike] = ()


@dataclass(frozen=True)
class Scene:
    roads: Sequence[Road]
    barriers: Sequence[Barrier] = ()
    buildings: Sequence[Building] = ()
    ground: Sequence[Ground] = ()
    terrain: Terrain | None = None
    soft_ground_pct: float = 0.0
    search_radius_m: float | None = None
    opposite_facades: bool = True
    """Whether buildings and hard walls across the road reflect."""
    hourly: bool = False
    """Flows are for one hour, and so levels are L10(1h) in place of LAeq(24h)."""
