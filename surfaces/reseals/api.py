from typing import cast

from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.fields import BooleanField, CharField, DictField, FloatField, IntegerField, ListField
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.registers.serializers import RecordSerializer
from assessments.runs.result_viewset import ResultViewSet
from surfaces.choice.serializers import Plain, SurfaceResultSerializer
from surfaces.methods.candidates import Row
from surfaces.reseals import results
from surfaces.reseals.calculations import CHECKING
from surfaces.reseals.models import ResealCheck
from surfaces.reseals.registers import FIELDS, ResealChecks


class ResealCheckSerializer(RecordSerializer):
    class Meta:
        model = ResealCheck
        fields = FIELDS


class ResealLevelsSerializer(Plain):
    id = IntegerField()
    label = CharField()  # type: ignore[assignment]
    before_db = FloatField()
    after_db = FloatField()


class ResealResultSerializer(SurfaceResultSerializer):
    files = ListField(child=CharField())
    changes = IntegerField()
    counts = DictField(child=IntegerField(), help_text="By verdict.")
    placed = IntegerField(help_text="How many changes are on the map.")
    cautions = ListField(child=CharField())
    levels = ResealLevelsSerializer(many=True, help_text="Before and after all of the changes together.")


class ResealAlternativeSerializer(Plain):
    surface = CharField()
    change_db = FloatField(allow_null=True, help_text="From the surface that is there now.")
    times_the_cost = FloatField(allow_null=True, help_text="Of the planned surface.")
    extra_cost = FloatField(allow_null=True, help_text="Null without a chipseal rate.")


class ResealChangeSerializer(Plain):
    rank = IntegerField()
    row = IntegerField()
    road = CharField(allow_blank=True)
    lane = CharField(allow_blank=True)
    start_m = FloatField()
    end_m = FloatField()
    date = CharField(allow_blank=True)
    before = CharField(allow_blank=True)
    before_from_scenario = BooleanField()
    after = CharField(allow_blank=True)
    change_db = FloatField(allow_null=True)
    change_2014_db = FloatField(allow_null=True, help_text="Only while the draft corrections are in use.")
    verdict = CharField(help_text="noisier, unknown, similar, same or quieter.")
    reading = CharField()
    condition = CharField(allow_blank=True)
    ppfs = IntegerField(allow_null=True, help_text="Null where PPFs were not assessed.")
    nearby = IntegerField(allow_null=True, help_text="PPFs counted from the site, where levels are not predicted.")
    action = CharField(allow_blank=True)
    alternative = ResealAlternativeSerializer(allow_null=True)
    affected = ResealLevelsSerializer(many=True)


class ResealCheckViewSet(ResultViewSet):
    """Give a check its rows with an upload of kind `reseal-surfaces` or `reseal-programme`, with it as the target."""

    queryset = ResealCheck.objects.all()
    serializer_class = ResealCheckSerializer
    register, calculation = ResealChecks(), CHECKING

    @extend_schema(responses=ResealResultSerializer)
    @action(detail=True)
    def result(self, request: Request, pk: str) -> Response:
        """The counts, and each PPF's level."""
        check = self.get_object()
        run = self.calculation.result_of(check)
        own = {"answer": results.answer(run), "cautions": results.cautions(run.summary), "levels": run.document("ppfs")}
        return Response(ResealResultSerializer(self.result_fields(check, run) | own).data)

    @extend_schema(responses=ResealChangeSerializer(many=True), filters=False)
    @action(detail=True)
    def changes(self, request: Request, pk: str) -> Response:
        """Each change of surface, the most serious first."""
        run = self.calculation.result_of(self.get_object())
        changes = cast(list[Row], results.Changes(run))
        ppfs = run.document("ppfs")
        rows = [results.described(change, ppfs) for change in self.paginate_queryset(changes) or ()]
        return self.get_paginated_response(ResealChangeSerializer(rows, many=True).data)


ROUTES = {"reseal-checks": ResealCheckViewSet}
