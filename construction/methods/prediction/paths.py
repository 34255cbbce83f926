"""The paths from where a machine may be to each receiver, and what screens them.

A barrier can hide the nearest point of a work area and leave the rest in view. So a screened machine is tried at
other positions too and taken at its loudest, and a haul route is averaged over the angle that it fills.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Geometry

from assessments.methods.premises import STOREY_M
from construction.methods.noise import NEAREST_M, Plant, facade_laeq, facade_lafmax
from construction.methods.prediction.inputs import Receivers, Site, Work
from construction.methods.prediction.screening import Screens

Array = NDArray[np.float64]

# Offsets along an edge, as multiples of the distance to it, that are 10° apart as a receiver sees them.
_FAN = np.tan(np.radians(np.arange(-80, 81, 10)))
_SPREAD_POSITIONS = 16


def place_of(plant: Plant, work: Work) -> Geometry | None:
    return work.place if plant.place is None else plant.place


def distances_m(receivers: Receivers, place: Geometry | None) -> Array:
    """To the nearest point of a place, or as typed where either is not on the map. NaN where there is neither."""
    if place is None:
        return np.maximum(receivers.distance_m, NEAREST_M)
    if isinstance(place, shapely.Point):
        east, north = receivers.xy[:, 0] - place.x, receivers.xy[:, 1] - place.y
        measured = np.sqrt(east * east + north * north)
    else:
        measured = shapely.distance(place, receivers.points)
    return np.maximum(np.where(np.isnan(measured), receivers.distance_m, measured), NEAREST_M)


def edges_of(place: Geometry) -> list[Any]:
    return [part.exterior if isinstance(part, shapely.Polygon) else part for part in shapely.get_parts(place)]


def positions_along(edge: Any, along_m: Array) -> Array:
    xy = shapely.get_coordinates(edge)
    chainage_m = np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(xy, axis=0), axis=1))])
    along_m = along_m % edge.length if edge.is_closed else along_m
    return np.stack([np.interp(along_m, chainage_m, xy[:, axis]) for axis in (0, 1)], axis=-1)


def _other_positions(place: Geometry, points: Any, nearest_m: Array) -> tuple[Array, Array]:
    """Positions to try, by position and receiver, and the weight of each in the view of a route."""
    positions, weights = [], []
    for edge in edges_of(place):
        if not edge.length:
            positions.append(np.broadcast_to(shapely.get_coordinates(edge)[0], (1, len(points), 2)))
            weights.append(np.zeros((1, len(points))))
            continue
        fan_m = shapely.line_locate_point(edge, points) + np.outer(_FAN, nearest_m)
        spread_m = np.outer(np.linspace(0, edge.length, _SPREAD_POSITIONS), np.ones(len(points)))
        along_m = np.sort(np.vstack([fan_m % edge.length if edge.is_closed else fan_m, spread_m]), axis=0)
        along_m = along_m.clip(0, edge.length)
        positions.append(positions_along(edge, along_m))
        weights.append(np.gradient(np.pad(along_m, ((1, 1), (0, 0)), mode="edge"), axis=0)[1:-1])
    return np.concatenate(positions), np.concatenate(weights)


@dataclass(frozen=True)
class Paths:
    """By position and receiver, with the nearest position first."""

    distance_m: Array
    share: Array
    length_m: Array
    """How much of a route the position stands for."""
    screen: NDArray[np.int64]
    path_difference_m: Array

    def laeq_db(self, plant: Plant) -> tuple[Array, NDArray[np.intp]]:
        """A machine's screened level at each receiver, and the position that governs it."""
        if plant.motion == "fast" and len(self.share) > 1:
            angle = self.length_m / self.distance_m**2
            angle[0] = np.where(angle.any(axis=0), 0, 1)
            share = (angle * self.share).sum(axis=0) / angle.sum(axis=0)
            return facade_laeq(plant, self.distance_m[0]) + 10 * np.log10(share), np.zeros(len(share), dtype=np.intp)
        levels = facade_laeq(plant, self.distance_m) + 10 * np.log10(self.share)
        return levels.max(axis=0), levels.argmax(axis=0)

    def lafmax_db(self, lafmax10_db: float) -> Array:
        return (facade_lafmax(lafmax10_db, self.distance_m) + 10 * np.log10(self.share)).max(axis=0)


