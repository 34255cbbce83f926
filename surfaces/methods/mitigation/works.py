"""What a scenario builds beyond do-minimum, the part of that which serves one area, and several areas' together."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import TypedDict

import shapely

from surfaces.methods.snapshot import BarrierRow, RoadRow, is_in_project
from surfaces.methods.stretches import part_of

SHORTEST_GAP_M = 100
"""Works are not cut short to save less road than this."""
SETBACKS_ONWARD = 3
_SAME_LINE_M = 0.5
_SHORTEST_OVERLAP_M = 5
_SAME_ROUTE = 0.9
_SIGHT_LINES_M = 10


class Paving(TypedDict):
    surface: str
    surface_correction_db: float
    correction_2014_db: float | None
    own_correction: bool


class RoadWork(TypedDict):
    """A quieter surface, a lower speed or both, along part of a do-minimum section."""

    section: int
    start_m: float
    end_m: float
    resurfaced: bool
    paving: Paving
    speed_kmh: float | None


class Works(TypedDict):
    roads: list[RoadWork]
    barriers: list[BarrierRow]


def no_works() -> Works:
    return {"roads": [], "barriers": []}


def has_any(works: Works) -> bool:
    return bool(works["roads"] or works["barriers"])


def follows(roads: Sequence[RoadRow], others: Sequence[RoadRow]) -> bool:
    """Whether `others` run along the project's part of `roads`, as an option for the same route does."""
    ours = shapely.MultiLineString([road["line"] for road in roads if is_in_project(road)])
    theirs = shapely.MultiLineString([road["line"] for road in others]).buffer(_SAME_LINE_M)
    return bool(ours.intersection(theirs).length >= _SAME_ROUTE * ours.length)


def road_works(minimum: Sequence[RoadRow], option: Sequence[RoadRow]) -> list[RoadWork]:
    """Where `option` has a quieter surface or a lower speed. Nothing else about its roads counts as mitigation."""
    strips = shapely.buffer([shapely.LineString(road["line"]) for road in option], _SAME_LINE_M, cap_style="flat")
    tree, found = shapely.STRtree(strips), []
    for was in minimum:
        line = shapely.LineString(was["line"])
        for index in tree.query(line, "intersects"):
            now = option[index]
            is_same = (now["surface"], now["own_correction"]) == (was["surface"], was["own_correction"])
            is_quieter = now["surface_correction_db"] < was["surface_correction_db"] - 0.05
            resurfaced = is_quieter and (now["own_correction"] or not is_same)
            speed_kmh = now["speed_kmh"] if now["speed_kmh"] < was["speed_kmh"] else None
            paving = _paving(now if resurfaced or (is_same and not now["own_correction"]) else was)
            for start_m, end_m in _spans(line, strips[index]) if resurfaced or speed_kmh else ():
                found.append(
                    RoadWork(
                        section=was["id"],
                        start_m=start_m,
                        end_m=end_m,
                        resurfaced=resurfaced,
                        paving=paving,
                        speed_kmh=speed_kmh,
                    )
                )
    return _flattened(found)


def _paving(road: RoadRow) -> Paving:
    return {
        "surface": road["surface"],
        "surface_correction_db": road["surface_correction_db"],
        "correction_2014_db": road.get("correction_2014_db"),
        "own_correction": road["own_correction"],
    }


def _spans(line: shapely.LineString, zone: shapely.Polygon) -> Iterator[tuple[float, float]]:
    """Each length of the line that is inside the zone, as distances along it."""
    inside = [part for part in shapely.get_parts(line.intersection(zone)) if part.length >= _SHORTEST_OVERLAP_M]
    for part in inside:
        middle_m = line.project(part.interpolate(0.5, normalized=True))
        start_m, end_m = middle_m - part.length / 2, middle_m + part.length / 2
        yield 0.0 if start_m < 1 else float(round(start_m)), line.length if end_m > line.length - 1 else round(end_m)


