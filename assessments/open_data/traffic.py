"""The highway's sections, each with one flow of traffic and one speed limit."""

import math
import time
from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np
import shapely
from shapely.ops import substring

from assessments.open_data.arcgis import Row
from assessments.open_data.carriageways import Carriageway
from assessments.site.sources import Supplied

COUNTS_WITHIN_M = 5000
_STEP_M = 10
_SHORTEST_ZONE_M = 50
_MOST_TRAFFIC = 500_000
_PASSING_LIMITS = ("emergency", "seasonal", "variable", "temporary")


def own_traffic(carriageway: Carriageway) -> tuple[float | None, float | None]:
    """Vehicles a day and the percentage of heavies. NZTA's estimate is kept up to date, where its count may be old."""
    row = carriageway.row
    aadt = row.number("traffic_estimate", 1, _MOST_TRAFFIC) or row.number("traffic_count", 1, _MOST_TRAFFIC)
    return aadt, row.number("heavy_pct", 0.1, 100)


def counted_traffic(carriageway: Carriageway, sites: Sequence[Row]) -> tuple[float | None, float | None]:
    """At the nearest count site on the same highway."""
    counted = [
        (site.shape.distance(carriageway.line), site, aadt)
        for site in sites
        if site.text("highway").upper().zfill(3) == carriageway.origin.highway
        and site.text("lane") in ("Both", "Inc", "Dec")
        and (aadt := site.number("traffic", 1, _MOST_TRAFFIC) or site.number("earlier_traffic", 1, _MOST_TRAFFIC))
    ]
    distance_m, site, aadt = min(counted, key=lambda each: each[0], default=(math.inf, None, 0))
    if site is None or distance_m > COUNTS_WITHIN_M or not carriageway.is_main_line:
        return None, None
    both_ways = aadt if site.text("lane") == "Both" else 2 * aadt
    return both_ways / 2 if carriageway.origin.suffix in ("I", "D") else both_ways, site.number("heavy_pct", 0.1, 100)


def zones_in_force(zones: Sequence[Row]) -> list[Row]:
    """The one to believe comes last: a lasting limit, then the agency's over a council's, then the smallest."""
    now_ms = time.time() * 1000
    in_force = [
        zone
        for zone in zones
        if zone.number("limit", 5, 130)
        and all((zone.number(name) or 0) <= now_ms for name in ("effective", "starts"))
        and all((zone.number(name, low=1) or math.inf) > now_ms for name in ("ineffective", "ends"))
    ]
    return sorted(
        in_force,
        key=lambda zone: (
            not zone.text("category").lower().startswith(_PASSING_LIMITS),
            zone.text("authority").lower() == "state highways",
            -zone.shape.area,
        ),
    )


def sections(carriageway: Carriageway, sites: Sequence[Row], zones: Sequence[Row]) -> Iterator[tuple[str, Supplied]]:
    """Each with its identity. Whatever the services did not give is left out."""
    row, flows = carriageway.row, zip(own_traffic(carriageway), counted_traffic(carriageway, sites), strict=True)
    aadt, heavy_pct = (own or counted for own, counted in flows)
    lanes = row.number("lanes", 1, 20)
    for part, (start, end, speed_kmh) in enumerate(_speed_limits(carriageway.line, zones)):
        first, last = carriageway.position_at(start), carriageway.position_at(end)
        values = {
            "name": f"{carriageway.highway_name}, {first} to {last.offset_m / 1000:.2f}",
            "geometry": substring(carriageway.line, start, end, normalized=True),
            "road_name": carriageway.road_name,
            "start_m": first.offset_m,
            "end_m": last.offset_m,
            "aadt": aadt and round(aadt),
            "heavy_pct": heavy_pct and round(heavy_pct, 1),
            "speed_kmh": speed_kmh or None,
            "width_m": row.number("width_m", 1, 100),
            "lanes": lanes and round(lanes),
            "one_way": carriageway.origin.suffix not in ("", "B"),
        }
        yield f"{identity(carriageway)}{part}", {name: value for name, value in values.items() if value is not None}


def identity(carriageway: Carriageway) -> str:
    return f"{carriageway.road_name}:{carriageway.start_m:.0f}:"


def _speed_limits(line: shapely.LineString, zones: Sequence[Row]) -> list[tuple[float, float, int]]:
    """From and to, as shares of the line, and the limit there or 0. A side road's zone is too short to count."""
    steps = math.ceil(line.length / _STEP_M)
    middles = shapely.get_coordinates(line.interpolate((np.arange(steps) + 0.5) / steps, normalized=True))
    limits = np.zeros(steps, dtype=int)
    for zone in zones:
        limits[shapely.intersects_xy(zone.shape, *middles.T)] = zone.number("limit")
    runs = [(limit, len(list(same))) for limit, same in groupby(limits.tolist())]
    longest = max(runs, key=lambda run: run[1])
    found: list[tuple[float, float, int]] = []
    done = 0
    for limit, count in runs:
        start, done = done / steps, done + count
        if count * _STEP_M < _SHORTEST_ZONE_M:
            limit = (
                found[-1][2] if found else next((own for own, n in runs if n * _STEP_M >= _SHORTEST_ZONE_M), longest[0])
            )
        if found and found[-1][2] == limit:
            start = found.pop()[0]
        found.append((start, done / steps, limit))
    return found
