"""The page and API actions through which staff accept what was done to an `Overseen` record."""

from collections.abc import Callable

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, path
from django.views.decorators.http import require_POST
from drf_spectacular.utils import extend_schema
from rest_framework import request as rest
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.response import Response

from assessments.accounts.roles import STAFF
from assessments.projects.access import Request, find, project_view
from assessments.records.oversight import Overseen
from assessments.registers.viewsets import ReadOnlyRecordViewSet


def accept_route(model: type[Overseen]) -> URLPattern:
    def accept(request: Request, pk: int) -> HttpResponse:
        record, version = find(request, model, pk), request.POST.get("version", "")
        record.accept(int(version[:18]) if version.isdecimal() else None)
        messages.success(request, "Accepted.")
        return redirect(record)

    view: Callable[..., HttpResponse] = require_POST(accept)
    return path("<int:pk>/accept/", project_view(STAFF)(view), name="accept")


class AcceptanceSerializer(serializers.Serializer):
    version = serializers.IntegerField(required=False, help_text="The version that you read. 409 if it has moved on.")


class AcceptMixin(ReadOnlyRecordViewSet):
    """A viewset that uses this gives "accept" to staff in its `action_roles`."""

    @extend_schema(request=AcceptanceSerializer)
    @action(detail=True, methods=["post"])
    def accept(self, request: rest.Request, pk: str) -> Response:
        """Staff accept what `to_accept` lists, which takes it off their list and out of the monitoring report."""
        record, asked = self.get_object(), AcceptanceSerializer(data=request.data)
        asked.is_valid(raise_exception=True)
        record.accept(**asked.validated_data)
        return Response(self.get_serializer(record).data)
