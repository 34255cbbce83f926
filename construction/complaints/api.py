from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.accounts.roles import STAFF
from assessments.methods.calendar import REGIONS
from assessments.projects.models import Project
from assessments.records.api import FILE, AgencyStaff
from assessments.registers.accepting import AcceptMixin
from assessments.registers.serializers import LinkField, RecordSerializer
from assessments.registers.viewsets import (
    LIST_PARAMETERS,
    CreateMixin,
    ExportMixin,
    ReadOnlyRecordViewSet,
    RecordViewSet,
    UpdateMixin,
)
from construction.complaints import exports, national, privacy, services
from construction.complaints.circumstances import circumstances_of
from construction.complaints.filters import NationalFilter
from construction.complaints.forms import ComplaintForm, ProcedureForm
from construction.complaints.models import Complaint, Procedure
from construction.complaints.procedure import Procedures
from construction.complaints.surface_paths import STEPS
from construction.complaints.trends import Trends

Serializer: Any = serializers.Serializer


class ComplaintSerializer(RecordSerializer):
    status = serializers.CharField(read_only=True, help_text="open, overdue, escalated or closed.")
    surface_steps = serializers.ListField(child=serializers.ChoiceField(list(STEPS)), required=False)

    class Meta:
        model = Complaint
        fields = [
            *ComplaintForm.Meta.fields,
            "surface_steps",
            "status",
            "due_at",
            "hours_to_close",
            "redacted_at",
            "to_accept",
        ]

    def persist(self, record: Complaint) -> Complaint:
        return services.save(record)


class WorkUnderWaySerializer(Serializer):
    activity = serializers.IntegerField(source="activity.pk")
    name = serializers.CharField(source="activity.name")
    laeq_db = serializers.FloatField(allow_null=True)
    distance_m = serializers.FloatField(allow_null=True)
    floor_mm_s = serializers.FloatField(
        source="vibration.floor_mm_s", allow_null=True, help_text="Vibration indoors, if that is what it is about."
    )
    told = serializers.BooleanField(help_text="The address had been told of this work at that time.")


class CircumstancesSerializer(Serializer):
    sentence = serializers.CharField()
    activities = WorkUnderWaySerializer(many=True, source="under_way")
    predicted_laeq_db = serializers.FloatField(source="predicted.laeq_db", allow_null=True)
    limit_laeq_db = serializers.FloatField(source="predicted.limit.laeq_db")
    notices: Any = serializers.PrimaryKeyRelatedField(many=True, read_only=True, pk_field=serializers.IntegerField())
    earlier: Any = serializers.PrimaryKeyRelatedField(many=True, read_only=True, pk_field=serializers.IntegerField())


class TrendsQuerySerializer(Serializer):
    since = serializers.DateField(default=None)
    until = serializers.DateField(default=None)
    region = serializers.ChoiceField(list(REGIONS), required=False)
    project = LinkField(queryset=Project.objects.all(), required=False)


class ComplaintTallySerializer(Serializer):
    label = serializers.CharField()
    complaints = serializers.IntegerField()


class ComplaintMonthSerializer(Serializer):
    starts = serializers.DateField()
    complaints = serializers.IntegerField()
    nights_worked = serializers.IntegerField()


class ComplaintTrendsSerializer(Serializer):
    since = serializers.DateField()
    until = serializers.DateField()
    total = serializers.IntegerField()
    still_open = serializers.IntegerField()
    mean_days_to_close = serializers.FloatField(allow_null=True)
    causes = ComplaintTallySerializer(many=True)
    regions = ComplaintTallySerializer(many=True)
    closing = ComplaintTallySerializer(many=True)
    months = ComplaintMonthSerializer(many=True)


class ComplaintViewSet(AcceptMixin, RecordViewSet):
    """Complaints in the caller's projects. A step that is written up with no time is dated now."""

    queryset = Complaint.objects.all()
    serializer_class = ComplaintSerializer
    filterset_class = NationalFilter
    action_roles = {"redact": STAFF, "accept": STAFF}

    @extend_schema(parameters=[*LIST_PARAMETERS, OpenApiParameter("personal", bool)], responses=FILE, filters=True)
    @action(detail=False)
    def export(self, request: Request) -> HttpResponse:
        """The list as an Excel workbook, with no complainant's identity unless `personal=true`."""
        personal = request.query_params.get("personal") == "true"
        return exports.spreadsheet(self.filter_queryset(self.get_queryset()), personal)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def redact(self, request: Request, pk: str) -> Response:
        """Remove who complained, from the history too. It cannot be undone."""
        privacy.redact(complaint := self.get_object())
        return Response(self.get_serializer(complaint).data)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def reopen(self, request: Request, pk: str) -> Response:
        services.reopen(complaint := self.get_object())
        return Response(self.get_serializer(complaint).data)

    @extend_schema(responses=CircumstancesSerializer)
    @action(detail=True)
    def circumstances(self, request: Request, pk: str) -> Response:
        """The work under way, the level predicted there, the notices given and earlier complaints from the address."""
        return Response(CircumstancesSerializer(circumstances_of(self.get_object())).data)

    @extend_schema(parameters=[TrendsQuerySerializer], responses=ComplaintTrendsSerializer)
    @action(detail=False, permission_classes=[AgencyStaff])
    def trends(self, request: Request) -> Response:
        """Causes, regions, time to close, and complaints against nights worked."""
        return Response(ComplaintTrendsSerializer(self._trends()).data)

    @extend_schema(parameters=[TrendsQuerySerializer], responses=FILE)
    @action(detail=False, permission_classes=[AgencyStaff], url_path="trends/export")
    def trends_export(self, request: Request) -> HttpResponse:
        return national.trends_workbook(self._trends())

    def _trends(self) -> Trends:
        query = TrendsQuerySerializer(data=self.request.query_params, context={"request": self.request})
        query.is_valid(raise_exception=True)
        return national.trends_asked(**query.validated_data)


class ComplaintProcedureSerializer(RecordSerializer):
    class Meta:
        model = Procedure
        fields = ProcedureForm.Meta.fields

    def persist(self, record: Procedure) -> Procedure:
        return services.save_procedure(record)


class ComplaintProcedureViewSet(CreateMixin, UpdateMixin, ExportMixin, ReadOnlyRecordViewSet):
    """A project's due times. Its newest procedure is in force; with none, the defaults apply."""

    queryset = Procedure.objects.all()
    serializer_class = ComplaintProcedureSerializer
    register = Procedures()


ROUTES = {"complaints": ComplaintViewSet, "complaint-procedures": ComplaintProcedureViewSet}
