from dataclasses import asdict

from django.http import HttpResponse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.methods import tier2
from assessments.records.api import FILE
from assessments.registers.serializers import FiniteFloatField, LinkField, RecordSerializer, Values
from assessments.registers.viewsets import ArchiveMixin, CreateMixin, ExportMixin, ReadOnlyRecordViewSet, UpdateMixin
from assessments.screenings import services
from assessments.screenings.documents import pdf_of
from assessments.screenings.measuring import Place
from assessments.screenings.models import MitigationOption, Tier1Screening, Tier2Screening
from assessments.screenings.registers import Tier1Screenings, Tier2Screenings
from assessments.screenings.reports import report_of
from assessments.site.models import Alignment, WorkArea

_PROJECT = OpenApiParameter("project", int, required=True)


class ScreeningViewSet(CreateMixin, ArchiveMixin, ExportMixin, ReadOnlyRecordViewSet):
    @extend_schema(responses=FILE)
    @action(detail=True)
    def pdf(self, request: Request, pk: str) -> HttpResponse:
        return pdf_of(self.get_object())


class Tier1ScreeningSerializer(RecordSerializer):
    assessor = serializers.CharField(read_only=True)
    sets_project_risk = serializers.BooleanField(default=False, write_only=True)

    class Meta:
        model = Tier1Screening
        fields = [
            *("alignment", "option", "length_m", "ppfs", "nearest_ppf_m", "suggested_rating"),
            *("rating", "risk", "reason", "assessor", "sets_project_risk", "screening"),
        ]

    def create(self, validated_data: Values) -> Tier1Screening:
        sets_risk = validated_data.pop("sets_project_risk")
        return services.record_tier1(Tier1Screening(**validated_data), self.context["request"].user, sets_risk)


class RouteOptionSerializer(serializers.Serializer):
    name = serializers.CharField()
    alignment = serializers.IntegerField(source="alignment.pk", allow_null=True)
    length_m = serializers.FloatField(source="facts.length_m")
    ppfs = serializers.IntegerField(source="facts.ppfs")
    nearest_ppf_m = serializers.FloatField(source="facts.nearest_ppf_m", allow_null=True)
    suggested_rating = serializers.IntegerField(source="facts.suggestion.rating")
    suggested_risk = serializers.CharField(source="facts.suggestion.risk")
    screening = serializers.IntegerField(source="screening.pk", allow_null=True)
    changed = serializers.BooleanField(help_text="Whether the map has changed since that screening.")


class Tier1ViewSet(ScreeningViewSet):
    """Give a Tier 2 `screening` to share its facts, an `alignment` to measure, or `option`, `length_m` and `ppfs`."""

    queryset = Tier1Screening.objects.select_related("assessor")
    serializer_class = Tier1ScreeningSerializer
    register = Tier1Screenings()

    @extend_schema(parameters=[_PROJECT], responses=RouteOptionSerializer(many=True))
    @action(detail=False, url_path="route-options")
    def route_options(self, request: Request) -> Response:
        """Each route option as it now measures, with the suggested rating."""
        project = self.project_in(request.query_params)
        options = services.route_options(project)
        return self.get_paginated_response(RouteOptionSerializer(self.paginate_queryset(options), many=True).data)


Tier2AnswersSerializer = type(
    "Tier2AnswersSerializer",
    (serializers.Serializer,),
    {name: serializers.BooleanField(help_text=question.text) for name, question in tier2.QUESTIONS.items()},
)


class TypedFiguresSerializer(serializers.Serializer):
    option = serializers.CharField(max_length=200, required=False, help_text="The name of work that is not drawn.")
    length_m = FiniteFloatField(min_value=1, max_value=services.LONGEST_WORKS_M, required=False)
    ppfs = serializers.IntegerField(min_value=0, max_value=1_000_000, required=False, help_text="Within 200 m.")
    nearest_ppf_m = FiniteFloatField(min_value=0, max_value=100_000, required=False, allow_null=True)


class Tier2ScreeningSerializer(RecordSerializer):
    typed = TypedFiguresSerializer(required=False, help_text="For what the map does not show.")
    verdict = serializers.SerializerMethodField(help_text="Of this and the parts whose `screening` it is.")
    assessor = serializers.CharField(read_only=True)
    answers = Tier2AnswersSerializer()
    triggers = serializers.ListField(child=serializers.CharField(), source="outcome.triggers", read_only=True)

    class Meta:
        model = Tier2Screening
        fields = [
            *("work_area", "alignment", "typed", "covers", "answers", "notes", "surroundings"),
            *("tier3_required", "triggers", "verdict", "left_out", "assessor"),
        ]

    def get_verdict(self, screening: Tier2Screening) -> str:
        return report_of(screening).verdict

    def create(self, validated_data: Values) -> Tier2Screening:
        return services.record_tier2(by=self.context["request"].user, **validated_data)


class _Place(serializers.Serializer):
    work_area = LinkField(queryset=WorkArea.objects.all(), default=None)
    alignment = LinkField(queryset=Alignment.objects.all(), default=None)


class Tier2FactsSerializer(serializers.Serializer):
    surroundings = serializers.JSONField()
    answers = serializers.DictField(child=serializers.BooleanField(), help_text="Those that the receivers settle.")


class Tier2ViewSet(ScreeningViewSet):
    """The fifteen questions, for a work area, a route option or (with neither) the whole project."""

    queryset = Tier2Screening.objects.select_related("assessor")
    serializer_class = Tier2ScreeningSerializer
    register = Tier2Screenings()

    @extend_schema(
        parameters=[_PROJECT, OpenApiParameter("work_area", int), OpenApiParameter("alignment", int)],
        responses=Tier2FactsSerializer,
    )
    @action(detail=False)
    def facts(self, request: Request) -> Response:
        """The distances that the questions depend on, from the map or as typed in an earlier screening."""
        project = self.project_in(request.query_params)
        place = _Place(data=request.query_params, context=self.get_serializer_context())
        place.is_valid(raise_exception=True)
        found = services.with_earlier_figures(Place(project, **place.validated_data)).surroundings
        return Response({"surroundings": asdict(found), "answers": found.settled_answers()})


class MitigationOptionSerializer(RecordSerializer):
    class Meta:
        model = MitigationOption
        fields = ["screening", "description", "cost", "value_for_money"]


class MitigationOptionViewSet(CreateMixin, UpdateMixin, ArchiveMixin, ReadOnlyRecordViewSet):
    """Options and indicative costs noted with a Tier 2 screening."""

    queryset = MitigationOption.objects.all()
    serializer_class = MitigationOptionSerializer


ROUTES = {
    "tier1-screenings": Tier1ViewSet,
    "tier2-screenings": Tier2ViewSet,
    "mitigation-options": MitigationOptionViewSet,
}
