"""What an option's works cost, by the rates that the surface comparison uses."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import shapely

from surfaces.methods.candidates import paved_width_m
from surfaces.methods.economics import Rates
from surfaces.methods.mitigation.works import RoadWork, Works, line_of_work
from surfaces.methods.names import known_surface
from surfaces.methods.snapshot import BarrierRow, RoadRow
from surfaces.methods.surface import Surface


class Cost(NamedTuple):
    build: float
    whole_of_life: float
    """Above that of do-minimum, whose surface would have been laid and relaid anyway."""


class Item(NamedTuple):
    """One line of a schedule of works."""

    what: str
    where: str
    line: shapely.LineString
    is_barrier: bool
    cost: Cost | None
    needs: str = ""
    """The rate that is missing, where there is no cost."""


@dataclass(frozen=True)
class Prices:
    surfaces: Rates | None
    barrier_per_m2: float | None
    polymer: bool = False
    strengthening: bool = False

    def items(self, works: Works, roads: Sequence[RoadRow]) -> list[Item]:
        return [*(self._road(work, roads) for work in works["roads"]), *map(self._barrier, works["barriers"])]

    def _barrier(self, wall: BarrierRow) -> Item:
        line, kind = shapely.LineString(wall["line"]), wall.get("kind", "wall")
        what = f"{wall['height_m']:g} m high {'absorptive ' if wall.get('absorptive') else ''}{kind}"
        if self.barrier_per_m2 is None:
            return Item(what, wall["name"], line, True, None, "a barrier rate")
        cost = line.length * wall["height_m"] * self.barrier_per_m2
        return Item(what, wall["name"], line, True, Cost(cost, cost))

    def _road(self, work: RoadWork, roads: Sequence[RoadRow]) -> Item:
        road, line = next(road for road in roads if road["id"] == work["section"]), line_of_work(work, roads)
        surface = work["paving"]["surface"] or "a quieter surface"
        changes = [surface] if work["resurfaced"] else []
        if work["speed_kmh"]:
            changes.append(f"traffic slowed to {work['speed_kmh']:g} km/h")
        what, where = " with ".join(changes), f"{road['name']}, {work['start_m']:,.0f} to {work['end_m']:,.0f} m"
        if not work["resurfaced"]:
            return Item(what, where, line, False, Cost(0, 0))
        if self.surfaces is None:
            return Item(what, where, line, False, None, "a chipseal rate")
        new = self.surfaces.price(*_named(surface), road["aadt"], self.polymer, self.strengthening)
        if new is None or new.whole_of_life is None:
            return Item(what, where, line, False, None, f"a rate{' and a life' if new else ''} for {surface}")
        old = self.surfaces.price(*_named(road["surface"]), road["aadt"], self.polymer, False)
        area_m2, anyway = line.length * paved_width_m(road), (old and old.whole_of_life) or 0
        cost = Cost(area_m2 * (new.laying + new.strengthening), area_m2 * (new.whole_of_life - anyway))
        return Item(what, where, line, False, cost)


def _named(name: str) -> tuple[str, Surface | None]:
    surface = known_surface(name)
    return surface.name if surface else name, surface


def total(items: Sequence[Item], other: float = 0) -> Cost | None:
    """None if any item has no cost. `other` is paid once."""
    costs = [item.cost for item in items if item.cost is not None]
    if len(costs) < len(items):
        return None
    return Cost(other + sum(cost.build for cost in costs), other + sum(cost.whole_of_life for cost in costs))
