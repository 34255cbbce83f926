"""The construction noise equations of the State highway construction and maintenance noise and vibration guide (2019).

Distances may be numbers or arrays. Levels are at a façade, 1 m from the wall.
"""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from assessments.methods.decibels import energy_sum, whole_db
from construction.methods.equipment.spectra import normalised, spectrum_of
from construction.methods.storable import DERIVED, Shape

Motion = Literal["stationary", "slow", "fast"]

FACADE_DB = 3.0
RANGE_M = 200.0
"""Beyond this the method over-predicts, because it leaves out absorption by the ground and the air."""
NEAREST_M = 1.0
"""A receiver inside the work is taken to be this far from it."""
MOST_SCREENING_DB = 15.0
FARTHEST_SETBACK_M = 20_000


@dataclass(frozen=True)
class Plant:
    """One kind of machine, as it works in the loudest 15 minutes."""

    name: str
    lp10_db: float
    motion: Motion = "stationary"
    quantity: float = 1
    on_time_pct: float = 100
    traverse_m: float = 0
    vehicles_per_hour: float = 0
    speed_kmh: float = 0
    lafmax10_db: float | None = None
    screening_db: float = 0
    """A stated reduction. Where screens on the map give more, theirs is used instead."""
    height_m: float = 2.0
    place: Shape | None = None
    """Its own position or haul route. None means anywhere in the activity's work area."""
    setback_m: float = 0
    """It is kept at least this far from every receiver."""
    source: str = ""
    id: int | None = None
    crew: int | None = None
    """The id of one of its work's crews. With none, it works all the time, at the nearest point."""
    stand_in: str = ""
    """What it is taken as, if no level is published for it."""
    type: Annotated[str, DERIVED] = ""
    maximum_margin_db: Annotated[float | None, DERIVED] = None
    """With no `lafmax10_db`, its maximum is estimated as this far above its level."""
    octaves_db: tuple[float, ...] | None = None
    """Its own spectrum, in place of its type's."""

    @property
    def spectrum_db(self) -> tuple[float, ...]:
        """Unweighted octave bands from 63 Hz to 8 kHz, whose A-weighted sum is 0 dB."""
        return normalised(self.octaves_db) if self.octaves_db else spectrum_of(self.type)

    @property
    def maximum_db(self) -> float | None:
        """LAFmax at 10 m, published or estimated."""
        if self.lafmax10_db is not None or self.maximum_margin_db is None:
            return self.lafmax10_db
        return self.lp10_db + self.maximum_margin_db


def maximum_margin_db(impact: bool) -> int:
    """An estimate of LAFmax over a machine's level: Transport for NSW's 5 dB, or Roadnoise's own 10 for impact."""
    return 10 if impact else 5


def level_at_10_m(lw_db: float) -> float:
    """Sound pressure at 10 m from sound power. Equation 1.

    >>> level_at_10_m(109)
    81
    """
    return lw_db - 28


def distance_correction(distance_m: ArrayLike) -> NDArray[np.float64]:
    """Decay from 10 m, at 6 dB for each doubling. Equation 2.

    >>> round(float(distance_correction(50)))
    -14
    """
    return 20 - 20 * np.log10(distance_m)


def share_correction(share: ArrayLike) -> NDArray[np.float64]:
    """For several machines (equation 3), or for a part of the time (equation 5).

    >>> share_correction([4, 0.6]).round(1).tolist()
    [6.0, -2.2]
    """
    with np.errstate(divide="ignore"):
        return 10 * np.log10(share)


def traverse_factor(traverse_m: float, nearest_m: ArrayLike) -> NDArray[np.float64]:
    """Share of the time that slow-moving plant counts as being at its nearest point. Equation 7.

    >>> round(float(traverse_factor(100, 50)), 2)
    0.43
    """
    return np.minimum(1.0, 0.07 + 0.6 ** (traverse_m / np.asarray(nearest_m, dtype=float)))


def haul_level(lp10_db: float, vehicles_per_hour: float, speed_kmh: float, distance_m: ArrayLike) -> Any:
    """Fast-moving plant. Equation 6, whose −2 already holds the façade's +3.

    >>> round(float(haul_level(80, 50, 20, 100)))
    62
    """
    return lp10_db + share_correction(vehicles_per_hour) - 10 * np.log10(speed_kmh) - 10 * np.log10(distance_m) - 2


def facade_laeq(plant: Plant, distance_m: ArrayLike) -> Any:
    """A machine's LAeq(15 min) before any screening. Equations 2 to 8.

    The flow of fast-moving plant already counts its vehicles and their time, so quantity and on-time do not apply.

    >>> round(float(facade_laeq(Plant("Bulldozer", 81, quantity=4), 50)))
    76
    """
    if plant.motion == "fast":
        return haul_level(plant.lp10_db, plant.vehicles_per_hour, plant.speed_kmh, distance_m)
    share: Any = plant.quantity * plant.on_time_pct / 100
    if plant.motion == "slow":
        share = share * traverse_factor(plant.traverse_m, distance_m)
    return plant.lp10_db + distance_correction(distance_m) + FACADE_DB + share_correction(share)


def facade_lafmax(lafmax10_db: float, distance_m: ArrayLike) -> Any:
    """A machine's maximum level, from its own maximum at 10 m.

    >>> round(float(facade_lafmax(90, 100)))
    73
    """
    return lafmax10_db + distance_correction(distance_m) + FACADE_DB


def complying_setback(plant: tuple[Plant, ...], laeq_db: float, lafmax_db: float | None = None) -> int | None:
    """The least whole number of metres at which all the plant together meets the limits, with its stated screening.

    None if that is beyond 20 km.

    >>> complying_setback((Plant("Bulldozer", 81),), 70)  # 70.5 dB, which would round up, is at 47.3 m
    48
    """

    def complies(distance_m: int) -> bool:
        placed = [(item, max(distance_m, item.setback_m)) for item in plant]
        total = float(energy_sum([facade_laeq(item, away) - item.screening_db for item, away in placed]))
        maxima = [
            facade_lafmax(item.maximum_db, away) - item.screening_db
            for item, away in placed
            if item.maximum_db is not None
        ]
        return meets(total, max([0, *maxima]), laeq_db, lafmax_db)

    return least_distance_m(complies)


def meets(level_db: float, maximum_db: float, laeq_db: float, lafmax_db: float | None) -> bool:
    return whole_db(max(level_db, 0)) <= laeq_db and (lafmax_db is None or whole_db(maximum_db) <= lafmax_db)


def least_distance_m(complies: Callable[[int], bool]) -> int | None:
    """The least whole number of metres that complies, or None if that is beyond 20 km."""
    found = bisect_left(range(FARTHEST_SETBACK_M + 1), True, lo=1, key=complies)
    return found if found <= FARTHEST_SETBACK_M else None
