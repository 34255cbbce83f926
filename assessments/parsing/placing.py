"""Gives each row its place in NZTM, from geodata or from its own columns."""

from collections import defaultdict

import numpy as np
import shapely
from shapely import Geometry

from assessments.methods.addressing import Shapes
from assessments.parsing import limits
from assessments.parsing.cells import Unreadable
from assessments.parsing.formats.sheet import Sheet
from assessments.parsing.place_columns import LINE_ENDS, PLACE_KEYS, POINT_PAIRS
from assessments.parsing.projection import crs_named_in, to_nztm, why_outside
from assessments.parsing.repeats import fold_repeats
from assessments.parsing.result import Reading, Row, Severity
from assessments.parsing.shapes import WANTED, fields_for
from assessments.parsing.spec import CellError, Place

_NOWHERE: dict[str, Row] = {
    "point": {"x": None, "y": None},
    "line": {"line": None},
    "outline": {"outline": None, "holes": [], "area_m2": None, "parts": []},
    "any": {"geometry": None},
}


def place_rows(rows: list[Row], sheet: Sheet, place: Place, reading: Reading) -> list[Row]:
    if sheet.geometries is None:
        rows, geometries, systems = _from_columns(rows, place, reading)
    else:
        geometries, systems = [sheet.geometries[row["row"] - 1] for row in rows], [sheet.crs] * len(rows)
    placed, outside = _in_nztm(geometries, systems, reading)
    points = place.shape == "point" and (shapely.get_type_id(placed) == 0).all() and not shapely.is_empty(placed).any()
    plain = shapely.get_coordinates(placed).tolist() if points else []
    placed[list(outside)] = None
    repeated = fold_repeats(rows, placed, place, reading)
    place_keys = [key for key in PLACE_KEYS if rows and key in rows[0]]
    result = []
    for index, row in enumerate(rows):
        if index in repeated:
            continue
        if index in outside:
            keys = [key for key in ("latitude", "northing", "wkt", "coordinates") if row.get(key) is not None]
            reading.note("error", outside[index], row=row["row"], key=keys[0] if keys else "")
            continue
        own = row.copy()
        for key in place_keys:
            del own[key]
        if points:
            own["x"], own["y"] = plain[index]
            result.append(own)
        else:
            result += [own | fields for fields in _fields(row["row"], placed[index], place, reading)]
    if rows and not result and reading.ok:
        raise Unreadable(f"Nothing in the file is {WANTED[place.shape]}. Check that it is the right file or layer.")
    return result


def _fields(number: int, geometry: Geometry | None, place: Place, reading: Reading) -> list[Row]:
    def note(level: Severity, message: str) -> None:
        reading.note_rows(level, message, [number])

    if geometry is None and place.unless in reading.positions:
        return [_NOWHERE[place.shape]]
    fields = fields_for(geometry, place.shape, note)
    if not fields:
        note("skipped", "Has no shape." if geometry is None or geometry.is_empty else f"Not {WANTED[place.shape]}.")
    return fields


def _from_columns(
    rows: list[Row], place: Place, reading: Reading
) -> tuple[list[Row], list[Geometry | None], list[str]]:
    in_titles = crs_named_in(" ".join(reading.preamble))
    named = {key: crs_named_in(reading.heading(key)) or in_titles for key in PLACE_KEYS}
    kept, geometries, systems = [], [], []
    for row in rows:
        try:
            key, geometry, crs = _geometry_of(row)
            if geometry is None and place.shape == "point" and place.unless not in reading.positions:
                raise CellError(next(key for key in PLACE_KEYS if key in row), "This is blank, and a place is needed.")
        except CellError as error:
            reading.note("error", str(error), row=row["row"], key=error.key)
            continue
        kept.append(row)
        geometries.append(geometry)
        systems.append(crs or row.get("crs") or named.get(key, ""))
    pairs = [index for index, geometry in enumerate(geometries) if isinstance(geometry, tuple)]
    for index, point in zip(pairs, shapely.points(np.reshape([geometries[at] for at in pairs], (-1, 2))), strict=True):
        geometries[index] = point
    return kept, geometries, systems


def _geometry_of(row: Row) -> tuple[str, Geometry | tuple[float, ...] | None, str]:
    """The column that places a row, its geometry (or pair of coordinates), and any coordinate system that it names."""
    if row.get("wkt"):
        return "wkt", row["wkt"][0], row["wkt"][1]
    groups = [(group, [row.get(key) for key in group]) for group in (*POINT_PAIRS, LINE_ENDS)]
    for group, values in groups:
        if None not in values:
            return group[0], tuple(values) if len(values) == 2 else shapely.LineString([values[:2], values[2:]]), ""
    for group, values in groups:
        if any(value is not None for value in values):
            blank = group[values.index(None)]
            raise CellError(blank, f"The {blank.replace('_', ' ')} is missing, so the place is incomplete.")
    return "coordinates", row.get("coordinates"), ""


def _in_nztm(geometries: list[Geometry | None], systems: list[str], reading: Reading) -> tuple[Shapes, dict[int, str]]:
    """The geometries in NZTM, and what is wrong with each one that is not in New Zealand."""
    shapes = np.empty(len(geometries), dtype=object)
    shapes[:] = geometries
    if shapely.get_num_coordinates(shapes).sum() > limits.VERTICES:
        raise limits.too_many_vertices()
    if shapely.has_z(shapes).any():
        reading.note("skipped", "Z values in the shapes were not used. Heights come from a height column.")
    shapes = shapely.force_2d(shapes)
    by_system = defaultdict(list)
    for index, system in enumerate(systems):
        by_system[system].append(index)
    outside: dict[int, str] = {}
    for system, indexes in by_system.items():
        points, owners = shapely.get_coordinates(shapes[indexes], return_index=True)
        converted = to_nztm(points, system, reading)
        lost = np.isnan(converted).any(axis=1)
        for owner, first in zip(*np.unique(owners[lost], return_index=True), strict=True) if lost.any() else ():
            outside[indexes[owner]] = why_outside(*points[np.flatnonzero(lost)[first] if len(outside) < 200 else 0])
        shapes[indexes] = shapely.set_coordinates(shapes[indexes], np.nan_to_num(converted))
    return shapes, outside
