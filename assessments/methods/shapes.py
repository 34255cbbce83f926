"""Checks on a point, line or area that someone has drawn, typed or sent."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from shapely.geometry import shape as from_mapping

from assessments.methods.places import in_new_zealand, to_nztm

KINDS = {"Point": "point", "LineString": "line", "Polygon": "polygon"}
MAX_POINTS = 50_000
_WORDS = {"point": "a point", "line": "a line", "polygon": "an area"}


class ShapeError(ValueError):
    """A shape that cannot be used, with the reason in plain words."""


def checked(shape: shapely.Geometry, kinds: Sequence[str]) -> shapely.Geometry:
    """`shape` in NZTM, whether it came in NZTM or in degrees, provided that it is a sound one of `kinds`."""
    if shapely.get_num_geometries(shape) == 1:
        shape = shapely.get_geometry(shape, 0)
    if shape.is_empty or KINDS.get(shape.geom_type) not in kinds:
        raise ShapeError(f"This must be {' or '.join(_WORDS[kind] for kind in kinds)}, in one piece.")
    if shapely.get_num_coordinates(shape) > MAX_POINTS:
        raise ShapeError(f"This has more than {MAX_POINTS:,} points. Simplify it or split it.")
    shape = shapely.transform(shape, nztm_points)
    if shape.geom_type == "LineString" and shape.length < 0.1:
        raise ShapeError("The line has no length. Give at least two different points.")
    if shape.geom_type == "Polygon" and not (shape.is_valid and shape.area >= 0.01):
        raise ShapeError("The outline crosses itself or encloses nothing. Move or remove the corner that is astray.")
    return shape


def nztm_points(points: np.ndarray) -> np.ndarray:
    """NZTM or degrees, in either order, as NZTM. In New Zealand no two of these can be mistaken for each other.

    >>> nztm_points(np.array([[5485849, 1781500], [-41, 173]])).round().tolist()
    [[1781500.0, 5485849.0], [1600000.0, 5461243.0]]
    """
    low, high = np.sort(np.asarray(points, dtype=float), axis=1).T
    nztm = np.column_stack([low, high])
    degrees = (low > -60) & (low < -20) & (high > 150) & (high <= 180)
    if degrees.any():
        nztm[degrees] = to_nztm(np.column_stack([high, low])[degrees])
    outside = np.flatnonzero(~in_new_zealand(nztm))
    if len(outside):
        raise ShapeError(
            f"Point {outside[0] + 1} is not in New Zealand. Give an NZTM easting and northing such as "
            "1781500, 5485849, or a latitude and longitude such as -40.758, 175.15."
        )
    return nztm.round(3)


def from_text(text: str, kinds: Sequence[str]) -> shapely.Geometry:
    """Read WKT, or a pair of coordinates on each line. A closed line is an area, and a blank line starts a hole."""
    text = text.strip().replace("−", "-")
    try:
        with np.errstate(invalid="ignore"):
            is_wkt = re.match(r"[A-Za-z ]+\(", text)
            return checked(shapely.from_wkt(text) if is_wkt else _from_rings(_rings(text), kinds), kinds)
    except (shapely.errors.ShapelyError, NotImplementedError):
        raise ShapeError("This could not be read as a shape. Give one pair of coordinates on each line.") from None


def to_text(shape: shapely.Geometry) -> str:
    """The form that `from_text` reads.

    >>> print(to_text(shapely.LineString([(1781500, 5485849), (1781510.25, 5485849)])))
    1781500, 5485849
    1781510.25, 5485849
    """
    rings = shapely.get_rings(shape) if shape.geom_type == "Polygon" else [shape]
    return "\n\n".join("\n".join(f"{x:.10g}, {y:.10g}" for x, y in shapely.get_coordinates(ring)) for ring in rings)


def from_geojson(geometry: Any, kinds: Sequence[str]) -> shapely.Geometry:
    try:
        shape = from_mapping(geometry)
    except (shapely.errors.ShapelyError, ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
        raise ShapeError('Give a GeoJSON geometry, such as {"type": "Point", "coordinates": [x, y]}.') from None
    return checked(shape, kinds)


def _rings(text: str) -> list[list[tuple[float, float]]]:
    rings: list[list[tuple[float, float]]] = [[]]
    for number, line in enumerate(text.splitlines(), start=1):
        if not line.strip():
            rings.append([])
            continue
        try:
            first, second = (float(part) for part in re.split(r"[,;\s]+", line.strip(" \t,;")))
        except ValueError:
            raise ShapeError(f"Line {number} must be two numbers, such as 1781500, 5485849.") from None
        rings[-1].append((first, second))
    return [ring for ring in rings if ring]


def _from_rings(rings: list[list[tuple[float, float]]], kinds: Sequence[str]) -> shapely.Geometry:
    points = [point for ring in rings for point in ring]
    if len(points) < 2:
        return shapely.Point(*points)
    closed = rings[0][0] == rings[0][-1]
    if "polygon" in kinds and (closed or "line" not in kinds) and all(len(ring) > 2 for ring in rings):
        return shapely.Polygon(rings[0], rings[1:])
    return shapely.LineString(points)
