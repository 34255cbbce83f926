from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.registers.serializers import RecordSerializer
from assessments.registers.viewsets import RecordViewSet
from construction.quality.forms import ConditionSurveyForm, InspectionForm, TrainingForm
from construction.quality.models import SURVEY_TOPICS, ConditionSurvey, Inspection, Training
from construction.quality.registers import ConditionSurveys, Inspections, TrainingRecords
from construction.quality.selectors import surveys_needed


class ConditionSurveySerializer(RecordSerializer):
    class Meta:
        model = ConditionSurvey
        fields = ConditionSurveyForm.Meta.fields


class SurveyProgressSerializer(serializers.Serializer):
    receiver = serializers.IntegerField(source="building.receiver")
    address = serializers.CharField(source="building.label")
    foundation_mm_s = serializers.FloatField(source="building.foundation_mm_s")
    start_date = serializers.DateField(source="building.start_date")
    end_date = serializers.DateField(source="building.end_date")
    before = serializers.IntegerField(source="before.pk", allow_null=True)
    after = serializers.IntegerField(source="after.pk", allow_null=True)


class TrainingSerializer(RecordSerializer):
    topics = serializers.ListField(
        child=serializers.ChoiceField(list(SURVEY_TOPICS)), max_length=len(SURVEY_TOPICS), required=False
    )
    missing_topics = serializers.ListField(child=serializers.CharField(), read_only=True)

    class Meta:
        model = Training
        fields = [*TrainingForm.Meta.fields, "missing_topics"]


class InspectionSerializer(RecordSerializer):
    status = serializers.CharField(read_only=True)

    class Meta:
        model = Inspection
        fields = [*InspectionForm.Meta.fields, "status"]


class ConditionSurveyViewSet(RecordViewSet):
    """Building condition surveys before, during and after the works."""

    queryset = ConditionSurvey.objects.all()
    serializer_class = ConditionSurveySerializer
    filterset_fields = ["receiver", "stage"]
    register = ConditionSurveys()

    @extend_schema(
        parameters=[OpenApiParameter("project", int, required=True)],
        responses=SurveyProgressSerializer(many=True),
        filters=False,
    )
    @action(detail=False)
    def needed(self, request: Request) -> Response:
        """The buildings that the vibration prediction puts at risk, each with the surveys that it has had."""
        page = self.paginate_queryset(surveys_needed(self.project_in(request.query_params)))
        return self.get_paginated_response(SurveyProgressSerializer(page, many=True).data)


class TrainingViewSet(RecordViewSet):
    """Training records."""

    queryset = Training.objects.all()
    serializer_class = TrainingSerializer
    register = TrainingRecords()


class InspectionViewSet(RecordViewSet):
    """Inspections, audits and reviews of the plan, whether planned or done."""

    queryset = Inspection.objects.all()
    serializer_class = InspectionSerializer
    register = Inspections()


ROUTES = {"condition-surveys": ConditionSurveyViewSet, "training": TrainingViewSet, "inspections": InspectionViewSet}
