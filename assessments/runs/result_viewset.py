"""API routes for a record that has one kind of run, which starts whenever the record is saved."""

from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import status
from rest_framework.decorators import action
from rest_framework.request import Request as ApiRequest
from rest_framework.response import Response

from assessments.records.api import FILE
from assessments.registers.viewsets import RecordViewSet
from assessments.runs import services as runs
from assessments.runs.api import RunSerializer
from assessments.runs.models import Run
from assessments.runs.result_register import FORMATS, ResultRegister


class ResultViewSet(RecordViewSet):
    register: ResultRegister

    def perform_create(self, serializer: Any) -> None:
        user: Any = self.request.user
        self.register.after_saving(self.queryset.get(pk=serializer.save().pk), user)

    perform_update = perform_create

    def result_fields(self, record: Any, run: Run) -> dict[str, Any]:
        """What every result starts with."""
        return {"run": run.pk, "stale": runs.is_stale(run, record), **run.summary}

    @extend_schema(request=None, responses={202: RunSerializer})
    @action(detail=True, methods=["post"])
    def calculate(self, request: ApiRequest, pk: str) -> Response:
        """Calculate it again. Saving it does this too."""
        user: Any = request.user
        return Response(RunSerializer(self.register.start(self.get_object(), user)).data, status.HTTP_202_ACCEPTED)

    @extend_schema(responses=FILE, parameters=[OpenApiParameter("kind", str, "path", enum=list(FORMATS))])
    @action(detail=True, url_path=r"download/(?P<kind>[a-z]+)")
    def download(self, request: ApiRequest, pk: str, kind: str) -> HttpResponse:
        """The latest result as a report or a workbook."""
        return self.register.download(self.get_object(), kind)
