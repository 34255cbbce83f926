"""One turn's machines at each receiver: on its loudest wall and floor, from where they are loudest there."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Geometry

from assessments.methods.premises import STOREY_M
from construction.methods.iso9613.scene import RANGE_M
from construction.methods.noise import MOST_SCREENING_DB, NEAREST_M, Plant, facade_laeq, facade_lafmax, traverse_factor
from construction.methods.prediction.detailed import gains
from construction.methods.prediction.detailed.gains import Gains, band_shares
from construction.methods.prediction.detailed.surroundings import has_temporary_barriers, surroundings_of
from construction.methods.prediction.detailed.tracks import MOST_POSITIONS, Track, lines_of, tracks_of
from construction.methods.prediction.detailed.walls import Listeners, Origin, facing_walls, loud_walls
from construction.methods.prediction.inputs import Site, Work
from construction.methods.prediction.layout import MOST_PLACES, SPACING_M, order_in_line
from construction.methods.prediction.paths import Array, distances_m, place_of

Energy = NDArray[np.float32]

_MOST_AT_ONCE = 4000
"""Receivers, to bound the memory in use."""


def energy_of(level_db: float) -> float:
    return float(10 ** (level_db / 10))


def in_decibels(energy: Energy | Array) -> Array:
    return 10 * np.log10(np.maximum(energy, 1e-20), dtype=float)


@dataclass(frozen=True, eq=False)
class Hearing:
    """One turn at some listeners. Energies are 10^(level / 10)."""

    site: Site
    work: Work
    chosen: NDArray[np.intp]
    """The receivers, by their positions in the site's list."""
    listeners: Listeners
    most: int = MOST_POSITIONS

    def place(self, plant: Plant) -> Geometry:
        return place_of(plant, self.work)

    def tracks(self, place: Geometry) -> list[Track]:
        return tracks_of(place, self.most)

    @cached_property
    def _gains(self) -> dict[tuple[int, float, bool], Gains]:
        return {}

    def gains(self, plant: Plant, temporary_barriers: bool = True) -> Gains:
        if (key := (id(self.place(plant)), plant.height_m, temporary_barriers)) not in self._gains:
            around = surroundings_of(self.site, self.work, self.place(plant), temporary_barriers)
            self._gains[key] = gains.gains_to(self.site, around, plant.height_m, self.listeners.at, self.most)
        return self._gains[key]

    def site_gain(self, plant: Plant) -> Energy:
        """By listener and position, for this machine's spectrum."""
        shares = band_shares(plant.spectrum_db)
        gain = self.gains(plant).weighted(shares)
        if has_temporary_barriers(self.site, self.work):
            without = self.gains(plant, temporary_barriers=False).weighted(shares)
            gain = np.maximum(gain, without * energy_of(-MOST_SCREENING_DB))
        return gain

    @cached_property
    def spreads(self) -> list[tuple[Energy, Energy]]:
        """For each row of plant: its distance, and its gain over the square of that."""
        found = []
        for plant in self.work.plant:
            gain, distance_m = self.site_gain(plant), np.maximum(self.gains(plant).distance_m, plant.setback_m)
            if plant.screening_db:  # As in the guide's method, it stands in for the map's if it is the greater.
                gain = np.minimum(gain, np.maximum(gain, 1) * energy_of(-plant.screening_db))
            found.append((distance_m, gain / distance_m**2))
        return found

    @cached_property
    def by_position(self) -> list[Energy]:
        """For each row of plant, by listener and position, as if all its machines were there."""
        found = []
        for plant, (distance_m, spread) in zip(self.work.plant, self.spreads, strict=True):
            if plant.motion == "fast":
                # The guide's endless route, with the gain averaged over the angle that this one fills.
                gain = spread.sum(axis=1) / (distance_m**-2).sum(axis=1)
                passing = gain * energy_of(facade_laeq(plant, 1.0)) / distance_m.min(axis=1)
                found.append(np.broadcast_to(passing[:, None], spread.shape))
                continue
            energy = spread * energy_of(facade_laeq(replace(plant, motion="stationary"), 1.0))
            if plant.motion == "slow":
                energy *= traverse_factor(plant.traverse_m, distance_m)
            found.append(energy)
        return found

    @cached_property
    def order(self) -> list[int]:
        return order_in_line(self.work)

    @cached_property
    def lines(self) -> NDArray[np.intp]:
        """By line and machine in `order`: its position."""
        machines = len(self.order)
        lines = lines_of(self.tracks(self.work.place), max(min(machines, MOST_PLACES), 1))
        return lines[:, np.minimum(np.arange(max(machines, 1)), MOST_PLACES - 1)]

    def _in_line(self) -> Iterator[tuple[int, NDArray[np.intp], float]]:
        """Each machine's row, its position in every line, and its share of the row."""
        return ((row, self.lines[:, place], 1 / self.order.count(row)) for place, row in enumerate(self.order))

    @cached_property
    def by_line(self) -> Energy:
        """The machines that stand in line, together, by listener and line."""
        total = np.zeros((len(self.listeners.at), len(self.lines)), dtype=np.float32)
        for row, positions, share in self._in_line():
            total += self.by_position[row].take(positions, axis=1) * share
        return total

    @cached_property
    def by_machine(self) -> Energy:
        """By row of plant and listener, with the line and every other machine where it is loudest."""
        found = np.zeros((len(self.work.plant), len(self.listeners.at)), dtype=np.float32)
        everyone, best = np.arange(len(self.listeners.at)), self.by_line.argmax(axis=1)
        for row, positions, share in self._in_line():
            found[row] += self.by_position[row][everyone, positions[best]] * share
        for row in set(range(len(found))).difference(self.order):
            found[row] = self.by_position[row].max(axis=1)
        return found

    def at_worst(self, by_listener: Energy) -> Energy:
        return np.maximum.reduceat(by_listener, self.listeners.firsts)

    @cached_property
    def loudest(self) -> NDArray[np.intp]:
        """Each receiver's loudest listener."""
        return np.lexsort((-self.by_machine.sum(axis=0), self.listeners.receiver))[self.listeners.firsts]

    @cached_property
    def floors(self) -> NDArray[np.intp]:
        """Each listener's, from 0."""
        above_m = self.listeners.at[:, 2] - self.site.receivers.height_m[self.chosen][self.listeners.receiver]
        return np.rint(above_m / STOREY_M).astype(np.intp)

    def laeq_db(self) -> Array:
        """By row of plant and receiver."""
        return in_decibels(self.by_machine[:, self.loudest])

    def lafmax_db(self) -> Array:
        """Likewise, on whichever wall and floor each is loudest."""
        found = np.full((len(self.work.plant), len(self.chosen)), np.nan)
        for row, (plant, (_, spread)) in enumerate(zip(self.work.plant, self.spreads, strict=True)):
            if plant.maximum_db is not None:
                found[row] = facade_lafmax(plant.maximum_db, 1.0) + in_decibels(self.at_worst(spread.max(axis=1)))
        return found


