from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import permissions, status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.accounts.roles import TEAM
from assessments.projects.access import require
from assessments.records.api import FILE, caller
from assessments.records.models import RecordQuerySet
from assessments.registers.viewsets import RecordViewSet
from assessments.runs.result_viewset import ResultViewSet
from surfaces.choice import road_warnings, serializers, services, wording
from surfaces.choice.calculations import COMPARING, SEARCHING
from surfaces.choice.models import RoadFeature, SurfaceComparison, Treatment
from surfaces.choice.plans import ShownPlan
from surfaces.choice.registers import RoadFeatures, SurfaceComparisons, Treatments
from surfaces.choice.views import warnings_workbook
from surfaces.scenarios.models import Scenario


class SurfaceComparisonViewSet(ResultViewSet):
    queryset = SurfaceComparison.objects.all()
    serializer_class = serializers.SurfaceComparisonSerializer
    register, calculation = SurfaceComparisons(), COMPARING

    @extend_schema(responses=serializers.SurfaceComparisonResultSerializer)
    @action(detail=True)
    def result(self, request: Request, pk: str) -> Response:
        """The surfaces in order of value."""
        comparison = self.get_object()
        run = self.calculation.result_of(comparison)
        rows = run.document("candidates")
        own = {"candidates": rows, "answer": wording.comparison_answer(run.summary, rows)}
        return Response(serializers.SurfaceComparisonResultSerializer(self.result_fields(comparison, run) | own).data)


class TreatmentViewSet(ResultViewSet):
    queryset = Treatment.objects.prefetch_related("barriers")
    serializer_class = serializers.TreatmentSerializer
    register, calculation = Treatments(), SEARCHING

    @extend_schema(parameters=[serializers.PlanChoiceSerializer], responses=serializers.TreatmentResultSerializer)
    @action(detail=True)
    def result(self, request: Request, pk: str) -> Response:
        """The curve of cost against PPFs protected, and one of its plans in full."""
        treatment = self.get_object()
        run = self.calculation.result_of(treatment)
        own = {
            "answer": wording.treatment_answer(run.summary),
            "plan": ShownPlan(treatment, run, _plan_number(request.query_params)),
            "scenarios": services.confirmations(treatment, run),
        }
        return Response(serializers.TreatmentResultSerializer(self.result_fields(treatment, run) | own).data)

    @extend_schema(request=serializers.PlanChoiceSerializer, responses={201: serializers.AdoptedScenarioSerializer})
    @action(detail=True, methods=["post"])
    def adopt(self, request: Request, pk: str) -> Response:
        """Make a plan into a scenario, and start its full prediction."""
        treatment, user = self.get_object(), caller(request)
        number = _plan_number(request.data)
        best = self.calculation.result_of(treatment).summary["best"]
        scenario = services.adopt(treatment, best if number is None else number, user)
        return Response(serializers.AdoptedScenarioSerializer(scenario).data, status.HTTP_201_CREATED)


def _plan_number(data: object) -> int | None:
    asked = serializers.PlanChoiceSerializer(data=data)
    asked.is_valid(raise_exception=True)
    return asked.validated_data.get("plan")


class RoadFeatureViewSet(RecordViewSet):
    queryset = RoadFeature.objects.all()
    serializer_class = serializers.RoadFeatureSerializer
    register = RoadFeatures()


class SurfaceWarningViewSet(viewsets.GenericViewSet[Scenario]):
    """The warnings for the scenario with this id."""

    permission_classes = [permissions.IsAuthenticated]
    queryset = Scenario.objects.all()
    serializer_class = serializers.SurfaceWarningSerializer
    pagination_class = None
    lookup_value_regex = r"\d{1,18}"

    def get_queryset(self) -> RecordQuerySet[Scenario]:
        return Scenario.objects.visible_to(caller(self.request))

    def check_object_permissions(self, request: Request, obj: Scenario) -> None:
        require(caller(request), obj.project, TEAM)

    @extend_schema(responses=serializers.SurfaceWarningSerializer(many=True))
    def retrieve(self, request: Request, pk: str) -> Response:
        return Response(self.get_serializer(road_warnings.scenario_warnings(self.get_object()), many=True).data)

    @extend_schema(responses=FILE)
    @action(detail=True)
    def export(self, request: Request, pk: str) -> HttpResponse:
        return warnings_workbook(self.get_object())


ROUTES = {
    "surface-comparisons": SurfaceComparisonViewSet,
    "treatments": TreatmentViewSet,
    "road-features": RoadFeatureViewSet,
    "surface-warnings": SurfaceWarningViewSet,
}