class Tracer:
    """Screening between any place and one floor of some receivers, all of which are on the map."""

    def __init__(self, site: Site, chosen: Any, floor: int, use_site: bool, own_barriers: Screens) -> None:
        self._site, self._chosen = site, chosen
        xy = site.receivers.xy[chosen]
        self._receivers = np.column_stack([xy, site.receivers.height_m[chosen] + floor * STOREY_M, site.ground_m(xy)])
        self._sets = [own_barriers] if own_barriers else []
        if use_site and site.screens:
            self._sets.append(site.screens)
        self._traced: dict[tuple[int, float, float], Paths] = {}

    def screen_name(self, number: int) -> str:
        screen = [screen for screens in self._sets for screen in screens.screens][number]
        kind = "Building" if shapely.get_dimensions(screen.shape) == 2 else "Barrier"
        return f"{screen.name or kind}, {screen.height_m:g} m high"

    def paths(self, plant: Plant, place: Geometry) -> Paths:
        key = (id(place), plant.height_m, plant.setback_m)
        if key not in self._traced:
            self._traced[key] = self._trace(plant, place)
        return self._traced[key]

    @cached_property
    def _points(self) -> Any:
        return self._site.receivers.points[self._chosen]

    def _trace(self, plant: Plant, place: Geometry) -> Paths:
        everyone = np.arange(len(self._receivers))
        if isinstance(place, shapely.Point):
            position = np.broadcast_to([place.x, place.y], (1, len(everyone), 2))
            return self._from(position, np.zeros((1, len(everyone))), everyone, plant)
        position = shapely.get_coordinates(shapely.shortest_line(place, self._points))[None, ::2]
        nearest = self._from(position, np.zeros((1, len(everyone))), everyone, plant)
        # With the nearest point in view, no other can be louder, and a route is left unscreened.
        hidden = np.flatnonzero(nearest.share[0] < 1)
        if not len(hidden):
            return nearest
        others = self._from(
            *_other_positions(place, self._points[hidden], nearest.distance_m[0, hidden]), hidden, plant
        )
        columns = {}
        for name, first in vars(nearest).items():
            columns[name] = np.repeat(first, len(others.share) + 1, axis=0)
            columns[name][1:, hidden] = getattr(others, name)
        return Paths(**columns)

    def _from(self, positions: Array, length_m: Array, chosen: NDArray[np.intp], plant: Plant) -> Paths:
        from construction.methods.prediction.diffraction import shares  # numba takes a while to import

        receivers = np.tile(self._receivers[chosen], (len(positions), 1))
        offset = positions.reshape(-1, 2) - receivers[:, :2]
        plan_m = np.sqrt(offset[:, 0] ** 2 + offset[:, 1] ** 2)
        distance_m = np.maximum(plan_m, max(plant.setback_m, NEAREST_M))
        xy = positions.reshape(-1, 2)
        if plant.setback_m:
            xy = receivers[:, :2] + offset * (distance_m / np.maximum(plan_m, 1e-9))[:, None]
        sources = np.column_stack([xy, np.full(len(xy), plant.height_m), self._site.ground_m(xy)])
        share, screen, difference_m, numbered = np.ones(len(xy)), np.full(len(xy), -1), np.zeros(len(xy)), 0
        for screens in self._sets:
            on_site = screens is self._site.screens
            own = self._site.own_buildings[self._chosen][chosen] if on_site else np.full(len(chosen), -1)
            passed, which, over_m = shares(sources, receivers, np.tile(own, len(positions)), screens.packed)
            better = passed < share
            share, difference_m = np.where(better, passed, share), np.where(better, over_m, difference_m)
            screen = np.where(better, which + numbered, screen)
            numbered += len(screens)
        shape = length_m.shape
        return Paths(
            distance_m.reshape(shape),
            share.reshape(shape),
            length_m,
            screen.reshape(shape),
            difference_m.reshape(shape),
        )
