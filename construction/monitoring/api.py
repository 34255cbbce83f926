from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import permissions, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.response import Response

from assessments.accounts.roles import TEAM
from assessments.errors import InputError
from assessments.projects.access import require
from assessments.projects.models import Project
from assessments.receivers.models import Receiver
from assessments.records.api import FILE
from assessments.registers.serializers import LikelyDateField, LikelyDateTimeField, LinkField
from construction.monitoring.follow_ups.api import FollowUpViewSet
from construction.monitoring.logs.api import ExclusionViewSet, LogViewSet
from construction.monitoring.lookup import measured_at
from construction.monitoring.models.base import plausible
from construction.monitoring.report.document import FORMATS, report_file
from construction.monitoring.report.forms import ReportForm
from construction.monitoring.selectors import Monitored
from construction.monitoring.serializers import VerdictField
from construction.monitoring.sheets.api import NoiseSheetViewSet, ShortEventViewSet, VibrationSheetViewSet


class _InProject(serializers.Serializer):
    project = LinkField(queryset=Project.objects.all())


class _PlaceAndTime(_InProject):
    at = LikelyDateTimeField(validators=[plausible], help_text="With no offset, it is New Zealand time.")
    receiver = LinkField(queryset=Receiver.objects.all(), required=False)
    address = serializers.CharField(max_length=200, required=False, help_text="Instead of a receiver.")


class _ReportQuery(_InProject):
    first = LikelyDateField(required=False)
    last = LikelyDateField(required=False)
    file_type = serializers.ChoiceField(list(FORMATS), default="pdf")


class MeasuredLevelSerializer(serializers.Serializer):
    project = serializers.IntegerField(source="record.project_id")
    register = serializers.CharField(source="record.route", help_text="The route that has the whole record.")
    record = serializers.IntegerField(source="record.pk")
    kind = serializers.CharField(source="record.kind")
    starts = serializers.DateTimeField()
    ends = serializers.DateTimeField()
    at_the_time = serializers.BooleanField()
    level = serializers.FloatField(help_text="The level that is judged, unrounded.")
    unit = serializers.CharField()
    level_text = serializers.CharField()
    limit_text = serializers.CharField()
    verdict = VerdictField()


class MeasurementViewSet(viewsets.GenericViewSet):
    permission_classes = [permissions.IsAuthenticated]
    serializer_class = MeasuredLevelSerializer
    filter_backends = ()

    def _asked(self, query: Any) -> dict[str, Any]:
        request: Any = self.request
        chosen = _InProject(data=request.query_params, context={"request": request})
        chosen.is_valid(raise_exception=True)
        require(request.user, project := chosen.validated_data["project"], TEAM)
        asked = query(data=request.query_params, context={"request": request, "project": project})
        asked.is_valid(raise_exception=True)
        return asked.validated_data

    @extend_schema(parameters=[_PlaceAndTime])
    def list(self, request: Any) -> Response:
        """Survey sheets and logged 15-minute periods at one place, within half an hour of a time."""
        asked = self._asked(_PlaceAndTime)
        if not (asked.get("receiver") or asked.get("address")):
            raise InputError({"receiver": "Give a receiver or an address."})
        found: Any = measured_at(asked["project"], asked["at"], asked.get("receiver"), asked.get("address", ""))
        return self.get_paginated_response(MeasuredLevelSerializer(self.paginate_queryset(found), many=True).data)

    @extend_schema(parameters=[_ReportQuery], responses=FILE)
    @action(detail=False)
    def report(self, request: Any) -> HttpResponse:
        """The monitoring report, for every day or from `first` to `last`."""
        asked = self._asked(_ReportQuery)
        if not (days := ReportForm(asked)).is_valid():
            raise InputError({name: list(map(str, said)) for name, said in days.errors.items()})
        return report_file(Monitored(asked["project"], **days.cleaned_data), request.user, asked["file_type"])


ROUTES = {
    "measurements": MeasurementViewSet,
    "noise-sheets": NoiseSheetViewSet,
    "short-events": ShortEventViewSet,
    "vibration-sheets": VibrationSheetViewSet,
    "logs": LogViewSet,
    "exclusions": ExclusionViewSet,
    "follow-ups": FollowUpViewSet,
}
