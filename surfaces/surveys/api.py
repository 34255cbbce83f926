from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.records.api import FILE, caller
from assessments.registers.serializers import RecordSerializer
from assessments.registers.viewsets import RecordViewSet
from surfaces.corrections.api import MeasuredCorrectionSerializer
from surfaces.surveys import services
from surfaces.surveys.forms import SurveyForm
from surfaces.surveys.models import Survey
from surfaces.surveys.registers import Surveys

Serializer = serializers.Serializer[object]


class SurfaceSurveySerializer(RecordSerializer):
    class Meta:
        model = Survey
        fields = SurveyForm.Meta.fields


class SurveyListingSerializer(Serializer):
    title = serializers.CharField()
    headings = serializers.ListField(child=serializers.CharField())
    rows = serializers.ListField(child=serializers.ListField(child=serializers.JSONField(allow_null=True)))


class SurveyFindingsSerializer(Serializer):
    answer = serializers.CharField()
    corrections = serializers.DictField(child=serializers.FloatField(), help_text="To CRTN, by surface.")
    figures = serializers.DictField(child=serializers.FloatField(allow_null=True))
    listings = SurveyListingSerializer(many=True)
    warnings = serializers.ListField(child=serializers.CharField())
    method = serializers.CharField()


class SurveyedSurfaceSerializer(Serializer):
    surface = serializers.CharField()


class SurfaceSurveyViewSet(RecordViewSet):
    """Pass-by and CPX surveys. Send readings to `uploads/`, with the survey's `kind` and its id as `target`."""

    queryset = Survey.objects.all()
    serializer_class = SurfaceSurveySerializer
    filterset_fields = ["kind"]
    register = Surveys()

    @extend_schema(responses=SurveyFindingsSerializer)
    @action(detail=True)
    def findings(self, request: Request, pk: str) -> Response:
        return Response(SurveyFindingsSerializer(services.needed_findings(self.get_object())).data)

    @extend_schema(responses=FILE)
    @action(detail=True)
    def pdf(self, request: Request, pk: str) -> HttpResponse:
        return services.report(self.get_object())

    @extend_schema(responses=FILE)
    @action(detail=True)
    def xlsx(self, request: Request, pk: str) -> HttpResponse:
        return services.spreadsheet(self.get_object())

    @extend_schema(request=SurveyedSurfaceSerializer, responses={201: MeasuredCorrectionSerializer})
    @action(detail=True, methods=["post"])
    def correction(self, request: Request, pk: str) -> Response:
        """Use what the survey measured for one surface in the project's predictions."""
        survey, chosen = self.get_object(), SurveyedSurfaceSerializer(data=request.data)
        chosen.is_valid(raise_exception=True)
        measured = services.save_correction(survey, chosen.validated_data["surface"], caller(request))
        return Response(MeasuredCorrectionSerializer(measured).data, status=status.HTTP_201_CREATED)


ROUTES = {"surface-surveys": SurfaceSurveyViewSet}
