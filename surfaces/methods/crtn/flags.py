"""The named warnings that a receiver in a scene can carry."""

from enum import IntFlag
from functools import cache


class Flag(IntFlag):
    INSIDE_BUILDING = 1
    ON_ROAD = 2
    CLOSE_TO_ROAD = 4
    NO_ROAD_IN_RANGE = 8
    OUTSIDE_TERRAIN = 16
    FACING_BARRIER = 32


MESSAGES = {
    "inside_building": "The receiver is inside a building, so the level is as if that building were not there.",
    "on_road": "The receiver is on the road, so the level is that at 7.5 m from the source line.",
    "close_to_road": (
        "The receiver is within 7.5 m of the source line (4 m of the kerb), closer than CRTN covers, "
        "so the level is that at 7.5 m."
    ),
    "no_road_in_range": "There is no result, because no road with traffic is within the search radius.",
    "outside_terrain": "The terrain does not cover the receiver, so it stands at the nearest known ground height.",
    "facing_barrier": (
        "A hard wall faces the barrier across the road. Noise that bounces between the two is not modelled, "
        "so the barrier may do less than predicted."
    ),
}


def names(flags: int) -> list[str]:
    """The keys of `MESSAGES` that `flags` holds.

    >>> names(Flag.ON_ROAD | Flag.INSIDE_BUILDING)
    ['inside_building', 'on_road']
    """
    return list(_names(int(flags)))


@cache
def _names(flags: int) -> tuple[str, ...]:
    return tuple(name for name in MESSAGES if flags & Flag[name.upper()])
