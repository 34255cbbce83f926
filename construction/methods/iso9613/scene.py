"""What a scene holds. Coordinates are NZTM metres. A height is above the ground, and an elevation above the datum."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from numpy.typing import ArrayLike

from surfaces.methods.crtn.terrain import Terrain

__all__ = ["Barrier", "Building", "Ground", "Scene", "Terrain"]

WALL_WITH_WINDOWS = 0.2
RANGE_M = 1000.0
HIGHEST_M = 30.0
ACCURACY = (
    "ISO 9613-2 states ± 3 dB for broadband noise downwind, up to 1,000 m away and a mean height of 30 m. "
    "Screened and reflected paths are less certain."
)


@dataclass(frozen=True)
class Barrier:
    """A thin wall of at least 10 kg/m² with no gaps. It may bend or close on itself."""

    line: ArrayLike
    height_m: float = 0.0
    top_elevations_m: Sequence[float] | None = None
    """One for each point of the line, in place of a height."""
    absorption: float | Sequence[float] = 0.0
    """One for all bands, or one for each."""


@dataclass(frozen=True)
class Building:
    """A flat-topped block. Its height is above the mean of the ground at its corners."""

    outline: ArrayLike
    height_m: float = 0.0
    roof_elevation_m: float | None = None
    absorption: float | Sequence[float] = WALL_WITH_WINDOWS


@dataclass(frozen=True)
class Ground:
    """An area with its own ground factor: 0 is hard and 1 porous. Where areas overlap, the later one counts."""

    outline: ArrayLike
    factor: float
    holes: Sequence[ArrayLike] = ()


@dataclass(frozen=True)
class Scene:
    barriers: Sequence[Barrier] = ()
    buildings: Sequence[Building] = ()
    ground: Sequence[Ground] = ()
    terrain: Terrain | None = None
    ground_factor: float = 0.0
    temperature_c: float = 10.0
    humidity_pct: float = 70.0
    ground_method: Literal["general", "alternative"] = "general"
    reflections: bool = False
    slight_share: float = 0.0
    """For speed in a town. A way round a side that is sure to carry less than this share of what goes over the top is
    traced no further, and is taken to carry half of the most that it could."""
