"""How a route that leaves today's highway changes each PPF's distance from the traffic."""

from typing import NamedTuple

import shapely

from assessments.screenings.measuring import Place
from assessments.site.models import Highway
from surfaces.methods.road_screening import PPF_DISTANCE_M
from surfaces.road_screenings.services import traffic_lanes

_SAME_LINE_M = 10
_SAME_ROAD_M = 100


class Move(NamedTuple):
    label: str
    after_m: float
    before_m: float


def todays_road(place: Place) -> shapely.Geometry | None:
    """The saved highway, if the place is a route that realigns it."""
    if not place.alignment:
        return None
    route = place.alignment.shape
    highway = shapely.union_all([section.shape for section in Highway.objects.active_in(place.project)])
    if not highway.dwithin(route, _SAME_ROAD_M) or highway.buffer(_SAME_LINE_M).covers(route):
        return None
    return highway


def moves_of(place: Place, today: shapely.Geometry, width_m: float) -> list[Move]:
    """The nearest PPF, then each whose distance shrinks by a larger share than that of any nearer one.

    Any other PPF is both quieter and less changed than one of these.
    """
    [old_lanes] = traffic_lanes([today], width_m)
    moves, largest = [], 0.0
    for near in place.ppfs.on_map_within(traffic_lanes(place.works, width_m), PPF_DISTANCE_M):
        before_m = round(old_lanes.distance(near.shape), 2)
        # CRTN's source line is 3.5 m inside the edge.
        if (share := (before_m + 3.5) / (near.distance_m + 3.5)) > largest:
            moves.append(Move(near.label, near.distance_m, before_m))
            largest = share
    return moves
