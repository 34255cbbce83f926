"""Counts the PPFs beside a reseal from the site alone, where there is no model of the road to predict their levels."""

from collections.abc import Sequence
from typing import TypedDict

import shapely
from shapely.ops import substring

from surfaces.methods.snapshot import Line


class RouteRow(TypedDict):
    road: str
    line: Line
    """Drawn in the direction of rising route position."""
    start_m: float


class Nearby:
    def __init__(self, routes: Sequence[RouteRow], ppfs: Line, within_m: float) -> None:
        self._routes = {route["road"]: (shapely.LineString(route["line"]), route["start_m"]) for route in routes}
        self._ppfs, self.within_m = shapely.STRtree([shapely.Point(place) for place in ppfs]), within_m

    def line(self, road: str, start_m: float, end_m: float) -> shapely.LineString | None:
        """The part of the reseal that lies along a route, if any does."""
        if road not in self._routes:
            return None
        line, first_m = self._routes[road]
        start_m, end_m = max(start_m - first_m, 0), min(end_m - first_m, line.length)
        return substring(line, start_m, end_m) if end_m - start_m >= 1 else None

    def count(self, line: shapely.LineString) -> int | None:
        """None on a site with no PPFs mapped at all, which says nothing about who lives there."""
        return len(self._ppfs.query(line, "dwithin", self.within_m)) if len(self._ppfs) else None
