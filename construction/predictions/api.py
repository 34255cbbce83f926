from collections.abc import Callable
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import permissions, status, viewsets
from rest_framework.decorators import action
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.accounts.roles import TEAM
from assessments.calculator_kit.spec import parse
from assessments.documents.pdf import to_pdf
from assessments.documents.responses import download
from assessments.projects.access import READING_METHODS, require
from assessments.projects.models import Project
from assessments.records.api import FILE
from assessments.registers.viewsets import CreateMixin, ReadOnlyRecordViewSet, RecordViewSet, UpdateMixin
from assessments.runs.api import RunSerializer
from construction.activities.models import Activity
from construction.calculators.construction_noise import ConstructionNoiseInput
from construction.predictions import serializers as shapes
from construction.predictions import services, tables
from construction.predictions.diversions import Effect
from construction.predictions.exposure import AtReceiver, ExposureTable, project_calendar
from construction.predictions.models import AgreedLimit, Diversion, NoiseRules
from construction.predictions.quick import Quick
from construction.predictions.registers import AgreedLimits, Diversions
from construction.predictions.results import Result, Results

_NOT_CALCULATED = "This has not been calculated yet."


def _valid(serializer: Any, data: Any) -> dict[str, Any]:
    asked = serializer(data=data)
    asked.is_valid(raise_exception=True)
    return asked.validated_data


class NoiseRulesViewSet(CreateMixin, UpdateMixin, ReadOnlyRecordViewSet):
    """A project's duration and respite rules. It has one record at most."""

    queryset = NoiseRules.objects.all()
    serializer_class = shapes.NoiseRulesSerializer


class AgreedLimitViewSet(RecordViewSet):
    """Noise limits that replace the guideline limits in some periods."""

    queryset = AgreedLimit.objects.prefetch_related("receivers")
    serializer_class = shapes.AgreedLimitSerializer
    register = AgreedLimits()


class DiversionViewSet(RecordViewSet):
    queryset = Diversion.objects.all()
    serializer_class = shapes.DiversionSerializer
    register = Diversions()

    @extend_schema(responses=shapes.DiversionEffectSerializer)
    @action(detail=True)
    def effect(self, request: Request, pk: str) -> Response:
        """The rise in night-time traffic noise along the detour."""
        return Response(shapes.DiversionEffectSerializer(Effect(self.get_object())).data)


class ResultsViewSet(viewsets.GenericViewSet):
    permission_classes = [permissions.IsAuthenticated]
    lookup_value_regex = r"\d{1,18}"
    filter_backends = ()

    def check_role(self, project: Project) -> None:
        require(self.request.user, project, TEAM, writing=self.request.method not in READING_METHODS)  # type: ignore[arg-type]

    def rows(self, order: Callable[..., Any], rows_at: Callable[[Any], list[Any]], serializer: Any) -> Response:
        asked = _valid(shapes.RowQuery, self.request.query_params)
        page = self.paginate_queryset(order(asked["over"], asked["q"]))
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
        run = services.start(self.project(), request.user)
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
        results, asked = self.results(), _valid(shapes.CalendarQuery, request.query_params)
        if "receiver" not in asked:
            entries = project_calendar(results)
        elif (position := results.position_of(asked["receiver"])) is not None:
            entries = AtReceiver(results, position).calendar()
        else:
            raise NotFound("That receiver is not in this prediction.")
        page = self.paginate_queryset(entries)
        return self.get_paginated_response(shapes.NoiseCalendarSerializer(page, many=True).data)

    @extend_schema(responses=FILE)
    @action(detail=True)
    def export(self, request: Request, pk: str) -> HttpResponse:
        return download(tables.programme_workbook(self.results()), "Noise from the programme.xlsx")


class NoisePredictionViewSet(ResultsViewSet):
    """One activity's latest noise prediction, by the activity's id."""

    queryset = Activity.objects.none()
    serializer_class = shapes.NoisePredictionSerializer

    def result(self) -> Result:
        user: Any = self.request.user
        activity = get_object_or_404(Activity.objects.visible_to(user), pk=self.kwargs["pk"])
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
        if not (explanation := result.explain(_valid(shapes.ReceiverQuery, request.query_params)["receiver"])):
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
        return download(tables.activity_workbook(result), f"Noise from {result.activity}.xlsx")


class NoiseCalculationExportViewSet(viewsets.ViewSet):
    permission_classes = [permissions.IsAuthenticated]

    @extend_schema(request=shapes.NoiseCalculationExportSerializer, responses=FILE)
    def create(self, request: Request) -> HttpResponse:
        """The quick calculator's result and working as a file."""
        asked = _valid(shapes.NoiseCalculationExportSerializer, request.data)
        quick = Quick(parse(ConstructionNoiseInput, {"items": asked["items"]}), asked["use"], asked["duration_days"])
        if asked["pdf"]:
            return download(to_pdf(quick.document()), "Construction noise calculation.pdf")
        return download(quick.workbook(), "Construction noise calculation.xlsx")


ROUTES = {
    "noise-rules": NoiseRulesViewSet,
    "agreed-limits": AgreedLimitViewSet,
    "diversions": DiversionViewSet,
    "noise-programmes": NoiseProgrammeViewSet,
    "noise-predictions": NoisePredictionViewSet,
    "noise-calculation-exports": NoiseCalculationExportViewSet,
}
