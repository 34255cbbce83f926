"""Ties route positions to a scenario's roads, and gives the sound energy that each PPF gets from any length of them."""

from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.ops import substring

from surfaces.methods.assessment import heard_ppfs, prepared_scene
from surfaces.methods.names import known_surface
from surfaces.methods.reseal.changes import Layer
from surfaces.methods.reseal.nearby import RouteRow
from surfaces.methods.snapshot import RoadRow, Snapshot
from surfaces.methods.stretches import cut, part_of

Floats = NDArray[np.float64]

ON_THE_ROUTE_M = 25.0
_SAMPLES_A_PIECE = 10
_SHORTEST_PIECE_M = 20.0
_MOST_PIECES = 500


@dataclass(frozen=True)
class Route:
    """A line that is drawn in the direction of rising route position, and the samples of road that lie along it."""

    line: shapely.LineString
    start_m: float
    samples: NDArray[np.intp]
    positions_m: Floats
    """Of each sample, in rising order."""

    def between(self, start_m: float, end_m: float) -> NDArray[np.intp]:
        return self.samples[slice(*np.searchsorted(self.positions_m, (start_m, end_m)))]

    def part(self, start_m: float, end_m: float) -> shapely.LineString:
        return substring(self.line, max(start_m - self.start_m, 0), max(end_m - self.start_m, 0))


class Corridor:
    """The roads in pieces short enough to predict, each sampled finely enough to take a reseal's ends.

    A sample's gain is its surface correction as a ratio of energies.
    """

    def __init__(self, snapshot: Snapshot, routes: list[RouteRow]) -> None:
        self.roads = roads = snapshot["roads"]
        lines = np.array([shapely.LineString(road["line"]) for road in roads])
        pieces = cut(roads, max(_SHORTEST_PIECE_M, shapely.length(lines).sum() / _MOST_PIECES))
        shares = (np.arange(_SAMPLES_A_PIECE) + 0.5) / _SAMPLES_A_PIECE
        along = np.concatenate([piece.start_m + piece.length_m * shares for piece in pieces])
        self.sections = np.repeat([piece.section for piece in pieces], _SAMPLES_A_PIECE)
        self.gains = 10 ** (np.array([road["surface_correction_db"] for road in roads]) / 10)[self.sections]
        points, ahead = (shapely.line_interpolate_point(lines[self.sections], along + step) for step in (0, 0.5))
        self.routes = {route["road"]: _route(route, points, ahead) for route in routes}
        self.ppfs, exposed, _ = heard_ppfs(snapshot)
        bare = [part_of(roads[p.section], p.start_m, p.end_m) | {"surface_correction_db": 0} for p in pieces]
        energy = prepared_scene(snapshot | {"roads": bare}).energy_by_section(exposed)
        self._energy = np.ascontiguousarray(energy.T) / _SAMPLES_A_PIECE

    def energy(self, samples: NDArray[np.intp], gains: Floats | float) -> Floats:
        """What each PPF receives from these samples at these gains."""
        pieces, owners = np.unique(samples // _SAMPLES_A_PIECE, return_inverse=True)
        return np.bincount(owners, np.broadcast_to(gains, samples.shape), len(pieces)) @ self._energy[pieces]

    def total_energy(self, gains: Floats) -> Floats:
        return self.energy(np.arange(len(gains)), gains)

    def samples(self, road: str, start_m: float, end_m: float) -> NDArray[np.intp]:
        return self.routes[road].between(start_m, end_m) if road in self.routes else np.empty(0, np.intp)

    def section_at(self, samples: NDArray[np.intp]) -> RoadRow:
        return self.roads[self.sections[samples[len(samples) // 2]]]

    def modelled_layers(self) -> list[Layer]:
        """The scenario's own surfaces, by route position."""
        layers = []
        for name, route in self.routes.items():
            for section in np.unique(self.sections[route.samples]).tolist():
                road = self.roads[section]
                sampled = route.positions_m[self.sections[route.samples] == section]
                ends = route.start_m + shapely.line_locate_point(route.line, shapely.points(road["line"]))
                start = max(ends.min(), sampled.min() - ON_THE_ROUTE_M)
                end = min(ends.max(), sampled.max() + ON_THE_ROUTE_M)
                layers.append(
                    Layer(0, name, "", round(start), round(end), str(known_surface(road["surface"]) or road["surface"]))
                )
        return layers


def _route(route: RouteRow, points: np.ndarray, ahead: np.ndarray) -> Route:
    line = shapely.LineString(route["line"])
    shapely.prepare(line)
    near = np.flatnonzero(shapely.dwithin(line, points, ON_THE_ROUTE_M))
    here, next_to = (shapely.line_locate_point(line, each[near]) for each in (points, ahead))
    # A side road crosses the route, and road beyond its ends gets no further along it.
    runs_with = np.abs(next_to - here) >= 0.7 * shapely.distance(points[near], ahead[near])
    order = np.argsort(here[runs_with], kind="stable")
    return Route(line, route["start_m"], near[runs_with][order], route["start_m"] + here[runs_with][order])
