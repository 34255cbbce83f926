"""GeoJSON, read without GDAL, which would follow links inside it."""

import json
from typing import Any

from shapely.errors import ShapelyError
from shapely.geometry import shape

from assessments.parsing import limits
from assessments.parsing.cells import Unreadable
from assessments.parsing.formats.sheet import Sheet, feature_sheet


def geojson_sheets(text: str) -> list[Sheet]:
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise Unreadable(f"The file is not complete GeoJSON ({error}). Export it again.") from None
    features = _features(document)
    if len(features) > limits.ROWS:
        raise Unreadable(f"The file has more than {limits.ROWS:,} features. Cut it down to the project's area.")
    properties: list[dict[str, Any]] = [
        each["properties"] if isinstance(each.get("properties"), dict) else {} for each in features
    ]
    if len({key for each in properties for key in each}) * len(features) > limits.WORKBOOK_CELLS:
        raise Unreadable("The features have too many different properties. Export only those that are needed.")
    geometries = [_geometry(feature.get("geometry"), number) for number, feature in enumerate(features, 1)]
    return [feature_sheet("", properties, geometries, _crs(document))]


def _features(document: Any) -> list[dict[str, Any]]:
    if isinstance(document, dict) and ("coordinates" in document or "geometries" in document):
        return [{"geometry": document}]
    features = document.get("features", [document]) if isinstance(document, dict) else document
    if not isinstance(features, list) or not all(
        isinstance(feature, dict) and (feature.get("type") == "Feature" or "properties" in feature)
        for feature in features
    ):
        raise Unreadable("This JSON file is not GeoJSON. Export it as GeoJSON or CSV.")
    return features


def _geometry(geometry: Any, number: int) -> Any:
    try:
        return shape(geometry) if geometry else None
    except (ShapelyError, ValueError, TypeError, LookupError, AttributeError, OverflowError, RecursionError):
        raise Unreadable(f"Feature {number} has a geometry that is incomplete or not GeoJSON.") from None


def _crs(document: Any) -> str:
    """The coordinate system that older GeoJSON names. Without one, the size of the numbers tells."""
    crs = document.get("crs") if isinstance(document, dict) else None
    about = crs.get("properties") if isinstance(crs, dict) else None
    if not isinstance(about, dict):
        return ""
    return str(about.get("name") or (f"EPSG:{about['code']}" if "code" in about else ""))
