"""NZTA's state highway carriageways: from a route position to a place, and back."""

import re
from dataclasses import dataclass, replace

import shapely

from assessments.methods.route_position import RoutePosition
from assessments.open_data.arcgis import FeatureLayer, Row

_ROAD_NAME = re.compile(r"(?P<highway>\d\d[\dA-Z])-(?P<station>\d{4})(?:/[\d.]+)?(?:-(?P<suffix>[A-Z0-9-]+))?")
_JOINED_M = 5


@dataclass(frozen=True)
class Carriageway:
    road_name: str
    origin: RoutePosition
    """Of its road, at the reference station."""
    start_m: float
    end_m: float
    line: shapely.LineString
    """Runs towards increasing distance."""
    row: Row

    @property
    def highway_name(self) -> str:
        return highway_name(self.origin.highway)

    @property
    def is_main_line(self) -> bool:
        """Not a ramp or a side road."""
        return self.origin.suffix in ("", "B", "I", "D", "W")

    def point_at(self, offset_m: float) -> shapely.Point:
        return self.line.interpolate((offset_m - self.start_m) / (self.end_m - self.start_m), normalized=True)

    def position_at(self, share: float) -> RoutePosition:
        return replace(self.origin, offset_m=round(self.start_m + share * (self.end_m - self.start_m)))

    def position_of(self, point: shapely.Point) -> RoutePosition:
        return self.position_at(self.line.project(point, normalized=True))


def highway_name(code: str) -> str:
    return "SH1" if code in ("01N", "01S") else f"SH{code.lstrip('0')}"


def carriageways(rows: list[Row]) -> list[Carriageway]:
    found = sorted(filter(None, map(_carriageway, rows)), key=lambda each: (each.road_name, each.start_m))
    starting = {(each.road_name, each.start_m): each.line for each in found}
    ending = {(each.road_name, each.end_m): each.line for each in found}
    return [
        _facing_forwards(each, ending.get((each.road_name, each.start_m)), starting.get((each.road_name, each.end_m)))
        for each in found
    ]


def at_position(layer: FeatureLayer, position: RoutePosition) -> list[Carriageway]:
    """Each carriageway that holds the position: two on a divided road, unless the position names one."""
    holding = {
        each.origin.suffix: each
        for each in carriageways(layer.where(layer.starting("road_name", position.section)))
        if each.origin.section == position.section and each.start_m <= position.offset_m <= each.end_m
    }
    if position.suffix and position.suffix in holding:
        return [holding[position.suffix]]
    is_ramp = position.suffix not in ("", "B", "I", "D", "W")
    return [] if is_ramp else [each for each in holding.values() if each.is_main_line]


def _carriageway(row: Row) -> Carriageway | None:
    name, start_m, end_m = row.text("road_name"), row.number("start_m", 0, 1e6), row.number("end_m", 0, 1e6)
    named = _ROAD_NAME.match(name.upper())
    if not named or start_m is None or end_m is None or end_m <= start_m or shapely.get_dimensions(row.shape) != 1:
        return None
    line = shapely.line_merge(row.shape, directed=True)
    if line.geom_type != "LineString":
        line = shapely.LineString(shapely.get_coordinates(row.shape))
    origin = RoutePosition(named["highway"], int(named["station"]), 0, named["suffix"] or "")
    return Carriageway(name[:60], origin, start_m, end_m, line, row)


def _facing_forwards(
    own: Carriageway, before: shapely.LineString | None, after: shapely.LineString | None
) -> Carriageway:
    """NZTA does not say which way its lines are drawn, so the neighbouring sections settle it."""
    first, last = shapely.get_point(own.line, [0, -1])
    meets = shapely.dwithin([after, before, before, after], [first, last, first, last], _JOINED_M)
    return replace(own, line=own.line.reverse()) if meets[:2].any() and not meets[2:].any() else own
