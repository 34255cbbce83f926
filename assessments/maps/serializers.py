"""Geometry in the API."""

from typing import Any

import shapely
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from shapely.geometry import mapping

from assessments.maps.fields import to_wkt
from assessments.methods import shapes

GEOMETRY_SCHEMA = {
    "type": "object",
    "description": "A GeoJSON geometry in NZTM2000 metres. Longitude and latitude are accepted and converted.",
    "properties": {"type": {"type": "string"}, "coordinates": {"type": "array", "items": {}}},
    "required": ["type", "coordinates"],
}


@extend_schema_field(GEOMETRY_SCHEMA)
class GeoJSONField(serializers.ModelField):
    def __init__(self, *, allow_blank: bool = False, **kwargs: Any) -> None:
        kwargs.pop("style", None)
        super().__init__(**{"allow_null": allow_blank, **kwargs})

    def validate_empty_values(self, data: Any) -> tuple[bool, Any]:
        return (True, "") if data is None and self.allow_null else super().validate_empty_values(data)

    def to_internal_value(self, data: Any) -> str:
        read = shapes.from_text if isinstance(data, str) else shapes.from_geojson
        try:
            return to_wkt(read(data, self.model_field.kinds))  # type: ignore[attr-defined]
        except shapes.ShapeError as error:
            raise serializers.ValidationError(str(error)) from None

    def to_representation(self, record: Any) -> Any:
        wkt = to_wkt(self.model_field.value_from_object(record))
        return mapping(shapely.from_wkt(wkt)) if wkt else None
