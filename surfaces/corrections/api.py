from django.http import HttpResponse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import permissions, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.calculator_kit.spec import parse
from assessments.documents.responses import download
from assessments.records.api import FILE, Administrators
from assessments.registers.serializers import RecordSerializer
from assessments.registers.viewsets import RecordViewSet
from surfaces.calculators.surface_correction import CorrectionOutput, SurfaceInTraffic, explain
from surfaces.corrections import catalogue, services
from surfaces.corrections.catalogue import CatalogueTraffic
from surfaces.corrections.models import MeasuredCorrection
from surfaces.corrections.registers import MeasuredCorrections
from surfaces.corrections.views import loaded_or_404, set_or_404

_TRAFFIC = [
    OpenApiParameter(name, float, description=f.title or "") for name, f in CatalogueTraffic.model_fields.items()
]


class CorrectionRowSerializer(serializers.Serializer[object]):
    surface = serializers.CharField(source="label")
    car_db = serializers.FloatField()
    truck_db = serializers.FloatField(allow_null=True)
    indicative = serializers.BooleanField()


class CorrectionSetSerializer(serializers.Serializer[object]):
    key = serializers.CharField()
    title = serializers.CharField()
    status = serializers.CharField()
    caution = serializers.CharField(allow_blank=True)
    source = serializers.CharField()  # type: ignore[assignment]
    offset_db = serializers.FloatField()
    matching = serializers.CharField()
    rows = CorrectionRowSerializer(many=True)


class CatalogueEntrySerializer(serializers.Serializer[object]):
    surface = serializers.CharField()
    kind = serializers.CharField()
    ramm_code = serializers.CharField()
    corrections_db = serializers.DictField(child=serializers.FloatField(allow_null=True), help_text="By set key.")
    urban_cost = serializers.FloatField(allow_null=True, help_text="Relative to grade 4 chipseal.")
    rural_cost = serializers.FloatField(allow_null=True, help_text="Relative to grade 2 chipseal.")
    life_years = serializers.IntegerField(allow_null=True)
    ageing = serializers.CharField(allow_blank=True)


class MeasuredCorrectionSerializer(RecordSerializer):
    class Meta:
        model = MeasuredCorrection
        fields = ["surface", "correction_db", "source", "in_use"]


class CatalogueViewSet(viewsets.GenericViewSet):
    permission_classes = [permissions.IsAuthenticated]
    serializer_class = CatalogueEntrySerializer
    filter_backends = ()

    @extend_schema(parameters=_TRAFFIC)
    def list(self, request: Request) -> Response:
        """Common surfaces, with their correction in every set, their cost and their life."""
        entries = catalogue.entries(services.all_sets(), self._traffic())
        return self.get_paginated_response(self.get_serializer(self.paginate_queryset(entries), many=True).data)

    @extend_schema(parameters=_TRAFFIC, responses=FILE)
    @action(detail=False)
    def export(self, request: Request) -> HttpResponse:
        """The catalogue as an Excel workbook."""
        return download(catalogue.spreadsheet(services.all_sets(), self._traffic()), "Surfaces.xlsx")

    def _traffic(self) -> CatalogueTraffic:
        query = self.request.query_params
        return parse(CatalogueTraffic, {name: query[name] for name in CatalogueTraffic.model_fields if name in query})


_KEY = extend_schema(parameters=[OpenApiParameter("key", str, OpenApiParameter.PATH)])


class CorrectionSetViewSet(viewsets.GenericViewSet):
    """Load a new set with an upload of kind `correction-set`."""

    permission_classes = [permissions.IsAuthenticated]
    serializer_class = CorrectionSetSerializer
    filter_backends = ()
    lookup_field = "key"
    lookup_value_regex = r"[-\w]+"

    def list(self, request: Request) -> Response:
        """Every set, the default first."""
        sets = services.all_sets()
        return self.get_paginated_response(self.get_serializer(self.paginate_queryset(sets), many=True).data)

    @_KEY
    def retrieve(self, request: Request, key: str) -> Response:
        return Response(self.get_serializer(set_or_404(key)).data)

    @_KEY
    @extend_schema(responses=FILE)
    @action(detail=True)
    def export(self, request: Request, key: str) -> HttpResponse:
        """The set as an Excel workbook that can be uploaded again."""
        corrections = set_or_404(key)
        return download(catalogue.set_spreadsheet(corrections), f"{corrections.title}.xlsx")

    @_KEY
    @extend_schema(request=SurfaceInTraffic, responses=CorrectionOutput)
    @action(detail=True, methods=["post"])
    def correction(self, request: Request, key: str) -> Response:
        """One surface's correction in this set, with its working."""
        return Response(explain(set_or_404(key), parse(SurfaceInTraffic, request.data)).model_dump(mode="json"))

    @_KEY
    @extend_schema(request=None)
    @action(detail=True, methods=["post"], permission_classes=[Administrators])
    def withdraw(self, request: Request, key: str) -> Response:
        """Mark a loaded set as withdrawn. Results that used it keep it."""
        services.withdraw(loaded_or_404(key))
        return self.retrieve(request, key)

    @_KEY
    @extend_schema(request=None)
    @action(detail=True, methods=["post"], permission_classes=[Administrators])
    def reinstate(self, request: Request, key: str) -> Response:
        """Make a loaded set the one in force again."""
        services.reinstate(loaded_or_404(key))
        return self.retrieve(request, key)


class MeasuredCorrectionViewSet(RecordViewSet):
    queryset = MeasuredCorrection.objects.all()
    serializer_class = MeasuredCorrectionSerializer
    register = MeasuredCorrections()


ROUTES = {
    "surfaces": CatalogueViewSet,
    "correction-sets": CorrectionSetViewSet,
    "measured-corrections": MeasuredCorrectionViewSet,
}
