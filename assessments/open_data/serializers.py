from collections.abc import Sequence

import shapely
from drf_spectacular.utils import extend_schema_field, extend_schema_serializer
from rest_framework import serializers
from shapely.geometry import mapping

from assessments.maps.serializers import GEOMETRY_SCHEMA
from assessments.methods import shapes
from assessments.open_data.forms import LARGEST_RADIUS_M
from assessments.open_data.searching import LONGEST_SEARCH
from assessments.open_data.services import LARGEST_AREA_KM2, USUAL_RADIUS_M
from assessments.registers.serializers import FiniteFloatField


@extend_schema_field(GEOMETRY_SCHEMA)
class ShapeField(serializers.Field):
    kinds: Sequence[str] = ("point", "line", "polygon")

    def to_internal_value(self, data: object) -> shapely.Geometry:
        try:
            if isinstance(data, str):
                return shapes.from_text(data, self.kinds)
            return shapes.from_geojson(data, self.kinds)
        except shapes.ShapeError as error:
            raise serializers.ValidationError(str(error)) from None

    def to_representation(self, value: shapely.Geometry) -> object:
        return mapping(shapely.transform(value, lambda points: points.round(2)))


@extend_schema_field({"type": "string", "example": "1781500,5485849"})
class PointField(ShapeField):
    kinds = ("point",)


class SearchSerializer(serializers.Serializer):
    q = serializers.CharField(max_length=LONGEST_SEARCH, allow_blank=True, default="")


class EndsSerializer(serializers.Serializer):
    start = PointField()
    end = PointField()


class NearSerializer(serializers.Serializer):
    near = PointField()


class PlaceSerializer(serializers.Serializer):
    label = serializers.CharField()  # type: ignore[assignment]
    kind = serializers.CharField()
    x = serializers.FloatField()
    y = serializers.FloatField()
    geometry = ShapeField()


@extend_schema_serializer(many=False)
class FoundSerializer(serializers.Serializer):
    count = serializers.IntegerField()
    results = PlaceSerializer(many=True)
    notes = serializers.ListField(child=serializers.CharField(), help_text="Why nothing, or not everything, was found.")


class FetchSerializer(serializers.Serializer):
    geometry = ShapeField()
    radius_m = FiniteFloatField(
        min_value=0,
        max_value=LARGEST_RADIUS_M,
        default=USUAL_RADIUS_M,
        help_text=f"The whole area may be up to {LARGEST_AREA_KM2} km².",
    )


class SwitchSerializer(serializers.Serializer):
    on = serializers.BooleanField()


class ServiceSerializer(serializers.Serializer):
    key = serializers.CharField(read_only=True)
    title = serializers.CharField(read_only=True)
    address = serializers.CharField(allow_blank=True, default="")
    field_names = serializers.DictField(source="fields", child=serializers.CharField(allow_blank=True), default=dict)


@extend_schema_serializer(many=False)
class ServiceListSerializer(serializers.Serializer):
    count = serializers.IntegerField()
    results = ServiceSerializer(many=True)


class FaultsSerializer(serializers.Serializer):
    faults = serializers.DictField(child=serializers.CharField(), help_text="By service. Blank for one that works.")
