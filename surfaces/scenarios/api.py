from dataclasses import asdict

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import Serializer
from rest_framework.utils.serializer_helpers import ReturnDict

from assessments.records.api import FILE, caller
from assessments.registers.viewsets import RecordViewSet
from assessments.runs.api import RunSerializer
from surfaces.scenarios import downloads, exports, registers, serializers, services, wording
from surfaces.scenarios.extending import extend_roads
from surfaces.scenarios.models import Measurement, RoadSection, Scenario
from surfaces.scenarios.results import result_of, side_by_side
from surfaces.scenarios.working import explain


class ScenarioViewSet(RecordViewSet[Scenario]):
    """Road-traffic noise scenarios. Add `road-sections/` to one, calculate it, then read its result."""

    queryset = Scenario.objects.prefetch_related("barriers")
    serializer_class = serializers.ScenarioSerializer
    register = registers.Scenarios()

    def _asked(self, serializer: type[Serializer], data: object) -> tuple[Scenario, ReturnDict]:
        scenario = self.get_object()
        asked = serializer(data=data, context=self.get_serializer_context() | {"scenario": scenario})
        asked.is_valid(raise_exception=True)
        return scenario, asked.validated_data

    @extend_schema(request=None, responses={202: RunSerializer})
    @action(detail=True, methods=["post"])
    def calculate(self, request: Request, pk: str) -> Response:
        """Start a run. Follow it, or cancel it, at `runs/ID/`."""
        return Response(
            RunSerializer(services.start_run(self.get_object(), caller(request))).data, status.HTTP_202_ACCEPTED
        )

    @extend_schema(request=serializers.ScenarioCopySerializer, responses={201: serializers.ScenarioSerializer})
    @action(detail=True, methods=["post"])
    def copy(self, request: Request, pk: str) -> Response:
        """Copy the scenario and its roads, with any changes."""
        scenario, asked = self._asked(serializers.ScenarioCopySerializer, request.data)
        duplicate = services.copy_scenario(scenario, caller(request), **asked)
        return Response(self.get_serializer(duplicate).data, status.HTTP_201_CREATED)

    @extend_schema(request=serializers.SectionChangeSerializer, responses={204: None})
    @action(detail=True, methods=["post"])
    def change(self, request: Request, pk: str) -> Response:
        """Change the surface, speed or traffic of several sections at once."""
        scenario, asked = self._asked(serializers.SectionChangeSerializer, request.data)
        services.change_sections(scenario, **asked)
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(request=None, responses=serializers.ScenarioSerializer(many=True), filters=False)
    @action(detail=True, methods=["post"], pagination_class=None)
    def extend(self, request: Request, pk: str) -> Response:
        """Carry the road straight on at the ends that its result warns of, in every scenario. Gives those changed."""
        changed = extend_roads(self.get_object(), caller(request))
        services.start_those_ready(changed, caller(request))
        return Response(self.get_serializer(changed, many=True).data)

    @extend_schema(responses=serializers.RoadResultSerializer)
    @action(detail=True)
    def result(self, request: Request, pk: str) -> Response:
        """The latest complete result, with measurements checked against it; 409 if there is none."""
        return Response(serializers.RoadResultSerializer(result_of(self.get_object())).data)

    @extend_schema(responses=serializers.RoadLevelSerializer(many=True), filters=False)
    @action(detail=True)
    def levels(self, request: Request, pk: str) -> Response:
        """Each receiver's level at its most exposed façade and floor, loudest PPFs first."""
        result = result_of(self.get_object())
        rows = [exports.receiver_row(result, level) for level in self.paginate_queryset(result.loudest_first()) or ()]
        return self.get_paginated_response(serializers.RoadLevelSerializer(rows, many=True).data)

    @extend_schema(parameters=[serializers.RoadWorkingQuerySerializer], responses=serializers.RoadWorkingSerializer)
    @action(detail=True)
    def working(self, request: Request, pk: str) -> Response:
        """The stretches of road that contribute at one receiver, and each term."""
        scenario, asked = self._asked(serializers.RoadWorkingQuerySerializer, request.query_params)
        found = explain(result_of(scenario), asked["receiver"], asked.get("floor"))
        stretches = [
            asdict(one.segment) | {"section": one.section, "level_db": one.segment.level_db, "share_pct": one.share_pct}
            for one in found.stretches
        ]
        told = {"laeq_24h_db": found.level_db, "warnings": found.warnings, "stretches": stretches}
        return Response(serializers.RoadWorkingSerializer(vars(found) | told).data)

    @extend_schema(parameters=[serializers.ScenarioOthersSerializer], responses=serializers.RoadComparisonSerializer)
    @action(detail=True)
    def compare(self, request: Request, pk: str) -> Response:
        """Other scenarios beside this one, with changes measured from it."""
        base, asked = self._asked(serializers.ScenarioOthersSerializer, request.query_params)
        compared = side_by_side(base.project, asked.get("others", []), base)
        comparison, scenarios = compared.comparison, compared.comparison.scenarios
        told = {
            "results": compared.results,
            "cautions": compared.cautions,
            "counts": [comparison.counts(each) for each in scenarios],
            "altered_road_tests": [
                asdict(test) | {"altered": test.altered, "marginal": test.marginal}
                for test in comparison.altered_road_tests
            ],
            "verdicts": [
                {"scenario": found.do_minimum.key, "applies": found.applies, **wording.verdict(found)._asdict()}
                for found in comparison.applicability
            ],
            "clusters": [asdict(cluster) for cluster in comparison.clusters],
            "ppfs": [
                {
                    "receiver": ppf.id,
                    "label": ppf.label,
                    "levels": [comparison.cell(each, ppf.id)._asdict() for each in scenarios],
                }
                for ppf in comparison.ppfs
            ],
        }
        return Response(serializers.RoadComparisonSerializer(told).data)

    @extend_schema(parameters=[serializers.ScenarioDownloadSerializer], responses=FILE)
    @action(detail=True)
    def download(self, request: Request, pk: str) -> HttpResponse:
        """The Tier 3 report, or results and contours as data, for this scenario and any others."""
        base, asked = self._asked(serializers.ScenarioDownloadSerializer, request.query_params)
        return downloads.response(
            side_by_side(base.project, asked.get("others", []), base), asked["kind"], caller(request)
        )


class RoadSectionViewSet(RecordViewSet):
    """Lengths of road in a scenario, each with one traffic flow and one surface."""

    queryset = RoadSection.objects.all()
    serializer_class = serializers.RoadSectionSerializer
    register = registers.Sections()

    @extend_schema(request=serializers.SectionSplitSerializer, responses={201: serializers.RoadSectionSerializer})
    @action(detail=True, methods=["post"])
    def split(self, request: Request, pk: str) -> Response:
        """Cut a section in two, and return the second part."""
        section, asked = self.get_object(), serializers.SectionSplitSerializer(data=request.data)
        asked.is_valid(raise_exception=True)
        second = services.split_section(section, asked.validated_data["at_m"])
        return Response(self.get_serializer(second).data, status.HTTP_201_CREATED)


class RoadMeasurementViewSet(RecordViewSet):
    """Measured LAeq(24h). A scenario's `result/` checks them."""

    queryset = Measurement.objects.all()
    serializer_class = serializers.RoadMeasurementSerializer
    register = registers.Measurements()


ROUTES = {
    "scenarios": ScenarioViewSet,
    "road-sections": RoadSectionViewSet,
    "road-measurements": RoadMeasurementViewSet,
}