def _places(work: Work) -> list[Geometry]:
    return list({id(place): place for place in (place_of(plant, work) for plant in work.plant)}.values())


def _near_and_far(site: Site, work: Work) -> tuple[list[Geometry], NDArray[np.intp], NDArray[np.intp]]:
    """The machines' places; then the receivers on the map that the work is judged at, but for any inside it."""
    places = _places(work)
    nearest_m = np.min([distances_m(site.receivers, place) for place in places], axis=0)
    modelled = site.receivers.located & work.scope.covers(site.receivers.ids) & (nearest_m > NEAREST_M)
    return places, np.flatnonzero(modelled & (nearest_m <= RANGE_M)), np.flatnonzero(modelled & (nearest_m > RANGE_M))


def _origins(site: Site, work: Work) -> list[Origin]:
    arounds = {id(place): surroundings_of(site, work, place) for place in _places(work)}
    origins = (Origin.of(arounds[id(place_of(plant, work))], plant.height_m, work.moves_along) for plant in work.plant)
    return list(dict.fromkeys(origins))


def unworked(site: Site, work: Work) -> NDArray[np.intp]:
    """The receivers in range whose paths are not kept."""
    _, near, _ = _near_and_far(site, work)
    return near[site.paths.lacks(*_origins(site, work)[0].kept_as(site, near))]


def hearings(site: Site, work: Work) -> Iterator[Hearing]:
    places, near, far = _near_and_far(site, work)
    for first in range(0, len(near), _MOST_AT_ONCE):
        chosen = near[first : first + _MOST_AT_ONCE]
        yield Hearing(site, work, chosen, loud_walls(site, _origins(site, work), chosen))
    if len(far):
        yield Hearing(site, work, far, facing_walls(site, shapely.GeometryCollection(places), far), most=1)


def by_stretch_db(hearing: Hearing, stretches: int) -> Array:
    """By receiver and equal stretch of a line: the level with the loudest machine anywhere in that stretch."""
    work, at = hearing.work, hearing.listeners.at
    (track,) = hearing.tracks(work.place)
    heads, total = hearing.lines[:, 0], hearing.by_line.copy()
    for row, plant in enumerate(work.plant):
        if row not in hearing.order:
            total += hearing.by_position[row][:, heads] if plant.place is None else hearing.by_machine[row][:, None]
    stretch_m, along_m = track.edge.length / stretches, track.along_m(at[:, :2])[:, heads]
    if track.edge.is_closed:
        along_m %= track.edge.length
    squared_m2 = ((track.positions(at[:, :2])[:, heads] - at[:, None, :2]) ** 2).sum(axis=2)
    found, everyone = np.empty((len(at), stretches), dtype=np.float32), np.arange(len(at))
    for number in range(stretches):
        outside_m = np.abs(along_m - (number + 0.5) * stretch_m) - stretch_m / 2
        # A stretch beyond those heard fades from the nearest of them, as it would in the open.
        gap_m, edge = outside_m.min(axis=1).clip(0), outside_m.argmin(axis=1)
        end = track.edge.interpolate(number * stretch_m), track.edge.interpolate((number + 1) * stretch_m)
        ends_m2 = np.min([((at[:, :2] - point.coords[0][:2]) ** 2).sum(axis=1) for point in end], axis=0)
        fading = np.where(gap_m > SPACING_M, np.minimum(squared_m2[everyone, edge] / np.maximum(ends_m2, 1), 1), 1)
        heard = outside_m <= np.where(gap_m > SPACING_M, gap_m + 4 * SPACING_M, np.maximum(gap_m, 0))[:, None]
        found[:, number] = np.where(heard, total, 0).max(axis=1) * fading
    return in_decibels(hearing.at_worst(found))
