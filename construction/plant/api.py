from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import permissions, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.records.api import FILE
from assessments.registers.serializers import RecordSerializer
from assessments.registers.viewsets import RecordViewSet
from construction.methods.equipment.matching import match
from construction.plant.forms import ITEM_FIELDS, MeasuredPlantForm
from construction.plant.models import MeasuredPlant, PlantItem
from construction.plant.registers import MeasuredMachines, PlantItems
from construction.plant.views import library_workbook, search_library


class PlantItemSerializer(RecordSerializer):
    class Meta:
        model = PlantItem
        fields = ITEM_FIELDS

    def validate_activity(self, activity: Any) -> Any:
        if self.instance and activity != self.instance.activity:
            raise serializers.ValidationError("A machine cannot move to another activity.")
        return activity


class PlantItemViewSet(RecordViewSet):
    """The machines in activities. Give a `library_key`, a name that is a sure match, or the machine's own levels."""

    queryset = PlantItem.objects.all()
    serializer_class = PlantItemSerializer
    filterset_fields = ["activity"]
    register = PlantItems()


class MeasuredPlantSerializer(RecordSerializer):
    class Meta:
        model = MeasuredPlant
        fields = MeasuredPlantForm.Meta.fields


class MeasuredPlantViewSet(RecordViewSet):
    """Machines measured on a project."""

    queryset = MeasuredPlant.objects.all()
    serializer_class = MeasuredPlantSerializer
    register = MeasuredMachines()


class LibraryEntrySerializer(serializers.Serializer):
    key = serializers.CharField()
    name = serializers.CharField()
    kind = serializers.CharField()
    lp10_db = serializers.FloatField(allow_null=True, help_text="The top of the published range.")
    low_db = serializers.FloatField(allow_null=True)
    lafmax10_db = serializers.FloatField(allow_null=True)
    level_source = serializers.CharField()
    vibration_source = serializers.CharField()
    ppv_10m_mm_s = serializers.FloatField(allow_null=True)
    frequency_hz = serializers.FloatField(allow_null=True)
    vibration_reference = serializers.CharField()
    note = serializers.CharField()


class LibraryMatchSerializer(serializers.Serializer):
    entry = LibraryEntrySerializer(allow_null=True)
    sure = serializers.BooleanField(help_text="If false, the entry is only an offer.")
    reason = serializers.CharField()
    others = LibraryEntrySerializer(many=True)


class LibraryViewSet(viewsets.GenericViewSet):
    """The equipment library."""

    permission_classes = [permissions.IsAuthenticated]
    serializer_class = LibraryEntrySerializer
    filter_backends = []

    @extend_schema(parameters=[OpenApiParameter("q", str, description="Only entries like this name.")])
    def list(self, request: Request) -> Response:
        entries: Any = search_library(request.query_params.get("q", "").strip())
        return self.get_paginated_response(self.get_serializer(self.paginate_queryset(entries), many=True).data)

    @extend_schema(parameters=[OpenApiParameter("name", str)], responses=LibraryMatchSerializer)
    @action(detail=False)
    def match(self, request: Request) -> Response:
        """The entry that a machine's name means."""
        return Response(LibraryMatchSerializer(match(request.query_params.get("name", "")[:200])).data)

    @extend_schema(responses=FILE)
    @action(detail=False)
    def export(self, request: Request) -> HttpResponse:
        """The library as an Excel workbook."""
        return library_workbook()


ROUTES = {"plant": PlantItemViewSet, "measured-plant": MeasuredPlantViewSet, "equipment": LibraryViewSet}
