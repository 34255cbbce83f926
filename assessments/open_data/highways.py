"""Looking for a highway, a route position on it, or a stretch between two places."""

import re
from dataclasses import replace

import shapely

from assessments.errors import InputError
from assessments.methods.centrelines import path_between
from assessments.methods.route_position import RoutePosition, parse_route_position
from assessments.open_data.arcgis import FeatureLayer
from assessments.open_data.carriageways import Carriageway, at_position, carriageways
from assessments.open_data.places import Place, nearest_town, towns

LONGEST_STRETCH_M = 50_000
_FURTHEST_CLICK_M = 200
_SHORTEST_STRETCH_M = 5
_HIGHWAY = re.compile(
    r"(?:SH|State Highway) ?(?P<number>\d{1,2})(?P<letter>[A-Z]?)(?:[ ,]+(?:(?:at|near|in) )?(?P<town>\D+))?", re.I
)
_SIDES = {"I": "increasing side", "D": "decreasing side"}


def is_highway(text: str) -> bool:
    return bool(_HIGHWAY.fullmatch(text))


def looks_like_a_position(text: str) -> bool:
    """Numbers, and no words but those of a route position."""
    if re.match(r"(?i)\S*\d[a-z]?,? (SH|State Highway)", text):
        return False
    rest = re.sub(r"(?i)state highway|increasing|decreasing|both|SH|RS|RP|km|to", " ", text)
    return len(re.findall(r"\d+", rest)) >= 2 and not re.search(r"[^\W\d_]{2}", rest)


def positions(layer: FeatureLayer, text: str) -> list[Place]:
    """One route position, or the stretch from one to another. The second may give only its kilometres."""
    first, *rest = re.split(r"(?i) to |(?<=[./]\d) [-–—] |(?<=\.\d\d) [-–—] ", text, maxsplit=1)
    start = parse_route_position(first, "")
    if not rest:
        return [_position(each, start) for each in _holding(layer, start)]
    is_offset = re.fullmatch(r"(?i)[\d.,]+ ?(km|m)?", rest[0])
    end = parse_route_position(f"{start.section}/{rest[0]}" if is_offset else rest[0], "")
    starts, ends = _holding(layer, start), _holding(layer, end)
    found = []
    for here in starts:
        there = next((each for each in ends if each.origin.suffix == here.origin.suffix), ends[0])
        found.append(stretch(layer, here.point_at(start.offset_m), there.point_at(end.offset_m)))
    return list({place.label: place for place in found}.values())


def stretch(layer: FeatureLayer, start: shapely.Point, end: shapely.Point) -> Place:
    if (apart_m := start.distance(end)) > LONGEST_STRETCH_M:
        raise InputError({"": f"Choose two places within {LONGEST_STRETCH_M // 1000} km of each other."})
    around = shapely.MultiPoint([start, end]).buffer(max(1000, apart_m / 2)).envelope
    near = carriageways(layer.around(around))
    ends = [min(near, key=lambda each: each.line.distance(point), default=None) for point in (start, end)]
    if not (ends[0] and ends[1]) or max(ends[0].line.distance(start), ends[1].line.distance(end)) > _FURTHEST_CLICK_M:
        raise InputError({"": f"Choose two places on a state highway, or within {_FURTHEST_CLICK_M} m of one."})
    first, last = ends[0], ends[1]
    # A ramp or another highway may be a short cut, but is not the road that was meant.
    same_road = [each for each in near if each.origin.highway == first.origin.highway == last.origin.highway]
    main = [each for each in same_road if each.is_main_line or each in (first, last)]
    for candidates in (main, near):
        if candidates and (line := path_between([each.line for each in candidates], start, end)):
            break
    else:
        raise InputError(
            {"": "The highway does not join those two places. Choose two that are apart on the same road."}
        )
    if line.length < _SHORTEST_STRETCH_M:
        raise InputError({"": "Those two places are the same. Choose each end of the stretch."})
    label = f"{first.highway_name}, {first.position_of(start)} to {last.position_of(end)} ({line.length:,.0f} m)"
    return Place(label, "stretch", line)


def along(layer: FeatureLayer, text: str) -> list[Place]:
    """SH2 gives a place in each town on it, and SH2 Upper Hutt the place nearest to that town."""
    if not ((typed := _HIGHWAY.fullmatch(text)) and (main := main_line(layer, text))):
        return []
    by_town = {town.label: town for town in (nearest_town(each.line.centroid) for each in main)}
    found, tree = [], shapely.STRtree([each.line for each in main])
    for town in towns(typed["town"] or "") or by_town.values():
        nearest = main[tree.nearest(town.point)]
        place = _position(nearest, nearest.position_of(town.point))
        found.append(replace(place, kind="highway"))
    return list({place.label: place for place in found}.values())


def main_line(layer: FeatureLayer, text: str) -> list[Carriageway]:
    """All of the highway that `text` names, less its ramps."""
    if not (typed := _HIGHWAY.fullmatch(text)):
        return []
    code = f"{int(typed['number'])}{typed['letter']}".upper()
    rows = layer.where(layer.starting("road_name", "01_-" if code == "1" else f"{code.zfill(3)}-"))
    codes = ("01N", "01S") if code == "1" else (code.zfill(3),)
    return [each for each in carriageways(rows) if each.is_main_line and each.origin.highway in codes]


def _holding(layer: FeatureLayer, position: RoutePosition) -> list[Carriageway]:
    if found := at_position(layer, position):
        return found
    raise InputError({"": f"NZTA's data has no {position}. Check the reference station and the distance past it."})


def _position(carriageway: Carriageway, position: RoutePosition) -> Place:
    point, suffix = carriageway.point_at(position.offset_m), carriageway.origin.suffix
    side = f" ({_SIDES[suffix]})" if suffix in _SIDES else ""
    label = f"{carriageway.highway_name} at {replace(position, suffix=suffix)}{side}, near {nearest_town(point).label}"
    return Place(label, "route position", point)
