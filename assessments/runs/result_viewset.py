"""API routes for a record that has one kind of run, which starts whenever the record is saved."""

from django.http import HttpResponse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import status
from rest_framework.decorators import action
from rest_framework.request import Request as ApiRequest
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer

from assessments.records.api import FILE, caller
from assessments.registers.register import Kept
from assessments.registers.viewsets import RecordViewSet
from assessments.runs import services as runs
from assessments.runs.api import RunSerializer
from assessments.runs.calculations import FORMATS, Calculation, report_download
from assessments.runs.models import Run


class ResultViewSet(RecordViewSet[Kept]):
    calculation: Calculation[Kept]

    def perform_create(self, serializer: BaseSerializer[Kept]) -> None:
        self.calculation.after_saving(self.queryset.get(pk=serializer.save().pk), caller(self.request))

    perform_update = perform_create

    def result_fields(self, record: Kept, run: Run) -> dict[str, object]:
        """What every result starts with."""
        return {"run": run.pk, "stale": bool(runs.stale_reason(run, record)), **run.summary}

    @extend_schema(request=None, responses={202: RunSerializer})
    @action(detail=True, methods=["post"])
    def calculate(self, request: ApiRequest, pk: str) -> Response:
        """Calculate it again. Saving it does this too."""
        run = self.calculation.start(self.get_object(), caller(request))
        return Response(RunSerializer(run).data, status.HTTP_202_ACCEPTED)

    @extend_schema(responses=FILE, parameters=[OpenApiParameter("kind", str, "path", enum=list(FORMATS))])
    @action(detail=True, url_path=r"download/(?P<kind>[a-z]+)")
    def download(self, request: ApiRequest, pk: str, kind: str) -> HttpResponse:
        """The latest result as a report or a workbook."""
        return report_download(self.calculation, self.get_object(), kind)
