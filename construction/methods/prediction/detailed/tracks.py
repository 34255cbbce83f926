"""Where a machine may be, as one listener sees it: positions 10 m apart, one of which is the nearest."""

import math
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Geometry

from construction.methods.prediction.layout import SPACING_M
from construction.methods.prediction.paths import Array, positions_along

MOST_POSITIONS = 41
"""Of longer work, a listener hears the 400 m that is nearest."""


@dataclass(frozen=True)
class Track:
    """A run of `count` positions along a line, or along the edge of an area."""

    edge: Geometry
    count: int
    across: Geometry | None = None
    """An area, if the run is to be on its far side."""

    def along_m(self, xy: Array) -> Array:
        """By listener and position."""
        if not (length_m := self.edge.length):
            return np.zeros((len(xy), 1))
        nearest_m = shapely.line_locate_point(self.edge, shapely.points(self._opposite(xy)))
        before = np.full(len(xy), self.count // 2)
        if not self.edge.is_closed:
            room_before, room_after = nearest_m // SPACING_M, (length_m - nearest_m) // SPACING_M
            before = np.minimum(np.maximum(before, self.count - 1 - room_after), room_before)
            # A position that does not fit stands at the farther end.
            before += (room_before + room_after + 1 < self.count) & (room_after < room_before)
        along_m = nearest_m[:, None] + SPACING_M * (np.arange(self.count) - before[:, None])
        return along_m if self.edge.is_closed else along_m.clip(0, length_m)

    def positions(self, xy: Array) -> Array:
        return positions_along(self.edge, self.along_m(xy))

    def _opposite(self, xy: Array) -> Array:
        if self.across is None:
            return xy
        nearest = shapely.get_coordinates(shapely.shortest_line(self.edge, shapely.points(xy)))[::2]
        onward = (nearest - xy) / np.maximum(np.hypot(*(nearest - xy).T), 1e-9)[:, None]
        return nearest + onward * 2 * self.across.area / self.across.length


def tracks_of(place: Geometry, most: int = MOST_POSITIONS) -> list[Track]:
    """One for each part. A long area has another on its far side, which a barrier on the near side hides less."""
    tracks = []
    for part in shapely.get_parts(shapely.line_merge(place) if isinstance(place, shapely.MultiLineString) else place):
        edge = part.exterior if isinstance(part, shapely.Polygon) else part
        is_ring = bool(edge.length and edge.is_closed)
        room = max(math.floor(edge.length / SPACING_M + 1e-9) + (not is_ring), 1)
        tracks.append(Track(edge, min(room, most)))
        if isinstance(part, shapely.Polygon) and room > most > 1:
            tracks.append(Track(edge, most, part))
    return tracks


def lines_of(tracks: list[Track], machines: int) -> NDArray[np.intp]:
    """Every way to stand a crew in line: by line and place, a position among all the tracks'.

    The first place is the loudest machine's, and the rest are on alternate sides. With too little room, they bunch up.

    >>> lines_of([Track(shapely.Point(0, 0), 3)], 2).tolist()
    [[0, 1], [1, 0], [1, 2], [2, 1]]
    """
    lines, first = [], 0
    for track in tracks:
        numbers, places = np.arange(track.count), np.arange(machines) * min(track.count, machines) // machines
        for lean in (0.25, -0.25):
            lines.append(first + np.abs(numbers - numbers[:, None] - lean).argsort(axis=1)[:, places])
        first += track.count
    return np.unique(np.concatenate(lines), axis=0)
