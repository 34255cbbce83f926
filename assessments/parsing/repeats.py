"""A shape that is drawn twice, or once more as its hatching, is one thing."""

import re
from collections import defaultdict
from collections.abc import Container

import numpy as np
import shapely

from assessments.methods.addressing import Shapes, repeats
from assessments.parsing.parsers.words import words_of
from assessments.parsing.place_columns import PLACE_KEYS
from assessments.parsing.result import Reading, Row
from assessments.parsing.shapes import areas_of
from assessments.parsing.spec import Place

_SHARED_M = 10
_SHARES_A_LINE = re.compile(r"\b(direction|dir|lanes? (no|id|name)|side|bound)\b|^lane$")


def fold_repeats(rows: list[Row], shapes: Shapes, place: Place, reading: Reading) -> set[int]:
    """Give each row what its repeats add to it, and return their indexes. Rows that disagree are all kept."""
    areas = areas_of(shapes) if place.shape != "line" else np.full(len(shapes), None)
    firsts = repeats(areas)
    seen: dict[bytes, int] = {}
    others = np.flatnonzero(shapely.is_missing(areas) & shapely.is_geometry(shapes))
    for index, drawn in zip(others.tolist(), shapely.to_wkb(shapely.normalize(shapes[others])), strict=True):
        if seen.setdefault(drawn, index) != index:
            firsts[index] = seen[drawn]
    by_direction = any(_SHARES_A_LINE.search(words_of(heading)) for heading in reading.headings)
    folded: set[int] = set()
    alike: dict[int, list[Row]] = defaultdict(list)
    for index, first in sorted(firsts.items()):
        row, is_area = rows[index], areas[index] is not None
        candidates = [rows[first], *alike[first][-50:]]
        same = next((each for each in candidates if place.combine or _agree(each, row, is_area)), None)
        if same is None or (place.shape == "line" and (by_direction or row.get("one_way"))):
            alike[first].append(row)
            if place.shape == "line":
                reading.note_rows("warning", _on_one_line(place), [row["row"]])
            continue
        if place.combine:
            place.combine(same, row)
        same |= {key: value for key, value in row.items() if same[key] in (None, "")}
        reading.note_rows("skipped", "Draws an earlier shape again, so the two were read as one.", [row["row"]])
        folded.add(index)
    if place.holds == "roads":
        reading.note_rows("warning", _on_one_line(place), [rows[at]["row"] for at in _partly_over(shapes, firsts)])
    return folded


def _on_one_line(place: Place) -> str:
    said = "On the same line as an earlier row. Both were kept"
    return f"{said}, so their traffic adds up: leave out any other year's." if place.holds == "roads" else f"{said}."


def _partly_over(lines: Shapes, copies: Container[int]) -> set[int]:
    """Lines that share a stretch with an earlier one."""
    later, earlier = shapely.STRtree(lines).query(lines, "intersects")
    later, earlier = later[later > earlier], earlier[later > earlier]
    shared_m = shapely.length(shapely.intersection(lines[later], lines[earlier]))
    return {index for index in later[shared_m > _SHARED_M].tolist() if index not in copies}


def _agree(row: Row, other: Row, is_area: bool) -> bool:
    """Each copy of an outline is given a reference of its own, but points at one place can be different flats."""
    ignored = {"row", *PLACE_KEYS, "reference" if is_area else ""}
    return all(row[key] in (None, "") or other[key] in (None, "", row[key]) for key in row.keys() - ignored)
