"""Looking for an address, a road or a suburb in LINZ's layers."""

import re
from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import shapely

from assessments.open_data import premises
from assessments.open_data.arcgis import FeatureLayer, Row, quoted
from assessments.open_data.places import ROAD_TYPES, Place, meant, nearest_town, spelt, towns, unmatched

_NUMBERED = re.compile(
    r"(?:(?:flat|unit|apartment|apt|villa) (?P<flat>\w+)[ ,/]+|(?P<unit>\w+) ?/ ?)?"
    r"(?P<number>[0-9]{1,6})(?P<letter>[a-z]{0,2})(?:-\d+[a-z]?)?,? (?P<rest>\D.*)",
    re.I,
)
_OTHER_SPELLING = {"st": "saint", "saint": "st", "mt": "mount", "mount": "mt"}
_SAME_TOWN_M = 20_000


def is_numbered(text: str) -> bool:
    return bool(_NUMBERED.fullmatch(text))


def without_number(text: str) -> str:
    return found["rest"] if (found := _NUMBERED.fullmatch(text)) else text


def addresses(layer: FeatureLayer, text: str) -> list[Place]:
    """The service is quick only for an exact number and the start of a road's name, so the rest is matched here."""
    if not (typed := _NUMBERED.fullmatch(text)):
        return []
    rest = re.sub(r"(?i)^SH ?(?=\d)", "State Highway ", typed["rest"])
    unit = typed["flat"] or typed["unit"]
    number = f"{f'{unit}/' if unit else ''}{typed['number']}{typed['letter']}".lower()
    words = [word for word in meant(rest) if not re.fullmatch(r"\d{4}", word)]
    for start in _starts(rest):
        where = f"{layer.service.fields['number']} = {int(typed['number'])} AND {layer.starting('road', start)}"
        if rows := premises.current(layer.some(where)):
            misses = [unmatched(words, _described(row)) for row in rows]
            best = [_address(row) for row, own in zip(rows, misses, strict=True) if own == min(misses)]
            return sorted(best, key=lambda place: (place.label.lower().split()[0] != number, place.label))
    return []


def roads(layer: FeatureLayer, address_layer: FeatureLayer, text: str) -> list[Place]:
    if not (rows := named(layer, text)):
        return []
    words, name = meant(text), rows[0].text("name")
    where = " ".join(words[len(meant(name)) :])
    found = list({(row.text("id"), row.text("name")): _road(row) for row in rows}.values())
    if not where:
        return sorted(found, key=lambda place: place.label)
    if town := next(iter(towns(where, exactly=True) or localities(address_layer, where)), None):
        near = [place for place in found if place.point.distance(town.point) < _SAME_TOWN_M]
        return sorted(near, key=lambda place: place.point.distance(town.point))
    return found if unmatched(words, name) < len(words) - 1 else []


def named(layer: FeatureLayer, text: str) -> list[Row]:
    """The roads whose names best match the start of `text`, anywhere in the country."""
    for start in _starts(text):
        # This layer's names have macrons, which people leave out.
        rows = layer.some(layer.starting("name", re.sub("[aeiou]", "_", start)))
        if rows := [row for row in rows if " ".join(spelt(row.text("name"))).startswith(start)]:
            misses = [unmatched(meant(text), row.text("name")) for row in rows]
            return [row for row, own in zip(rows, misses, strict=True) if own == min(misses)]
    return []


def localities(layer: FeatureLayer, text: str) -> list[Place]:
    """A suburb or a small place, at the middle of some of its addresses."""
    if not (name := " ".join(spelt(text.partition(",")[0])).upper()):
        return []
    by_town = defaultdict(list)
    for row in layer.some(f"UPPER({layer.service.fields['suburb']}) = {quoted(name)}"):
        if row.text("suburb").upper() == name:
            by_town[", ".join(dict.fromkeys(filter(None, (row.text("suburb"), row.text("town")))))].append(row.shape)
    return [
        Place(label, "town", shapely.Point(np.median(shapely.get_coordinates(points), axis=0)))
        for label, points in sorted(by_town.items(), key=lambda each: unmatched(meant(text), each[0]))
    ]


def _starts(text: str) -> Iterator[str]:
    """What the road's name may start with, the likeliest first. A town may follow it with no comma."""
    words = spelt(text.partition(",")[0])
    ends = [index for index, word in enumerate(words) if index and meant(word)[0] in ROAD_TYPES]
    name = words[: ends[0]] if ends else words[:2]
    if not name:
        return
    yield " ".join(name) + (f" {words[ends[0]][0]}" if ends else "")
    if name[0] in _OTHER_SPELLING:
        yield " ".join([_OTHER_SPELLING[name[0]], *name[1:]])
    elif len(words) > 1 and len(name[0]) > 3:
        yield name[0]


def _described(row: Row) -> str:
    return " ".join(row.text(name) for name in ("address", "suburb", "town"))


def _address(row: Row) -> Place:
    return Place(row.text("address"), "address", row.shape.centroid)


def _road(row: Row) -> Place:
    longest = max(shapely.get_parts(row.shape), key=shapely.length)
    middle = longest.interpolate(0.5, normalized=True) if longest.geom_type == "LineString" else longest.centroid
    return Place(f"{row.text('name')}, near {nearest_town(middle).label}", "road", middle)
