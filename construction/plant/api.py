from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import permissions, serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.projects.models import Project
from assessments.records.api import FILE, caller
from assessments.registers.serializers import LinkField, RecordSerializer
from assessments.registers.viewsets import RecordViewSet
from construction.activities.models import Activity
from construction.methods.equipment.matching import match
from construction.plant.forms import ITEM_FIELDS, CrewForm, MeasuredPlantForm
from construction.plant.models import Crew, MeasuredPlant, PlantItem, added_entries
from construction.plant.ready_made import READY_MADE, add_ready_made
from construction.plant.registers import Crews, MeasuredMachines, PlantItems
from construction.plant.views import library_workbook, search_library


class InActivitySerializer(RecordSerializer):
    def validate_activity(self, activity: Activity) -> Activity:
        if self.instance and activity != self.instance.activity:
            raise serializers.ValidationError("This cannot move to another activity.")
        return activity


class CrewSerializer(InActivitySerializer):
    class Meta:
        model = Crew
        fields = CrewForm.Meta.fields


class PlantItemSerializer(InActivitySerializer):
    class Meta:
        model = PlantItem
        fields = [*ITEM_FIELDS, "machine_type", "stand_in"]
        read_only_fields = ["stand_in"]


class AddReadyMadeSerializer(serializers.Serializer):
    project = LinkField(queryset=Project.objects.all())
    activity = LinkField(queryset=Activity.objects.all())
    key = serializers.ChoiceField([(key, each.title) for key, each in READY_MADE.items()])
    replace = serializers.BooleanField(default=False, help_text="Replace its plant, rather than add to it.")


class CrewViewSet(RecordViewSet[Crew]):
    """The groups of machines that work together in an activity."""

    queryset = Crew.objects.all()
    serializer_class = CrewSerializer
    filterset_fields = ["activity"]
    register = Crews()

    @extend_schema(request=AddReadyMadeSerializer, responses={201: PlantItemSerializer(many=True)}, filters=False)
    @action(detail=False, methods=["post"], url_path="ready-made", pagination_class=None)
    def ready_made(self, request: Request) -> Response:
        """Give an activity the usual crews for a kind of job. Returns the machines that were added."""
        self.project_in_body()
        asked = AddReadyMadeSerializer(data=request.data, context=self.get_serializer_context())
        asked.is_valid(raise_exception=True)
        given = asked.validated_data
        items = add_ready_made(given["activity"], given["key"], caller(request), replace=given["replace"])
        return Response(PlantItemSerializer(items, many=True).data, status=status.HTTP_201_CREATED)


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
    type = serializers.CharField()
    lp10_db = serializers.FloatField(allow_null=True, help_text="The level that predictions use.")
    low_db = serializers.FloatField(allow_null=True)
    high_db = serializers.FloatField(allow_null=True)
    maximum_db = serializers.FloatField(allow_null=True, help_text="`lafmax10_db`, or else an estimate.")
    spectrum_db = serializers.ListField(child=serializers.FloatField(), help_text="63 Hz to 8 kHz, for 0 dB(A).")
    source_height_m = serializers.FloatField()
    stand_in = serializers.CharField(help_text="What it is taken as, if no level is published for it.")
    vibrates = serializers.BooleanField()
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
        return Response(LibraryMatchSerializer(match(request.query_params.get("name", ""), added_entries())).data)

    @extend_schema(responses=FILE)
    @action(detail=False)
    def export(self, request: Request) -> HttpResponse:
        """The library as an Excel workbook."""
        return library_workbook()


ROUTES = {
    "crews": CrewViewSet,
    "plant": PlantItemViewSet,
    "measured-plant": MeasuredPlantViewSet,
    "equipment": LibraryViewSet,
}
