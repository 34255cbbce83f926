from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.documents.responses import download
from assessments.records.api import FILE
from assessments.registers.serializers import RecordSerializer
from assessments.registers.viewsets import ArchiveMixin, ExportMixin, ReadOnlyRecordViewSet, RecordViewSet, UpdateMixin
from construction.methods.monitoring.combining import LENGTHS_MINUTES
from construction.methods.monitoring.wording import log_cautions
from construction.monitoring import plots
from construction.monitoring.logs.forms import ExclusionForm, LogForm, ViewForm
from construction.monitoring.logs.registers import Exclusions, Logs
from construction.monitoring.logs.viewing import View
from construction.monitoring.models import Exclusion, Log
from construction.monitoring.registers import picture
from construction.monitoring.serializers import FindingSerializer, JudgeMixin, PartSerializer, VerdictField

_VIEW = [
    OpenApiParameter("minutes", int, enum=list(LENGTHS_MINUTES), description="Only 15, the default, is judged."),
    OpenApiParameter("starts", str, description="An ISO time. With no offset, it is New Zealand time."),
    OpenApiParameter("ends", str),
    OpenApiParameter("only_over", bool, description="Only the periods that are over a limit."),
]


class LogSerializer(RecordSerializer):
    finding = FindingSerializer(source="result.finding", read_only=True)
    cautions = serializers.SerializerMethodField(help_text="Periods that are missing, partial or not judged.")
    file_notes = serializers.ListField(child=serializers.CharField(), read_only=True)
    calibration_warnings = serializers.ListField(child=serializers.CharField(), read_only=True)

    class Meta:
        model = Log
        fields = [
            *("kind", *LogForm.Meta.fields, "upload", "starts_at", "ends_at", "rows"),
            *("finding", "cautions", "file_notes", "calibration_warnings"),
        ]

    def get_cautions(self, log: Log) -> list[str]:
        return log_cautions(log.result.periods())


def _number(help_text: str = "") -> serializers.FloatField:
    return serializers.FloatField(default=None, allow_null=True, help_text=help_text or None)


class LogPeriodSerializer(serializers.Serializer):
    """A field is null where it does not apply to the kind of log or the length of period."""

    starts = serializers.DateTimeField()
    ends = serializers.DateTimeField()
    verdict = VerdictField(default=None, allow_null=True)
    predicted = _number("In dB at the façade, or mm/s at the transducer.")
    measured_db = _number("LAeq as measured.")
    laeq_db = _number("At the façade.")
    lafmax_db = _number("At the façade.")
    limit_db = _number()
    lafmax_limit_db = _number()
    coverage_pct = _number("How much of the period was measured and kept.")
    excluded_s = _number()
    peak_mm_s = _number()
    peak_hz = _number()
    ppv_mm_s = _number("The reading that comes nearest to failing.")
    frequency_hz = _number()
    judged_mm_s = _number("That reading, at the foundation or indoors.")
    limit_a = _number()
    limit_b = _number()
    readings = serializers.IntegerField(default=None, allow_null=True)
    excluded_readings = serializers.IntegerField(default=None, allow_null=True)


class LogExclusionSerializer(PartSerializer):
    class Meta:
        model = Exclusion
        fields = ExclusionForm.Meta.fields


class LogViewSet(JudgeMixin, UpdateMixin, ArchiveMixin, ExportMixin, ReadOnlyRecordViewSet):
    """Logger files. To add one, upload a `noise-log` or `vibration-log`, and confirm with these fields as `answers`."""

    queryset = Log.objects.select_related("result", "kit").prefetch_related("kit__calibrations")
    serializer_class = LogSerializer
    filterset_fields = ["kind", "receiver", "upload"]
    register = Logs()

    def _view(self) -> View:
        return ViewForm(self.request.query_params).view(self.get_object())

    @extend_schema(parameters=_VIEW, responses=LogPeriodSerializer(many=True), filters=False)
    @action(detail=True)
    def periods(self, request: Request, pk: str) -> Response:
        """The log combined into periods, unrounded."""
        rows: Any = self._view().rows()
        return self.get_paginated_response(LogPeriodSerializer(self.paginate_queryset(rows), many=True).data)

    @extend_schema(parameters=_VIEW, responses=FILE)
    @action(detail=True)
    def spreadsheet(self, request: Request, pk: str) -> HttpResponse:
        """The periods, exclusions and notes as an Excel workbook."""
        view = self._view()
        return download(view.spreadsheet(), f"{view.log.name}.xlsx")

    @extend_schema(parameters=_VIEW, responses=FILE)
    @action(detail=True)
    def plot(self, request: Request, pk: str) -> HttpResponse:
        """A PNG of the periods against the limit and the prediction."""
        return picture(plots.over_time(self._view()))

    @extend_schema(parameters=_VIEW, responses=FILE)
    @action(detail=True)
    def frequencies(self, request: Request, pk: str) -> HttpResponse:
        """A PNG of a vibration log's ppv against frequency, on the damage curve."""
        return picture(plots.log_on_the_curve(self._view()))


class ExclusionViewSet(RecordViewSet):
    """Times to leave out of a log. The log is judged again after each change."""

    queryset = Exclusion.objects.all()
    serializer_class = LogExclusionSerializer
    filterset_fields = ["log"]
    register = Exclusions()
