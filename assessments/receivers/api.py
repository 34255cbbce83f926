from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.receivers.changes import change_receivers
from assessments.receivers.models import DETAILS, Receiver
from assessments.receivers.registers import Receivers
from assessments.receivers.services import SHED_AREA_M2, receivers_from_buildings
from assessments.records.api import caller
from assessments.registers.serializers import FiniteFloatField, RecordSerializer, Values, validated
from assessments.registers.viewsets import RecordViewSet
from assessments.site.models import DEFAULT_BUILDING_HEIGHT_M, USE_CHOICES
from assessments.site.sources import SOURCE_FIELDS


class ReceiverSerializer(RecordSerializer):
    class Meta:
        model = Receiver
        fields = [*DETAILS, "x", "y", "building", "households", "doubt", *SOURCE_FIELDS]

    def validate(self, attrs: Values) -> Values:
        followed_use = self.instance and self.instance.is_ppf == self.instance.ppf_by_use
        return super().validate({"is_ppf": None, **attrs} if followed_use else attrs)

    def persist(self, record: Receiver) -> Receiver:
        record.households, record.doubt = len(record.letter_addresses), ""
        return super().persist(record)


class ChangeManySerializer(serializers.Serializer):
    project = serializers.IntegerField()
    ids = serializers.ListField(child=serializers.IntegerField(min_value=1, max_value=2**63 - 1), default=list)
    buildings = serializers.ListField(
        child=serializers.IntegerField(), default=list, help_text="Any with no receiver is given one."
    )
    use = serializers.ChoiceField(USE_CHOICES, required=False)
    floors = serializers.IntegerField(min_value=1, max_value=60, required=False)
    occupied_days = serializers.ChoiceField(Receiver.Days.choices, required=False)
    archive = serializers.BooleanField(default=False)


class ChangedSerializer(serializers.Serializer):
    changed = serializers.IntegerField()


class FromBuildingsSerializer(serializers.Serializer):
    project = serializers.IntegerField()
    shed_area_m2 = FiniteFloatField(default=SHED_AREA_M2, min_value=0, max_value=10_000)
    default_height_m = FiniteFloatField(default=DEFAULT_BUILDING_HEIGHT_M, min_value=0.5, max_value=400)
    use = serializers.ChoiceField(USE_CHOICES, default="dwelling")
    within_m = FiniteFloatField(default=None, allow_null=True, min_value=1, max_value=100_000)


class ConversionSerializer(serializers.Serializer):
    added = serializers.IntegerField()
    matched = serializers.IntegerField()
    sheds = serializers.IntegerField()
    too_far = serializers.IntegerField()
    facing_work = serializers.BooleanField()


class ReceiverViewSet(RecordViewSet):
    """Where noise and vibration are judged. Give NZTM `x` and `y` (or longitude and latitude), or only `distance_m`."""

    queryset = Receiver.objects.all()
    serializer_class = ReceiverSerializer
    register = Receivers()
    filterset_fields = ["doubt"]

    @extend_schema(request=ChangeManySerializer, responses=ChangedSerializer)
    @action(detail=False, methods=["post"])
    def change(self, request: Request) -> Response:
        """Change many receivers at once. With nothing to change, it confirms them as they are."""
        project = self.project_in_body()
        options = validated(ChangeManySerializer, request.data)
        del options["project"]
        return Response({"changed": change_receivers(project, user=caller(request), **options)})

    @extend_schema(request=FromBuildingsSerializer, responses=ConversionSerializer)
    @action(detail=False, methods=["post"], url_path="from-buildings")
    def from_buildings(self, request: Request) -> Response:
        """Give each of a project's buildings a receiver, leaving out sheds."""
        project = self.project_in_body()
        asked = FromBuildingsSerializer(data=request.data)
        asked.is_valid(raise_exception=True)
        options = asked.validated_data | {"project": project, "user": request.user}
        return Response(ConversionSerializer(receivers_from_buildings(**options)).data)


ROUTES = {"receivers": ReceiverViewSet}
