from typing import Any

from django.http import Http404, HttpResponse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import exceptions, parsers, permissions, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.accounts.roles import TEAM
from assessments.parsing.result import BLOCKING
from assessments.projects.access import require
from assessments.records.api import FILE
from assessments.records.models import Conflict
from assessments.registers.viewsets import CreateMixin, ReadOnlyRecordViewSet, UpdateMixin
from construction.activities.models import Activity
from construction.predictions import services as predictions
from construction.predictions.results import Result
from construction.vibration import selectors, serializers, tables
from construction.vibration.forms import read_history
from construction.vibration.models import GroundConditions, VibrationCriteria
from construction.vibration.results import Outcome


class GroundViewSet(CreateMixin, UpdateMixin, ReadOnlyRecordViewSet):
    """A project's soil and FWD test. Each project has at most one."""

    queryset = GroundConditions.objects.all()
    serializer_class = serializers.GroundConditionsSerializer


class CriteriaViewSet(CreateMixin, UpdateMixin, ReadOnlyRecordViewSet):
    """A project's vibration limits, where they differ from the guide's. Each project has at most one."""

    queryset = VibrationCriteria.objects.all()
    serializer_class = serializers.VibrationCriteriaSerializer


class ResultViewSet(viewsets.GenericViewSet):
    """An activity's vibration, by the activity's id, from the project's latest prediction."""

    permission_classes = [permissions.IsAuthenticated]
    queryset = Activity.objects.none()
    filter_backends = []
    lookup_value_regex = r"\d{1,18}"

    def _result(self, pk: str) -> tuple[Result, Outcome]:
        user: Any = self.request.user
        activity = Activity.objects.visible_to(user).filter(pk=pk).select_related("project").first()
        if activity is None:
            raise Http404
        result = predictions.latest(activity)
        if result is None:
            raise Conflict("This activity has not been predicted yet.")
        if (outcome := Outcome.of(result.vibration)) is None:
            raise Conflict("Nothing in this activity shook the ground when it was last predicted.")
        return result, outcome

    @extend_schema(responses=serializers.VibrationResultSerializer)
    def retrieve(self, request: Request, pk: str) -> Response:
        result, outcome = self._result(pk)
        extra = {"stale_reason": result.stale_reason, "at_the_same_time": selectors.at_the_same_time(result, outcome)}
        found = vars(outcome.findings) | extra | {"obligations": outcome.findings.obligations}
        return Response(serializers.VibrationResultSerializer(found).data)

    @extend_schema(responses=serializers.VibrationRowSerializer(many=True))
    @action(detail=True)
    def receivers(self, request: Request, pk: str) -> Response:
        """Every receiver over Category A and the nearest of the rest, worst first."""
        result, outcome = self._result(pk)
        rows: Any = outcome.rows(selectors.labels_of(result.activity.project_id))
        page = self.paginate_queryset(rows)
        return self.get_paginated_response(serializers.VibrationRowSerializer(page, many=True).data)

    @extend_schema(
        parameters=[OpenApiParameter("receiver", int, required=True)],
        responses=serializers.VibrationWorkingSerializer(many=True),
    )
    @action(detail=True)
    def working(self, request: Request, pk: str) -> Response:
        """Each machine's working at one of those receivers."""
        _, outcome = self._result(pk)
        receiver = request.query_params.get("receiver", "")
        if receiver not in map(str, outcome.receiver_ids):
            raise exceptions.ValidationError({"receiver": ["Give the id of a receiver in this result."]})
        machines: Any = [
            {"machine": machine.name, "distance_m": distance_m, **vars(working)}
            for machine, distance_m, working in outcome.working(int(receiver))
        ]
        page = self.paginate_queryset(machines)
        return self.get_paginated_response(serializers.VibrationWorkingSerializer(page, many=True).data)

    @extend_schema(responses=FILE)
    @action(detail=True)
    def export(self, request: Request, pk: str) -> HttpResponse:
        return tables.activity_workbook(*self._result(pk))


_PROJECT = OpenApiParameter("project", int, required=True)


class SurveyViewSet(viewsets.GenericViewSet):
    """Buildings predicted to be over Category A for damage, which need a condition survey."""

    permission_classes = [permissions.IsAuthenticated]
    serializer_class = serializers.SurveyNeededSerializer
    filter_backends = []

    def _surveys(self) -> Any:
        user: Any = self.request.user
        query = serializers.ProjectQuerySerializer(data=self.request.query_params, context={"request": self.request})
        query.is_valid(raise_exception=True)
        project = query.validated_data["project"]
        require(user, project, TEAM)
        return selectors.condition_survey_list(project)

    @extend_schema(parameters=[_PROJECT])
    def list(self, request: Request) -> Response:
        return self.get_paginated_response(self.get_serializer(self.paginate_queryset(self._surveys()), many=True).data)

    @extend_schema(parameters=[_PROJECT], responses=FILE)
    @action(detail=False)
    def export(self, request: Request) -> HttpResponse:
        return tables.survey_workbook(self._surveys())


class FwdHistoryViewSet(viewsets.GenericViewSet):
    permission_classes = [permissions.IsAuthenticated]
    parser_classes = [parsers.MultiPartParser]
    serializer_class = serializers.FwdHistorySerializer

    @extend_schema(responses={200: serializers.FwdSensorsSerializer})
    def create(self, request: Request) -> Response:
        """Each sensor's ppv from a displacement history, for the calculator or the ground conditions. Saves nothing."""
        asked = self.get_serializer(data=request.data)
        asked.is_valid(raise_exception=True)
        reading = read_history(asked.validated_data["file"])
        if not reading.ok:
            raise exceptions.ValidationError(
                {"file": [str(each) for each in reading.problems if each.level in BLOCKING]}
            )
        return Response(reading.summary | {"notes": [str(problem) for problem in reading.problems]})


ROUTES = {
    "ground-conditions": GroundViewSet,
    "vibration-criteria": CriteriaViewSet,
    "vibration-results": ResultViewSet,
    "surveys-needed": SurveyViewSet,
    "fwd-histories": FwdHistoryViewSet,
}
