"""LINZ's outlines, addresses and facilities, put together as named buildings."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely

from assessments.methods import addressing
from assessments.open_data.arcgis import Row

_USES = {"school": "school", "hospital": "hospital", "supermarket": "commercial"}
_NOT_IN_USE = ("proposed", "retired", "historic")
_NEAR_M = 300
_LONGEST_NAME = 200


@dataclass
class Premises:
    identity: str
    outline: shapely.Polygon
    known_as: str
    use: str
    addresses: list[str] = field(default_factory=list)
    near: str = ""
    is_outbuilding: bool = False
    height_m: float | None = None

    @property
    def name(self) -> str:
        if self.addresses:
            return (self.addresses[0] + (f" ({self.known_as})" if self.known_as else ""))[:_LONGEST_NAME]
        unnamed = f"Building near {self.near}" if self.near else f"Building {self.identity}"
        return (self.known_as or unnamed)[:_LONGEST_NAME]


def current(addresses: Sequence[Row]) -> list[Row]:
    """Not those that are only proposed. Asking the service to choose would give nothing at all if it renamed them."""
    return [row for row in addresses if row.text("address") and row.text("lifecycle").lower() not in _NOT_IN_USE]


def put_together(
    outlines: Sequence[Row], addresses: Sequence[Row], facilities: Sequence[Row]
) -> tuple[list[Premises], list[Row]]:
    """The buildings, and the addresses that belong to none of them."""
    buildings = _buildings(outlines)
    if not buildings:
        return [], list(addresses)
    shapes = np.array([building.outline for building in buildings])
    points = shapely.centroid(np.array([row.shape for row in addresses], dtype=object))
    owners, held = addressing.owners(points, shapes), defaultdict(list)
    for own, index in owners.items():
        held[index].append(addresses[own].text("address"))
    for index, lines in held.items():
        buildings[index].addresses = addressing.in_street_order(lines)
    for index, own in addressing.nearest_within(shapes, points, _NEAR_M).items():
        buildings[index].near = addresses[own].text("address")
    grounds = shapely.STRtree([row.shape for row in facilities])
    for index, own in grounds.query(shapely.point_on_surface(shapes), "within").T.tolist():
        building, facility = buildings[index], facilities[own]
        building.use = building.use or _use(" ".join(facility.text(name) for name in ("use", "type", "name")))
        building.known_as = building.known_as or facility.text("name")
    for index in addressing.outbuildings(shapes, np.array([bool(building.addresses) for building in buildings])):
        buildings[index].is_outbuilding = True
    return buildings, [row for own, row in enumerate(addresses) if own not in owners]


def _buildings(rows: Sequence[Row]) -> list[Premises]:
    found = {}
    for row in rows:
        parts = [part for part in shapely.get_parts(row.shape) if part.geom_type == "Polygon" and part.area >= 1]
        for number, part in enumerate(parts):
            identity = row.text("id")[:60] or "{:.0f}-{:.0f}".format(*part.centroid.coords[0])
            identity += f"-{number}" if number else ""
            found[identity] = Premises(identity, part, row.text("name"), _use(row.text("use")))
    buildings = list(found.values())
    repeats = addressing.repeats(np.array([building.outline for building in buildings], dtype=object))
    return [building for index, building in enumerate(buildings) if index not in repeats]


def _use(described: str) -> str:
    return next((_USES[word] for word in described.lower().split() if word in _USES), "")
