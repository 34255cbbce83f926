from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import permissions, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.calculator_kit.spec import parse
from assessments.documents.pdf import to_pdf
from assessments.documents.responses import download
from assessments.records.api import FILE
from assessments.registers.serializers import validated
from assessments.registers.viewsets import CreateMixin, ReadOnlyRecordViewSet, RecordViewSet, UpdateMixin
from construction.calculators.construction_noise import ConstructionNoiseInput
from construction.noise import serializers as shapes
from construction.noise.criteria_sets import CriteriaSetViewSet
from construction.noise.diversions import Effect
from construction.noise.models import AgreedLimit, Diversion, NoiseRules
from construction.noise.quick import Quick
from construction.noise.registers import AgreedLimits, Diversions


class NoiseRulesViewSet(CreateMixin, UpdateMixin, ReadOnlyRecordViewSet):
    """A project's set of limits, and its duration and respite rules. It has one record at most."""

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


class NoiseCalculationExportViewSet(viewsets.ViewSet):
    permission_classes = [permissions.IsAuthenticated]

    @extend_schema(request=shapes.NoiseCalculationExportSerializer, responses=FILE)
    def create(self, request: Request) -> HttpResponse:
        """The quick calculator's result and working as a file."""
        asked = validated(shapes.NoiseCalculationExportSerializer, request.data)
        quick = Quick(parse(ConstructionNoiseInput, {"items": asked["items"]}), asked["use"], asked["duration_days"])
        if asked["pdf"]:
            return download(to_pdf(quick.document()), "Construction noise calculation.pdf")
        return download(quick.workbook(), "Construction noise calculation.xlsx")


ROUTES = {
    "noise-rules": NoiseRulesViewSet,
    "criteria-sets": CriteriaSetViewSet,
    "agreed-limits": AgreedLimitViewSet,
    "diversions": DiversionViewSet,
    "noise-calculation-exports": NoiseCalculationExportViewSet,
}
