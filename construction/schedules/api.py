from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.errors import InputError
from assessments.issuing.viewsets import REVISION_FIELDS, RevisionSerializer, RevisionViewSet
from assessments.records.api import caller
from assessments.records.search import matching_words, words_asked
from assessments.registers.serializers import LinkField, RecordSerializer
from assessments.registers.viewsets import (
    LIST_PARAMETERS,
    CreateMixin,
    ExportMixin,
    ReadOnlyRecordViewSet,
    RecordViewSet,
    UpdateMixin,
)
from construction.activities.models import Activity
from construction.schedules import services
from construction.schedules.forms import CouncilResponseForm, NightRequestForm, ScheduleForm, ScheduleRulesForm
from construction.schedules.models import CouncilResponse, NightRequest, Schedule, ScheduleRules
from construction.schedules.nearby import works_near
from construction.schedules.registers import CouncilResponses, NightRequests, Rules, Schedules
from construction.schedules.selectors import with_response


class ScheduleSerializer(RevisionSerializer):
    late = serializers.BooleanField(
        read_only=True, help_text="Council got it, or will now get it, after `council_due`."
    )
    shift_dates = serializers.ListField(child=serializers.DateField(), source="shifts.dates", read_only=True)

    class Meta:
        model = Schedule
        fields = [
            *REVISION_FIELDS,
            *ScheduleForm.Meta.fields,
            *("activity", "location", "geometry", "start_date", "end_date", "hours", "shift_dates"),
            *("summary", "council_due", "late"),
        ]


class DraftScheduleSerializer(serializers.Serializer):
    project = serializers.IntegerField()
    activity = LinkField(queryset=Activity.objects.all())


class WorkContactSerializer(serializers.Serializer):
    role = serializers.CharField()
    name = serializers.CharField()
    phone = serializers.CharField()


class NearbyWorkSerializer(serializers.Serializer):
    project = serializers.IntegerField(source="schedule.project_id")
    schedule = serializers.IntegerField(source="schedule.pk")
    title = serializers.CharField(source="schedule.title")
    standing = serializers.CharField(help_text="On now, Today, Tonight or Coming.")
    starts = serializers.DateTimeField(help_text="Of the shift under way, or else the next.")
    ends = serializers.DateTimeField()
    address = serializers.CharField(source="place.address", allow_null=True, help_text="Where the level is for.")
    exact = serializers.BooleanField(help_text="That is the address asked for, not the closest match.")
    level_db = serializers.IntegerField(source="place.level_db", allow_null=True)
    limit_db = serializers.IntegerField(source="place.limit_db", allow_null=True)
    distance_m = serializers.IntegerField(allow_null=True)
    commitments = serializers.ListField(child=serializers.CharField())
    contacts = WorkContactSerializer(many=True)


class ScheduleViewSet(RevisionViewSet):
    """Schedules across the caller's projects. Council sees only revisions that were issued.

    The list leaves out superseded revisions unless `status` asks for them.
    """

    queryset = with_response(Schedule.objects.select_related("series"))
    serializer_class = ScheduleSerializer
    filterset_fields = ["status", "activity"]
    register = Schedules()

    def filter_queryset(self, queryset: Any) -> Any:
        return matching_words(super().filter_queryset(queryset), self.register.search, words_asked(self.request))

    @extend_schema(parameters=[*LIST_PARAMETERS, OpenApiParameter("q", description="A title, place or address.")])
    def list(self, request: Request, *args: object, **kwargs: object) -> Response:
        return super().list(request, *args, **kwargs)

    @extend_schema(
        parameters=[OpenApiParameter("q", required=True, description="An address or street.")],
        responses=NearbyWorkSerializer(many=True),
        filters=False,
    )
    @action(detail=False)
    def near(self, request: Request) -> Response:
        """Issued works that are under way or coming near an address, the soonest first."""
        if not (address := words_asked(request)):
            raise InputError({"q": "Give an address."})
        found = self.paginate_queryset(works_near(caller(request), address))
        return self.get_paginated_response(NearbyWorkSerializer(found, many=True).data)

    @extend_schema(request=DraftScheduleSerializer, responses={201: ScheduleSerializer})
    def create(self, request: Request) -> Response:
        """Draft a schedule from an activity's prediction. If it already has one, its latest revision is returned."""
        self.project_in_body()
        asked = DraftScheduleSerializer(data=request.data, context=self.get_serializer_context())
        asked.is_valid(raise_exception=True)
        return self.drafted(services.draft_schedule(asked.validated_data["activity"], caller(request)))


class CouncilResponseSerializer(RecordSerializer):
    class Meta:
        model = CouncilResponse
        fields = CouncilResponseForm.Meta.fields


class CouncilResponseViewSet(RecordViewSet):
    """What council said about an issued schedule. Staff record it."""

    queryset = CouncilResponse.objects.all()
    serializer_class = CouncilResponseSerializer
    filterset_fields = ["outcome", "schedule"]
    register = CouncilResponses()

    def perform_create(self, serializer: Any) -> None:
        services.announce_response(serializer.save())


class NightRequestSerializer(RecordSerializer):
    class Meta:
        model = NightRequest
        fields = [*NightRequestForm.Meta.fields, "schedule_needed", "finding", "prediction"]

    def persist(self, record: NightRequest) -> NightRequest:
        return services.assess_request(record, self.context["request"].user)


class NightRequestDetailSerializer(NightRequestSerializer):
    stale = serializers.SerializerMethodField(help_text="The work or the trigger has changed since it was predicted.")

    class Meta(NightRequestSerializer.Meta):
        fields = [*NightRequestSerializer.Meta.fields, "stale"]

    def get_stale(self, request: NightRequest) -> bool:
        return bool(services.stale_reason(request))


class NightRequestViewSet(RecordViewSet):
    """Requests to work at night. Saving one predicts it; `schedule_needed` is null if the prediction cannot say."""

    queryset = NightRequest.objects.all()
    filterset_fields = ["schedule_needed", "activity"]
    register = NightRequests()

    def get_serializer_class(self) -> Any:
        return NightRequestDetailSerializer if self.detail else NightRequestSerializer

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def predict(self, request: Request, pk: str) -> Response:
        """Predict it again, from the activity as it now stands."""
        record = self.get_object()
        record.check_editable()
        return Response(self.get_serializer(services.assess_request(record, caller(request))).data)


class ScheduleRulesSerializer(RecordSerializer):
    class Meta:
        model = ScheduleRules
        fields = ScheduleRulesForm.Meta.fields


class ScheduleRulesViewSet(CreateMixin, UpdateMixin, ExportMixin, ReadOnlyRecordViewSet):
    """When a project needs a schedule. With none: on any exceedance, and five working days ahead."""

    queryset = ScheduleRules.objects.all()
    serializer_class = ScheduleRulesSerializer
    register = Rules()


ROUTES = {
    "schedules": ScheduleViewSet,
    "council-responses": CouncilResponseViewSet,
    "night-requests": NightRequestViewSet,
    "schedule-rules": ScheduleRulesViewSet,
}
