from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request

from assessments.records.api import FILE
from assessments.registers.serializers import RecordSerializer
from assessments.registers.viewsets import ArchiveMixin, CreateMixin, ExportMixin, ReadOnlyRecordViewSet
from assessments.screenings.documents import pdf_of
from surfaces.road_screenings.models import RoadScreening
from surfaces.road_screenings.registers import ENTERED, RoadScreenings
from surfaces.road_screenings.services import record_screening


class RoadScreeningSerializer(RecordSerializer):
    assessor = serializers.CharField(read_only=True)
    tier3_advised = serializers.BooleanField(read_only=True)

    class Meta:
        model = RoadScreening
        fields = [*ENTERED, "notes", "screening", "nearest_ppf", "tier1", "tier2", "tier3_advised", "assessor"]

    def persist(self, record: RoadScreening) -> RoadScreening:
        return record_screening(record, self.context["request"].user)


class RoadScreeningViewSet(CreateMixin, ArchiveMixin, ExportMixin, ReadOnlyRecordViewSet):
    """Road-traffic Tier 1 and Tier 2. Leave out `ppfs` and `distance_m` to have them measured.

    Give a Tier 2 `screening` to share its place and facts, and to join its verdict and PDF.
    """

    queryset = RoadScreening.objects.select_related("assessor")
    serializer_class = RoadScreeningSerializer
    register = RoadScreenings()

    @extend_schema(responses=FILE)
    @action(detail=True)
    def pdf(self, request: Request, pk: str) -> HttpResponse:
        return pdf_of(self.get_object())


ROUTES = {"road-screenings": RoadScreeningViewSet}
