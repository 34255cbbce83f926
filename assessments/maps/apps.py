from django.apps import AppConfig


class MapsConfig(AppConfig):
    name = "assessments.maps"

    def ready(self) -> None:
        from assessments.maps.fields import GeometryField
        from assessments.maps.serializers import GeoJSONField
        from assessments.registers.serializers import RecordSerializer

        RecordSerializer.serializer_field_mapping[GeometryField] = GeoJSONField
