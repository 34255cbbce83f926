from django.http import Http404, HttpResponse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import exceptions, permissions, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.accounts.roles import TEAM
from assessments.projects.access import require
from assessments.records.api import FILE, caller
from assessments.records.models import Conflict
from construction.activities.models import Activity
from construction.predictions import services
from construction.predictions.results import Result
from construction.vibration import selectors, serializers, tables
from construction.vibration.results import VibrationResult


class ResultViewSet(viewsets.GenericViewSet):
    """An activity's vibration, by the activity's id, from the project's latest prediction."""

    permission_classes = [permissions.IsAuthenticated]
    queryset = Activity.objects.none()
    filter_backends = []
    lookup_value_regex = r"\d{1,18}"

    def _result(self, pk: str) -> tuple[Result, VibrationResult]:
        user = caller(self.request)
        activity = Activity.objects.visible_to(user).filter(pk=pk).select_related("project").first()
        if activity is None:
            raise Http404
        result = services.latest(activity)
        if result is None:
            raise Conflict("This activity has not been predicted yet.")
        if (shaking := result.shaking) is None:
            raise Conflict("Nothing in this activity shook the ground when it was last predicted.")
        return result, shaking

    @extend_schema(responses=serializers.VibrationResultSerializer)
    def retrieve(self, request: Request, pk: str) -> Response:
        result, shaking = self._result(pk)
        extra = {
            "stale_reason": result.stale_reason,
            "at_the_same_time": selectors.at_the_same_time(shaking, result.results.vibration),
        }
        found = vars(shaking.findings) | extra | {"obligations": shaking.findings.obligations}
        return Response(serializers.VibrationResultSerializer(found).data)

    @extend_schema(responses=serializers.VibrationRowSerializer(many=True))
    @action(detail=True)
    def receivers(self, request: Request, pk: str) -> Response:
        """Every receiver over Category A and the nearest of the rest, worst first."""
        result, shaking = self._result(pk)
        rows = shaking.rows(selectors.labels_of(result.activity.project_id))
        page = self.paginate_queryset(rows)
        return self.get_paginated_response(serializers.VibrationRowSerializer(page, many=True).data)

    @extend_schema(
        parameters=[OpenApiParameter("receiver", int, required=True)],
        responses=serializers.VibrationWorkingSerializer(many=True),
    )
    @action(detail=True)
    def working(self, request: Request, pk: str) -> Response:
        """Each machine's working at one of those receivers."""
        _, shaking = self._result(pk)
        receiver = request.query_params.get("receiver", "")
        if receiver not in map(str, shaking.receiver_ids):
            raise exceptions.ValidationError({"receiver": ["Give the id of a receiver in this result."]})
        machines = [
            {"machine": machine.name, "distance_m": distance_m, **vars(working)}
            for machine, distance_m, working in shaking.working(int(receiver))
        ]
        page = self.paginate_queryset(machines)
        return self.get_paginated_response(serializers.VibrationWorkingSerializer(page, many=True).data)

    @extend_schema(responses=FILE)
    @action(detail=True)
    def export(self, request: Request, pk: str) -> HttpResponse:
        result, shaking = self._result(pk)
        return tables.activity_workbook(shaking, result.stale_reason)


_PROJECT = OpenApiParameter("project", int, required=True)


class SurveyViewSet(viewsets.GenericViewSet):
    """Buildings predicted to be over Category A for damage, which need a condition survey."""

    permission_classes = [permissions.IsAuthenticated]
    serializer_class = serializers.SurveyNeededSerializer
    filter_backends = []

    def _surveys(self) -> list[selectors.Survey]:
        user = caller(self.request)
        query = serializers.ProjectQuerySerializer(data=self.request.query_params, context={"request": self.request})
        query.is_valid(raise_exception=True)
        project = query.validated_data["project"]
        require(user, project, TEAM)
        return services.condition_surveys(project)

    @extend_schema(parameters=[_PROJECT])
    def list(self, request: Request) -> Response:
        return self.get_paginated_response(self.get_serializer(self.paginate_queryset(self._surveys()), many=True).data)

    @extend_schema(parameters=[_PROJECT], responses=FILE)
    @action(detail=False)
    def export(self, request: Request) -> HttpResponse:
        return tables.survey_workbook(self._surveys())


ROUTES = {"vibration-results": ResultViewSet, "surveys-needed": SurveyViewSet}
