"""GeoJSON, read without GDAL, which would follow links inside it."""

import json
import re
from typing import Any

from shapely import Geometry
from shapely.errors import ShapelyError
from shapely.geometry import shape

from assessments.parsing import limits
from assessments.parsing.cells import Unreadable
from assessments.parsing.formats.sheet import Sheet, feature_sheet


def geojson_sheets(text: str) -> list[Sheet]:
    if text.count("[") > limits.VERTICES:
        limits.refuse_more_than(limits.VERTICES, re.finditer(r"\[\s*[-\d]", text), limits.too_many_vertices())
    if text.count('"Feature"') > limits.ROWS:
        raise limits.too_many_features()
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise Unreadable(f"The file is not complete GeoJSON ({error}). Export it again.") from None
    features = _features(document)
    if len(features) > limits.ROWS:
        raise limits.too_many_features()
    properties: list[dict[str, object]] = [
        each["properties"] if isinstance(each.get("properties"), dict) else {} for each in features
    ]
    if len({key for each in properties for key in each}) * len(features) > limits.WORKBOOK_CELLS:
        raise Unreadable("The features have too many different properties. Export only those that are needed.")
    geometries = [_geometry(feature.get("geometry"), number) for number, feature in enumerate(features, 1)]
    return [feature_sheet("", properties, geometries, _crs(document))]


def _features(document: object) -> list[dict[str, Any]]:
    if isinstance(document, dict) and ("coordinates" in document or "geometries" in document):
        return [{"geometry": document}]
    features = document.get("features", [document]) if isinstance(document, dict) else document
    if not isinstance(features, list) or not all(
        isinstance(feature, dict) and (feature.get("type") == "Feature" or "properties" in feature)
        for feature in features
    ):
        raise Unreadable("This JSON file is not GeoJSON. Export it as GeoJSON or CSV.")
    return features


def _geometry(geometry: object, number: int) -> Geometry | None:
    try:
        try:
            return shape(geometry) if geometry else None
        except (ValueError, TypeError, ShapelyError):
            return shape(_evened(geometry))
    except (ShapelyError, ValueError, TypeError, LookupError, AttributeError, OverflowError, RecursionError):
        raise Unreadable(f"Feature {number} has a geometry that is incomplete or not GeoJSON.") from None


def _evened(part: object) -> object:
    """The same geometry with three numbers to every vertex, where some had a height or a measure and some did not."""
    if isinstance(part, dict):
        return {key: _evened(value) if key in ("coordinates", "geometries") else value for key, value in part.items()}
    if not isinstance(part, list):
        raise TypeError(part)
    if part and isinstance(part[0], int | float):
        return [part[0], part[1], 0]
    return list(map(_evened, part))


def _crs(document: object) -> str:
    """The coordinate system that older GeoJSON names. Without one, the size of the numbers tells."""
    crs = document.get("crs") if isinstance(document, dict) else None
    about = crs.get("properties") if isinstance(crs, dict) else None
    if not isinstance(about, dict):
        return ""
    return str(about.get("name") or (f"EPSG:{about['code']}" if "code" in about else ""))
