"""Looking for the place where two roads meet."""

import re
from collections.abc import Mapping

import shapely

from assessments.open_data import highways, streets
from assessments.open_data.arcgis import FeatureLayer
from assessments.open_data.places import ROAD_TYPES, Place, meant, nearest_town, unmatched

_PREAMBLE = re.compile(r"(?i)^(?:the )?(?:corner|cnr|intersection|junction)\.? (?:of )?| (?:intersection|junction)\b")
_BETWEEN = re.compile(r"(?i) ?[/&] ?| (?:and|at) ")
_AFTER_A_HIGHWAY = re.compile(r"(?i)((?:SH|State Highway) ?\d{1,2}[A-Z]?)[ ,]+(\D+)")
# LINZ's and NZTA's centre lines are drawn apart, so a side road may stop short of the highway.
_MEETS_WITHIN_M = 25
_SAME_PLACE_M = 100


def two_roads(text: str) -> list[str]:
    """The two names in "SH2 / Mill Road" or "corner of Mill Road and High Street", or else none."""
    text = _PREAMBLE.sub("", text)
    names = _BETWEEN.split(text, maxsplit=1)
    if len(names) == 1 and (typed := _AFTER_A_HIGHWAY.fullmatch(text)):
        names = list(typed.groups())
    return names if len(names) == 2 and all(map(_is_road, names)) else []


def between(layers: Mapping[str, FeatureLayer], names: list[str]) -> list[Place]:
    """On the highway, if either is one. A town that follows the names puts its own first."""
    first, second = (_lines(layers, name) for name in sorted(names, key=highways.is_highway, reverse=True))
    tree, found = shapely.STRtree([line for _, line in second]), list[Place]()
    for name, line in first:
        for index in tree.query(line, "dwithin", _MEETS_WITHIN_M):
            other_name, other = second[index]
            if name == other_name:
                continue
            for part in shapely.get_parts(other.intersection(line.buffer(_MEETS_WITHIN_M + 1))):
                point = shapely.get_point(shapely.shortest_line(line, part), 0)
                if all(point.distance(place.point) > _SAME_PLACE_M for place in found):
                    found.append(
                        Place(f"{name} / {other_name}, near {nearest_town(point).label}", "intersection", point)
                    )
    return sorted(found, key=lambda place: (unmatched(meant(" ".join(names)), place.label), place.label))


def _is_road(name: str) -> bool:
    return highways.is_highway(name) or (not name[:1].isdigit() and bool(ROAD_TYPES & set(meant(name)[1:])))


def _lines(layers: Mapping[str, FeatureLayer], name: str) -> list[tuple[str, shapely.Geometry]]:
    if highways.is_highway(name):
        return [(each.highway_name, each.line) for each in highways.main_line(layers["carriageways"], name)]
    return [(row.text("name"), row.shape) for row in streets.named(layers["roads"], name)]
