"""Awaiti, an invented town on 1.5 km of invented highway.

Places are given as a distance along the highway from its western end and an offset, positive to the north.
"""

import math
import random
from collections.abc import Mapping
from typing import NamedTuple

import shapely
from shapely.ops import substring

ORIGIN = (1_838_000.0, 5_552_000.0)
LENGTH_M = 1500
_BEND_START_M, _BEND_END_M, _BEND_DEGREES = 760, 960, 24


class Premises(NamedTuple):
    """A building. One with no address is a shed."""

    outline: shapely.Polygon
    height_m: float
    address: str = ""
    details: Mapping[str, object] = {}


def _heading(chainage_m: float) -> float:
    turned = min(1, max(0, (chainage_m - _BEND_START_M) / (_BEND_END_M - _BEND_START_M)))
    return math.radians(4 + _BEND_DEGREES * turned)


def _centre_line() -> shapely.LineString:
    points = [ORIGIN]
    for chainage in range(5, LENGTH_M, 10):
        x, y = points[-1]
        points.append((x + 10 * math.cos(_heading(chainage)), y + 10 * math.sin(_heading(chainage))))
    return shapely.LineString(points)


_CENTRE = _centre_line()


def place(chainage_m: float, offset_m: float = 0) -> tuple[float, float]:
    centre, heading = _CENTRE.interpolate(chainage_m), _heading(chainage_m)
    return round(centre.x - offset_m * math.sin(heading), 2), round(centre.y + offset_m * math.cos(heading), 2)


def highway(start_m: float = 0, end_m: float = LENGTH_M) -> shapely.LineString:
    return substring(_CENTRE, start_m, end_m).simplify(0.05)


def line(*places: tuple[float, float]) -> shapely.LineString:
    return shapely.LineString([place(*where) for where in places])


def area(start_m: float, end_m: float, right_m: float, left_m: float) -> shapely.Polygon:
    return shapely.Polygon(line((start_m, right_m), (end_m, right_m), (end_m, left_m), (start_m, left_m)).coords)


def deviation() -> shapely.LineString:
    """The other route option, which swings south of the town."""
    return line(*[(at, -250 * math.sin(math.pi * at / LENGTH_M) ** 2) for at in range(0, LENGTH_M + 1, 50)])


STREETS = {
    "Kōwhai Street": line((450, 0), (450, 170)),
    "Tōtara Street": line((640, 0), (640, 170)),
    "Mānuka Lane": line((540, 0), (540, -130)),
    "Rātā Road": line((290, 0), (290, 150), (310, 170), (760, 170), (800, 150), (810, 0)),
    "Pūriri Place": line((1200, 0), (1200, 120)),
}

_SCHOOL_HOURS = {"occupied_from": "08:00", "occupied_to": "16:00", "occupied_days": "weekdays"}
_SHOP = {"use": "commercial", "occupied_from": "07:00", "occupied_to": "18:00", "foundation": "slab"}
_CLINIC = {
    **_SHOP,
    "use": "clinic",
    "occupied_days": "weekdays",
    "sensitive_instruments": True,
    "sensitivity": "Hearing tests on Tuesday mornings",
}
_HALL = {
    "use": "historic",
    "historic": True,
    "foundation": "masonry-footings",
    "occupied_from": "09:00",
    "occupied_to": "22:00",
    "sensitivity": "Unreinforced brick, built in 1921",
}
_LANDMARKS = [
    Premises(area(322, 372, -62, -48), 5, "Awaiti School", {"use": "school", "foundation": "slab", **_SCHOOL_HOURS}),
    Premises(
        area(872, 884, -78, -54), 5.4, "Awaiti Marae", {"use": "marae", "sensitivity": "Tangihanga at short notice"}
    ),
    Premises(area(556, 580, -30, -16), 4.5, "Awaiti Medical Centre", _CLINIC),
    Premises(area(946, 966, 20, 32), 5.4, "Awaiti Memorial Hall", _HALL),
    Premises(area(486, 502, 13, 27), 4.5, "Awaiti Store", _SHOP),
    Premises(area(506, 518, 13, 25), 4.5, "Awaiti Bakery", _SHOP),
    Premises(area(522, 546, 13, 31), 5, "Awaiti Farm Supplies", _SHOP),
    Premises(area(568, 592, 14, 28), 7.5, "Awaiti Hotel", {"use": "accommodation", "foundation": "low-rise"}),
]
_PARTICULARS: dict[str, dict[str, object]] = {
    "14 Kōwhai Street": {"sensitivity": "A shift worker sleeps here during the day"},
    "3 Pūriri Place": {"settlement_history": True},
}


def _sections() -> list[tuple[str, float, float]]:
    """Each home's address, chainage and offset."""
    north = [110, 175, 255, 325, 355, 385, 415, 612, 675, 705, 735, 770, 850, 890, 1075, 1120, 1160, 1245, 1290, 1390]
    south = [70, 205, 415, 445, 475, 505, 610, 640, 670, 700, 735, 775, 815, 1065]
    homes = [(f"{at // 20 * 2 + 1} Main Road", at, 26.0 if at < 1000 else 32.0) for at in north]
    homes += [(f"{at // 20 * 2} Main Road", at, -27.0 if at < 1000 else -44.0) for at in south]
    homes.append(("132 Main Road", 1345, -72))
    for street, chainage, offsets, first in [
        ("Kōwhai Street", 450, (34, 62, 88, 114, 140), 13),
        ("Tōtara Street", 640, (62, 90, 118, 144), 1),
        ("Mānuka Lane", 540, (-62, -90, -118), 1),
        ("Pūriri Place", 1200, (66, 94, 120), 1),
    ]:
        for index, offset in enumerate(offsets):
            homes += [(f"{first + 2 * index + side} {street}", chainage + 38 * side - 19, offset) for side in (0, 1)]
    homes += [(f"{20 + 4 * index} Rātā Road", at, 192) for index, at in enumerate(range(340, 760, 55))]
    return [home for home in homes if home[0] != "13 Kōwhai Street"]


def premises() -> list[Premises]:
    """The same buildings every time."""
    chance = random.Random(6806)
    found = list(_LANDMARKS)
    sheds = []
    for address, chainage, offset in _sections():
        half_width, half_depth = chance.uniform(6, 8), chance.uniform(4, 5.5)
        offset += chance.uniform(-3, 3)
        outline = area(chainage - half_width, chainage + half_width, offset - half_depth, offset + half_depth)
        details = {"foundation": chance.choice(["slab", "single-family", "single-family", ""])}
        height = 7.0 if chance.random() < 0.12 else 4.5
        found.append(Premises(outline, height, address, details | _PARTICULARS.get(address, {})))
        if chance.random() < 0.3:
            behind = offset + math.copysign(half_depth + 6, offset)
            sheds.append(Premises(area(chainage - 5, chainage, behind - 2, behind + 2), 2.4))
    homes = shapely.union_all([building.outline.buffer(1.5) for building in found])
    return found + [shed for shed in sheds if not shed.outline.intersects(homes)]
