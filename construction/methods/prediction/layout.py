"""A crew's machines in line along the work, loudest nearest, with the line placed where each receiver hears most."""

import math
from dataclasses import replace

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Geometry

from construction.methods.noise import Plant, facade_laeq
from construction.methods.prediction.inputs import Receivers, Work
from construction.methods.prediction.paths import Array, edges_of, positions_along

SPACING_M = 10.0
MOST_PLACES = 30
"""Any more machines than this share the last place."""
_SLIDES = (-0.25, 0.25, 0.5)
"""Of the spacing: where else the line is tried, besides with a machine at the nearest point."""
_SLIDE_WITHIN_M = 100

Line = dict[int, Array]
"""For each row of plant in the line, by its machines and by receiver: the squared distance less the nearest's."""


def length_m(place: Geometry) -> float:
    """Of a line, or of the longest side of an area."""
    if shapely.get_dimensions(place) < 2:
        return place.length
    corners = shapely.get_coordinates(shapely.oriented_envelope(place))
    return float(np.linalg.norm(np.diff(corners, axis=0), axis=1).max())


def order_in_line(work: Work) -> list[int]:
    """The row of plant that stands in each place, nearest first. Passing vehicles and placed machines are left out."""
    rows = [
        row
        for row, plant in enumerate(work.plant)
        if plant.crew is not None and plant.place is None and plant.motion != "fast"
    ]
    rows.sort(key=lambda row: -_energy(work.plant[row]))
    return [row for row in rows for _ in range(min(math.ceil(work.plant[row].quantity), MOST_PLACES))]


def _energy(plant: Plant) -> float:
    return plant.on_time_pct * 10 ** ((plant.lp10_db - plant.screening_db) / 10)


def line_up(work: Work, receivers: Receivers, nearest_m: Array) -> Line:
    """With a typed distance, the work is taken as a straight road that passes the receiver."""
    if len(order := order_in_line(work)) < 2:
        return {}
    places = np.minimum(np.arange(len(order)), MOST_PLACES - 1)
    weights = np.bincount(places, [_energy(work.plant[row]) for row in order]).astype(float)
    farther_m2 = np.zeros((len(weights), len(receivers)))
    on_map = receivers.located & (work.place is not None)
    if len(typed := np.flatnonzero(~on_map)):
        room_m = math.inf if work.place is None else length_m(work.place)
        spacing_m = min(SPACING_M, room_m / len(weights))
        steps = np.arange(-len(weights), len(weights) + 1)[:, None]
        tried = [np.sort((spacing_m * (steps + slide)) ** 2, axis=0)[: len(weights)] for slide in (0, *_SLIDES)]
        farther_m2[:, typed] = _loudest(np.array(tried), weights, nearest_m[typed])
    if len(mapped := np.flatnonzero(on_map)):
        edges, points = edges_of(_merged(work.place)), receivers.points[mapped]
        nearest_edge = np.argmin([shapely.distance(edge, points) for edge in edges], axis=0) if edges[1:] else 0
        for number, edge in enumerate(edges):
            if edge.length and len(chosen := mapped[np.broadcast_to(nearest_edge == number, mapped.shape)]):
                farther_m2[:, chosen] = _along(edge, receivers.take(chosen), weights, nearest_m[chosen])
    return {row: farther_m2[places[np.array(order) == row]] for row in order}


def _merged(place: Geometry) -> Geometry:
    return shapely.line_merge(place) if isinstance(place, shapely.MultiLineString) else place


def _along(edge: Geometry, receivers: Receivers, weights: Array, nearest_m: Array) -> Array:
    spacing_m = min(SPACING_M, edge.length / len(weights))
    opposite_m = shapely.line_locate_point(edge, receivers.points)
    least_m2 = ((positions_along(edge, opposite_m) - receivers.xy) ** 2).sum(axis=-1)

    def slid(slide: float, chosen: NDArray[np.bool_] | slice) -> Array:
        offset_m = spacing_m * (np.arange(-len(weights), len(weights) + 1)[:, None] + slide)
        along_m = opposite_m[chosen] + offset_m
        first_m, last_m = (-edge.length / 2, edge.length / 2) if edge.is_closed else (0, edge.length)
        from_start_m = offset_m if edge.is_closed else along_m
        inside = (from_start_m >= first_m - 1e-6) & (from_start_m <= last_m + 1e-6)
        squared_m2 = ((positions_along(edge, along_m) - receivers.xy[chosen]) ** 2).sum(axis=-1)
        return np.sort(np.where(inside, (squared_m2 - least_m2[chosen]).clip(0), np.inf), axis=0)[: len(weights)]

    farther_m2 = slid(0, slice(None))
    if (near := nearest_m < _SLIDE_WITHIN_M).any():
        tried = np.array([farther_m2[:, near], *(slid(slide, near) for slide in _SLIDES)])
        farther_m2[:, near] = _loudest(tried, weights, nearest_m[near])
    return farther_m2


def _loudest(tried: Array, weights: Array, nearest_m: Array) -> Array:
    """Of several layouts, by layout, place and receiver."""
    tried = np.broadcast_to(tried, (*tried.shape[:2], len(nearest_m)))
    heard = (weights[:, None] / (np.nan_to_num(nearest_m, nan=1) ** 2 + tried)).sum(axis=1)
    return np.take_along_axis(tried, heard.argmax(axis=0)[None, None], axis=0)[0]


def in_line_db(plant: Plant, nearest_m: Array, farther_m2: Array) -> Array:
    """How much quieter a row of plant is in its places than at the nearest point. It is never positive."""
    one = replace(plant, quantity=1, on_time_pct=100)
    distance_m = np.maximum(np.sqrt(nearest_m**2 + farther_m2), plant.setback_m)
    change_db = facade_laeq(one, distance_m) - facade_laeq(one, np.maximum(nearest_m, plant.setback_m))
    return np.minimum(10 * np.log10((10 ** (change_db / 10)).mean(axis=0)), 0)