def serving(works: Works, area: shapely.Polygon, roads: Sequence[RoadRow], reach_m: float) -> Works:
    """The barriers that stand between the area and the road, whole, and the road works that are near it.

    The further back an area lies, the more road it hears, so the further its road works run.
    """
    lines = {road["id"]: shapely.LineString(road["line"]) for road in roads}
    ours = shapely.MultiLineString([road["line"] for road in roads if is_in_project(road)])
    zone = area.buffer(reach_m + SETBACKS_ONWARD * area.distance(ours))
    edge = shapely.points(area.exterior.segmentize(_SIGHT_LINES_M).coords)
    frontage = shapely.GeometryCollection([area, *shapely.shortest_line(edge, ours)])
    near = []
    for work in works["roads"]:
        spans = list(_spans(lines[work["section"]], zone))
        start_m = max(work["start_m"], min((start for start, _ in spans), default=work["end_m"]))
        end_m = min(work["end_m"], max((end for _, end in spans), default=0))
        if end_m - start_m >= _SHORTEST_OVERLAP_M:
            start_m = work["start_m"] if start_m - work["start_m"] < SHORTEST_GAP_M else start_m
            end_m = work["end_m"] if work["end_m"] - end_m < SHORTEST_GAP_M else end_m
            near.append(work | {"start_m": start_m, "end_m": end_m})
    walls = [wall for wall in works["barriers"] if frontage.intersects(shapely.LineString(wall["line"]))]
    return {"roads": near, "barriers": walls}


def together(each: Sequence[Works]) -> Works:
    """Works that areas share count once. Where they differ, the quieter surface and the higher wall are built."""
    walls = sorted((wall for works in each for wall in works["barriers"]), key=lambda wall: wall["height_m"])
    return {
        "roads": _flattened([work for works in each for work in works["roads"]]),
        "barriers": list({wall["geometry"]: wall for wall in walls}.values()),
    }


def _flattened(works: Sequence[RoadWork]) -> list[RoadWork]:
    """In order along each section, with no overlaps, and with like neighbours joined."""
    found: list[RoadWork] = []
    for section in sorted({work["section"] for work in works}):
        own = [work for work in works if work["section"] == section]
        for start_m, end_m in pairwise(sorted({at for work in own for at in (work["start_m"], work["end_m"])})):
            if not (here := [work for work in own if work["start_m"] <= start_m and end_m <= work["end_m"]]):
                continue
            best = min(here, key=lambda work: (not work["resurfaced"], work["paving"]["surface_correction_db"]))
            speed_kmh = min((work["speed_kmh"] for work in here if work["speed_kmh"]), default=None)
            part = best | {"start_m": start_m, "end_m": end_m, "speed_kmh": speed_kmh}
            if found and found[-1] == part | {"start_m": found[-1]["start_m"], "end_m": start_m}:
                found[-1]["end_m"] = end_m
            else:
                found.append(part)
    return found


def parts(road: RoadRow, works: Works) -> Iterator[tuple[float, float, RoadWork | None]]:
    """The section from end to end, cut wherever its works start or stop."""
    reached_m, length_m = 0.0, shapely.LineString(road["line"]).length
    for work in (work for work in works["roads"] if work["section"] == road["id"]):
        if work["start_m"] > reached_m:
            yield reached_m, work["start_m"], None
        yield work["start_m"], work["end_m"], work
        reached_m = work["end_m"]
    if reached_m < length_m:
        yield reached_m, length_m, None


def roads_after(roads: Sequence[RoadRow], works: Works) -> list[RoadRow]:
    found = []
    for road in roads:
        for start_m, end_m, work in parts(road, works):
            part = part_of(road, start_m, end_m)
            if work:
                part.update(work["paving"])
            if work and work["speed_kmh"]:
                part.update({"speed_kmh": work["speed_kmh"], "speed_measured": False})
            found.append(part)
    return found


def line_of_work(work: RoadWork, roads: Sequence[RoadRow]) -> shapely.LineString:
    road = next(road for road in roads if road["id"] == work["section"])
    return shapely.LineString(part_of(road, work["start_m"], work["end_m"])["line"])


def identity(works: Works) -> list[object]:
    """What would be built, apart from how it is named or predicted."""
    return [
        [
            [work["section"], round(work["start_m"]), round(work["end_m"]), work["speed_kmh"], paving["surface"]]
            + ([paving["surface_correction_db"]] if paving["own_correction"] else [])
            for work, paving in ((work, work["paving"]) for work in works["roads"])
        ],
        sorted([w["geometry"], w["height_m"], w.get("kind"), w.get("absorptive", False)] for w in works["barriers"]),
    ]
