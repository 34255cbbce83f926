from collections.abc import Callable, Sequence

import numpy as np
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import permissions, status, viewsets
from rest_framework.decorators import action
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.accounts.roles import TEAM
from assessments.documents.responses import download
from assessments.projects.access import READING_METHODS, require
from assessments.projects.models import Project
from assessments.records.api import FILE, caller
from assessments.registers.serializers import validated
from assessments.runs.api import RunSerializer
from construction.activities.models import Activity
from construction.noise import serializers as shapes
from construction.noise import tables
from construction.noise.exposure import AtReceiver, ExposureTable, project_calendar
from construction.predictions import services, vibration_api
from construction.predictions.results import Result, Results

_NOT_CALCULATED = "This has not been calculated yet."


class ResultsViewSet(viewsets.GenericViewSet):
    permission_classes = [permissions.IsAuthenticated]
    lookup_value_regex = r"\d{1,18}"
    filter_backends = ()

    def check_role(self, project: Project) -> None:
        require(caller(self.request), project, TEAM, writing=self.request.method not in READING_METHODS)

    def rows(
        self,
        order: Callable[[bool, str], np.ndarray],
        rows_at: Callable[..., Sequence[object]],
        serializer: type[shapes.Plain],
    ) -> Response:
        asked = validated(shapes.RowQuery, self.request.query_params)
        page = self.paginate_queryset(order(asked["over"], asked["q"]).tolist())
        return self.get_paginated_response(serializer(rows_at(page), many=True).data)


class NoiseProgrammeViewSet(ResultsViewSet):
    """A project's noise predictions, by the project's id."""

    queryset = Project.objects.none()
    serializer_class = shapes.NoiseProgrammeSerializer

    def project(self) -> Project:
        project = get_object_or_404(Project, pk=self.kwargs["pk"])
        self.check_role(project)
        return project

    def results(self) -> Results:
        if not (results := services.results_of(self.project())):
            raise NotFound(_NOT_CALCULATED)
        return results

    def retrieve(self, request: Request, pk: str) -> Response:
        project = self.project()
        results = services.results_of(project)
        found = {
            "project": project.pk,
            "unfinished_run": services.unfinished_run(project),
            "summary": results and results.run.summary,
            "stale": bool(results and results.stale_reason),
            "stale_reason": results.stale_reason if results else "",
            "activities": results.all() if results else [],
        }
        return Response(self.get_serializer(found).data)

    @extend_schema(request=None, responses={202: RunSerializer})
    @action(detail=True, methods=["post"])
    def calculate(self, request: Request, pk: str) -> Response:
        """Start a run. Only activities whose inputs have changed are worked out again."""
        run = services.start(self.project(), caller(request))
        return Response(RunSerializer(run).data, status=status.HTTP_202_ACCEPTED)

    @extend_schema(parameters=[shapes.RowQuery], responses=shapes.NoiseExposureSerializer(many=True))
    @action(detail=True)
    def receivers(self, request: Request, pk: str) -> Response:
        """Each receiver over the whole programme, worst first."""
        table = ExposureTable(self.results())
        return self.rows(table.order, table.rows_at, shapes.NoiseExposureSerializer)

    @extend_schema(parameters=[shapes.CalendarQuery], responses=shapes.NoiseCalendarSerializer(many=True))
    @action(detail=True)
    def calendar(self, request: Request, pk: str) -> Response:
        """Every day and night with work in it, across the project or at one receiver."""
        results, asked = self.results(), validated(shapes.CalendarQuery, request.query_params)
        if "receiver" not in asked:
            entries = project_calendar(results)
        elif (position := results.position_of(asked["receiver"])) is not None:
            entries = AtReceiver(results, position).calendar()
        else:
            raise NotFound("That receiver is not in this prediction.")
        page = self.paginate_queryset(entries)
        return self.get_paginated_response(shapes.NoiseCalendarSerializer(page, many=True).data)

    @extend_schema(parameters=[shapes.ContourQuery], responses=shapes.NoiseContourSerializer(many=True))
    @action(detail=True, pagination_class=None)
    def contours(self, request: Request, pk: str) -> Response:
        """Bands of ground-floor façade level, from all the work that is under way on one day or night."""
        results, asked = self.results(), validated(shapes.ContourQuery, request.query_params)
        return Response(shapes.NoiseContourSerializer(results.contours(asked["date"], asked["night"]), many=True).data)

    @extend_schema(responses=FILE)
    @action(detail=True)
    def export(self, request: Request, pk: str) -> HttpResponse:
        results = self.results()
        return download(tables.programme_workbook(results, results.stale_reason), "Noise from the programme.xlsx")


class NoisePredictionViewSet(ResultsViewSet):
    """One activity's latest noise prediction, by the activity's id."""

    queryset = Activity.objects.none()
    serializer_class = shapes.NoisePredictionSerializer

    def result(self) -> Result:
        activity = get_object_or_404(Activity.objects.visible_to(caller(self.request)), pk=self.kwargs["pk"])
        self.check_role(activity.project)
        if not (result := services.latest(activity)):
            raise NotFound(_NOT_CALCULATED)
        return result

    def retrieve(self, request: Request, pk: str) -> Response:
        return Response(self.get_serializer(self.result()).data)

    @extend_schema(parameters=[shapes.RowQuery], responses=shapes.NoiseRowSerializer(many=True))
    @action(detail=True)
    def receivers(self, request: Request, pk: str) -> Response:
        """Each receiver's level and verdict, worst first."""
        result = self.result()
        return self.rows(result.order, result.rows_at, shapes.NoiseRowSerializer)

    @extend_schema(parameters=[shapes.ReceiverQuery], responses=shapes.NoiseWorkingSerializer)
    @action(detail=True)
    def working(self, request: Request, pk: str) -> Response:
        """Every term behind one receiver's level."""
        result = self.result()
        if not (explanation := result.explain(validated(shapes.ReceiverQuery, request.query_params)["receiver"])):
            raise NotFound("That receiver has no level in this prediction.")
        return Response(shapes.NoiseWorkingSerializer(explanation).data)

    @extend_schema(responses=shapes.NoiseContourSerializer(many=True))
    @action(detail=True, pagination_class=None)
    def contours(self, request: Request, pk: str) -> Response:
        """Bands of ground-floor façade level, 5 dB apart."""
        return Response(shapes.NoiseContourSerializer(self.result().contours(), many=True).data)

    @extend_schema(responses=FILE)
    @action(detail=True)
    def export(self, request: Request, pk: str) -> HttpResponse:
        result = self.result()
        return download(tables.activity_workbook(result, result.stale_reason), f"Noise from {result.activity}.xlsx")


ROUTES = {
    "noise-programmes": NoiseProgrammeViewSet,
    "noise-predictions": NoisePredictionViewSet,
    **vibration_api.ROUTES,
}
