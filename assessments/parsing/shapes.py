"""Makes the shape that a reader wants from the geometry that a file holds."""

from collections.abc import Callable, Sequence

import numpy as np
import shapely
from shapely import Geometry
from shapely.geometry import mapping

from assessments.methods.addressing import Shapes
from assessments.parsing.result import Row, Severity
from assessments.parsing.spec import Place

Note = Callable[[Severity, str], None]

WANTED = {"point": "a point", "line": "a line", "outline": "a closed outline", "any": "a shape"}
_DIMENSION = {"point": 0, "line": 1, "outline": 2}


def parts_of(geometry: Geometry | None) -> list[Geometry]:
    if geometry is None or geometry.is_empty:
        return []
    return [part for each in geometry.geoms for part in parts_of(each)] if hasattr(geometry, "geoms") else [geometry]


def _is_ring(part: Geometry) -> bool:
    return isinstance(part, shapely.LineString) and part.is_closed and len(part.coords) > 3


def dimensions_of(geometries: Sequence[Geometry | None]) -> list[set[int]]:
    """What each can be read as: points (0), lines (1) or areas (2). A closed line is both of the last two."""
    shapes = np.empty(len(geometries), dtype=object)
    shapes[:] = geometries
    plain = {0: {0}, 3: {2}, 4: {0}, 6: {2}}
    return [
        plain.get(kind) or {each for part in parts_of(shape) for each in _dimensions(part)}
        for shape, kind in zip(shapes, np.where(shapely.is_empty(shapes), -1, shapely.get_type_id(shapes)), strict=True)
    ]


def _dimensions(part: Geometry) -> tuple[int, ...]:
    return (1, 2) if _is_ring(part) else (int(shapely.get_dimensions(part)),)


def areas_of(shapes: Shapes) -> Shapes:
    """The ground that each shape covers, or None if it is not an outline."""
    kinds = shapely.get_type_id(shapes)
    plain = np.isin(kinds, (3, 6)) & shapely.is_valid(shapes)
    areas = np.where(plain, shapes, np.array(None))
    for index in np.flatnonzero(~plain & (kinds > 0)):
        if polygons := _polygons(parts_of(shapes[index]), lambda level, message: None):
            areas[index] = shapely.union_all(polygons)
    return areas


def best_fitting(layers: Sequence[Sequence[Geometry | None]], place: Place) -> list[int]:
    """The indexes of the layers that hold the kind of shape wanted; all of them if none does."""

    def fits(part: Geometry) -> bool:
        return (
            place.shape == "any" or (2 if _is_ring(part) else shapely.get_dimensions(part)) == _DIMENSION[place.shape]
        )

    fitting = [
        at for at, layer in enumerate(layers) if any(fits(part) for each in layer[:1000] for part in parts_of(each))
    ]
    return fitting or list(range(len(layers)))


def fields_for(geometry: Geometry | None, shape: str, note: Note) -> list[Row]:
    """The place fields of each row that a geometry makes; none if it is the wrong kind."""
    made = {"point": _points, "line": _lines, "outline": _outlines, "any": _whole}[shape](parts_of(geometry), note)
    if len(made) > 1:
        note("converted", "Has several parts, and each became a row of its own.")
    return made


def _coordinates(geometry: Geometry | Sequence[Geometry]) -> list[list[float]]:
    return shapely.get_coordinates(geometry).tolist()


def _points(parts: list[Geometry], note: Note) -> list[Row]:
    points = [part for part in parts if isinstance(part, shapely.Point)]
    if not points and (areas := _polygons(parts, note)):
        largest = max(areas, key=lambda area: area.area)
        points = [largest.centroid if largest.contains(largest.centroid) else largest.representative_point()]
        note("converted", "An outline, so a point in its middle was used. The nearest wall is closer to the noise.")
        return [{"x": x, "y": y, "area_m2": largest.area} for x, y in _coordinates(points)]
    return [{"x": x, "y": y} for x, y in _coordinates(points)]


def _lines(parts: list[Geometry], note: Note) -> list[Row]:
    lines = [part for part in parts if isinstance(part, shapely.LineString) and part.length > 0]
    if len(lines) > 1:
        lines = parts_of(shapely.line_merge(shapely.MultiLineString(lines), directed=True))
    return [{"line": _coordinates(line)} for line in lines]


def _polygons(parts: list[Geometry], note: Note) -> list[shapely.Polygon]:
    polygons = []
    for part in parts:
        area = shapely.Polygon(part.coords) if _is_ring(part) else part
        if not isinstance(area, shapely.Polygon):
            continue
        if area.is_valid:
            polygons.append(area)
        else:
            note("converted", "The outline crossed itself, and was repaired.")
            polygons += parts_of(shapely.make_valid(area, method="structure", keep_collapsed=False))
    return polygons


def _outline(area: shapely.Polygon) -> Row:
    if not shapely.get_num_interior_rings(area):
        return {"outline": _coordinates(area), "holes": [], "area_m2": area.area}
    return {
        "outline": _coordinates(area.exterior),
        "holes": list(map(_coordinates, area.interiors)),
        "area_m2": area.area,
    }


def _outlines(parts: list[Geometry], note: Note) -> list[Row]:
    """One row, whose `outline` is the largest part and whose area is that of all its `parts`."""
    made = [_outline(area) for area in sorted(_polygons(parts, note), key=lambda area: -area.area)]
    return [{**made[0], "area_m2": sum(part["area_m2"] for part in made), "parts": made}] if made else []


def _whole(parts: list[Geometry], note: Note) -> list[Row]:
    areas = _polygons(parts, note)
    lines = [part for part in parts if isinstance(part, shapely.LineString) and not _is_ring(part)]
    points = [part for part in parts if isinstance(part, shapely.Point)]
    groups = (parts_of(shapely.union_all(areas)) if len(areas) > 1 else areas, lines, points)
    kinds = (shapely.MultiPolygon, shapely.MultiLineString, shapely.MultiPoint)
    return [
        {"geometry": mapping(kind(group) if len(group) > 1 else group[0])}
        for kind, group in zip(kinds, groups, strict=True)
        if group
    ]
