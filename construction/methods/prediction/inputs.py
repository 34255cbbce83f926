"""What a prediction is made from. Positions are NZTM metres. Alter any of it with `dataclasses.replace`."""

from dataclasses import dataclass, field, fields, replace
from datetime import time
from functools import cached_property
from typing import Annotated, Any, Literal, Self

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray
from pydantic import BeforeValidator

from assessments.methods.terrain import Grid
from construction.methods.noise import Plant
from construction.methods.noise_criteria import Criteria
from construction.methods.prediction.detailed.kept import KeptPaths
from construction.methods.prediction.detailed.outdoors import Outdoors
from construction.methods.prediction.screening import Screen, Screens
from construction.methods.shifts import ALWAYS, Occupancy, Shifts, occupancy_of
from construction.methods.storable import Shape


def _as_a_screen(stored: dict[str, Any]) -> dict[str, Any]:
    """Format 1 gives an activity's barrier as the points of its `line`."""
    return stored | {"shape": shapely.LineString(stored["line"]).wkt} if "line" in stored else stored


@dataclass(frozen=True)
class Scope:
    """Which receivers an activity is judged at. A distance typed for one job says nothing about another."""

    only: int | None = None
    skips: tuple[int, ...] = ()

    def covers(self, ids: NDArray[np.int64]) -> NDArray[np.bool_]:
        return ~np.isin(ids, self.skips) if self.only is None else ids == self.only


EVERYWHERE = Scope()


@dataclass(frozen=True)
class Crew:
    """The plant that works together. With no hours of its own, it may work at any time in the shift."""

    id: int
    name: str
    starts: time | None = None
    ends: time | None = None
    alongside: bool = False
    """It works at the same time as the others so marked. The rest take turns."""
    with_every_crew: bool = False


@dataclass(frozen=True)
class Work:
    """An activity: its plant, where it may be, and when."""

    name: str
    shifts: Shifts
    plant: tuple[Plant, ...]
    place: Shape | None = None
    """None means that each receiver's typed distance is used."""
    moves_along: bool = False
    """It advances evenly along a line, one stretch a shift."""
    use_site_screening: bool = False
    barriers: tuple[Annotated[Screen, BeforeValidator(_as_a_screen)], ...] = ()
    """Its own barriers, which count even when the site's screens do not."""
    id: int | None = None
    variant_of: int | None = None
    scope: Scope = EVERYWHERE
    crews: tuple[Crew, ...] = ()
    method: Literal["guide", "detailed"] = "guide"

    @property
    def is_detailed(self) -> bool:
        """Work that is not on the map can be predicted only by the guide's method."""
        return self.method == "detailed" and self.place is not None

    @property
    def has_every_maximum(self) -> bool:
        return all(plant.maximum_db is not None for plant in self.plant)

    @property
    def maximum_is_estimated(self) -> bool:
        return any(plant.lafmax10_db is None and plant.maximum_db is not None for plant in self.plant)

    @property
    def is_screened(self) -> bool:
        return bool(self.use_site_screening or self.barriers or self.is_detailed)


@dataclass(frozen=True, eq=False)
class Receivers:
    """One array for each attribute. A receiver has a position, a typed distance, or both; what it lacks is NaN."""

    ids: NDArray[np.int64]
    labels: NDArray[np.object_]
    xy: NDArray[np.float64]
    distance_m: NDArray[np.float64]
    residential: NDArray[np.bool_]
    floors: NDArray[np.int64]
    height_m: NDArray[np.float64]
    """Above each floor."""
    occupancy: NDArray[np.object_]

    @classmethod
    def at(cls, xy: ArrayLike, **given: Any) -> Self:
        """Receivers at positions. Unless told otherwise they are single-storey homes, numbered from 1.

        >>> Receivers.at([(0, 50), (0, 80)], floors=2).floors.tolist()
        [2, 2]
        """
        points = np.asarray(xy, dtype=float).reshape(-1, 2)
        defaults: dict[str, tuple[Any, type]] = {
            "ids": (np.arange(1, len(points) + 1), np.int64),
            "labels": ("", object),
            "distance_m": (np.nan, float),
            "residential": (True, bool),
            "floors": (1, np.int64),
            "height_m": (1.5, float),
            "occupancy": (ALWAYS, object),
        }
        columns: dict[str, Any] = {
            name: np.broadcast_to(np.array(given.pop(name, default), dtype=dtype), len(points))
            for name, (default, dtype) in defaults.items()
        }
        return cls(xy=points, **columns, **given)

    def __len__(self) -> int:
        return len(self.ids)

    def take(self, chosen: Any) -> Self:
        """Some of them, by a mask or a list of positions."""
        return type(self)(**{column.name: getattr(self, column.name)[chosen] for column in fields(self)})

    @property
    def located(self) -> NDArray[np.bool_]:
        return ~np.isnan(self.xy[:, 0])

    @cached_property
    def points(self) -> NDArray[np.object_]:
        points: Any = shapely.points(np.nan_to_num(self.xy))
        points[~self.located] = None
        return points

    @cached_property
    def occupancies(self) -> tuple[list[Occupancy], NDArray[np.int64]]:
        """The distinct patterns of use, and which of them each receiver has."""
        distinct: dict[Occupancy, int] = {}
        which = [distinct.setdefault(occupancy, len(distinct)) for occupancy in self.occupancy]
        return list(distinct), np.array(which, dtype=np.int64)


@dataclass(frozen=True)
class ReceiverColumns:
    """Receivers as they were entered, in order of id."""

    ids: list[int]
    labels: list[str]
    x: list[float | None]
    y: list[float | None]
    distance_m: list[float | None]
    floors: list[int]
    height_m: list[float]
    residential: list[bool]
    occupied_days: list[str]
    occupied_from: list[str]
    occupied_to: list[str]

    @property
    def places(self) -> tuple[object, ...]:
        """What levels depend on."""
        return self.ids, self.x, self.y, self.distance_m, self.floors, self.height_m

    @property
    def uses(self) -> tuple[object, ...]:
        """What only verdicts depend on."""
        return self.labels, self.residential, self.occupied_days, self.occupied_from, self.occupied_to

    def arrays(self) -> Receivers:
        return Receivers.at(
            np.array([self.x, self.y], dtype=float).T,
            ids=self.ids,
            labels=self.labels,
            distance_m=self.distance_m,
            residential=self.residential,
            floors=self.floors,
            height_m=self.height_m,
            occupancy=list(map(occupancy_of, self.occupied_days, self.occupied_from, self.occupied_to)),
        )


@dataclass(frozen=True, eq=False)
class Site:
    """What every activity of a project shares."""

    receivers: Receivers
    screens: Screens = field(default_factory=Screens)
    criteria: Criteria = field(default_factory=Criteria)
    terrain: Grid | None = None
    outdoors: Outdoors = field(default_factory=Outdoors)
    paths: KeptPaths = field(default_factory=KeptPaths)
    at_walls: bool = True
    """Whether the detailed method takes a receiver at a building to stand for all its walls. A microphone does not."""

    def only(self, chosen: Any) -> "Site":
        """The same site with some of its receivers, each of which keeps the level that it has among them all."""
        return replace(self, receivers=self.receivers.take(chosen))

    def ground_m(self, xy: NDArray[np.float64]) -> NDArray[np.float64]:
        """The height of the ground, or NaN where it is not known."""
        return np.full(len(xy), np.nan) if self.terrain is None else np.asarray(self.terrain.sample(xy), dtype=float)

    @cached_property
    def own_buildings(self) -> NDArray[np.int64]:
        return self.screens.buildings_at(self.receivers.points)
