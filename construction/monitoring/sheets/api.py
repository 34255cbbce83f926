from django.http import HttpResponse
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.records.api import FILE, caller
from assessments.registers.serializers import FiniteFloatField, LinkField, RecordSerializer
from assessments.registers.viewsets import LIST_PARAMETERS, RecordViewSet
from construction.monitoring import plots
from construction.monitoring.models import NoiseSheet, ShortEvent, VibrationSheet
from construction.monitoring.models.sheets import AnySheet
from construction.monitoring.registers import picture
from construction.monitoring.serializers import FindingSerializer, JudgeMixin, PartSerializer
from construction.monitoring.sheets import services
from construction.monitoring.sheets.forms import NoiseSheetForm, ShortEventForm, VibrationSheetForm
from construction.monitoring.sheets.registers import NoiseSheets, ShortEvents, VibrationSheets
from construction.monitoring.sheets.results import result_of
from construction.plant.api import MeasuredPlantSerializer

_SHARED = ("result", "calibration_warnings", "under_way")


class SheetStepSerializer(serializers.Serializer):
    term = serializers.CharField()
    equation = serializers.CharField()
    value = serializers.FloatField()
    unit = serializers.CharField()
    source = serializers.CharField()  # type: ignore[assignment]


class SheetResultSerializer(serializers.Serializer):
    finding = FindingSerializer()
    level = serializers.FloatField(allow_null=True, help_text="The level that is judged, unrounded, in dB or mm/s.")
    upper_bound = serializers.BooleanField()
    lafmax_db = serializers.FloatField(allow_null=True)
    warnings = serializers.ListField(child=serializers.CharField())
    working = SheetStepSerializer(many=True)


class _SheetSerializer(RecordSerializer):
    result = serializers.SerializerMethodField()
    calibration_warnings = serializers.ListField(child=serializers.CharField(), read_only=True)

    @extend_schema_field(SheetResultSerializer)
    def get_result(self, sheet: AnySheet) -> object:
        return SheetResultSerializer(result_of(sheet)).data


class NoiseSheetSerializer(_SheetSerializer):
    class Meta:
        model = NoiseSheet
        fields = [
            *NoiseSheetForm.Meta.fields,
            *("period", "limit_db", "lafmax_limit_db", "limit_source", "predicted_db"),
            *_SHARED,
        ]


class VibrationSheetSerializer(_SheetSerializer):
    class Meta:
        model = VibrationSheet
        fields = [*VibrationSheetForm.Meta.fields, "predicted_mm_s", *_SHARED]


class ShortEventSerializer(PartSerializer):
    class Meta:
        model = ShortEvent
        fields = ShortEventForm.Meta.fields


class MachineFromSheetSerializer(serializers.Serializer):
    name = serializers.CharField(max_length=150)
    distance_m = FiniteFloatField(min_value=1, max_value=200)
    event = LinkField(queryset=ShortEvent.objects.all(), required=False, help_text="For a sheet of short events.")
    ppv_10m_mm_s = FiniteFloatField(min_value=0, max_value=1000, required=False)
    frequency_hz = FiniteFloatField(min_value=0.1, max_value=1000, required=False)


class NoiseSheetViewSet(JudgeMixin, RecordViewSet):
    """Attended noise measurements."""

    queryset = NoiseSheet.objects.select_related("kit").prefetch_related("events", "kit__calibrations")
    serializer_class = NoiseSheetSerializer
    filterset_fields = ["receiver", "activity"]
    register = NoiseSheets()

    @extend_schema(request=MachineFromSheetSerializer, responses={201: MeasuredPlantSerializer})
    @action(detail=True, methods=["post"])
    def machine(self, request: Request, pk: str) -> Response:
        """Save the level to the project's library of measured machines."""
        sheet = self.get_object()
        asked = MachineFromSheetSerializer(data=request.data, context=self.get_serializer_context())
        asked.is_valid(raise_exception=True)
        machine = services.save_machine(sheet, by=caller(request), **asked.validated_data)
        return Response(MeasuredPlantSerializer(machine).data, status=status.HTTP_201_CREATED)


class VibrationSheetViewSet(JudgeMixin, RecordViewSet):
    """Attended vibration measurements."""

    queryset = VibrationSheet.objects.select_related("kit").prefetch_related("kit__calibrations")
    serializer_class = VibrationSheetSerializer
    filterset_fields = ["receiver", "activity"]
    register = VibrationSheets()

    @extend_schema(parameters=LIST_PARAMETERS, responses=FILE, filters=True)
    @action(detail=False)
    def plot(self, request: Request) -> HttpResponse:
        """The same rows as the list, as a PNG of ppv against frequency on the damage curve."""
        return picture(plots.sheets_on_the_curve(self.filter_queryset(self.get_queryset())))


class ShortEventViewSet(RecordViewSet):
    """The short measurements on a noise sheet whose `method` is `events`."""

    queryset = ShortEvent.objects.all()
    serializer_class = ShortEventSerializer
    filterset_fields = ["sheet"]
    register = ShortEvents()
