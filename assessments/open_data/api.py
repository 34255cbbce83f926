from collections.abc import Sequence

from django.http import Http404
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import exceptions, permissions, status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.accounts.roles import TEAM
from assessments.open_data import administration, catalogue, serializers, services
from assessments.open_data.places import Place
from assessments.open_data.web import ServiceError
from assessments.projects.access import require
from assessments.projects.models import Project
from assessments.records.api import Administrators, caller
from assessments.registers.serializers import validated
from assessments.runs.api import RunSerializer


class BadGateway(exceptions.APIException):
    status_code = status.HTTP_502_BAD_GATEWAY


def _found(places: Sequence[Place], notes: Sequence[str] = ()) -> Response:
    return Response(serializers.FoundSerializer({"count": len(places), "results": places, "notes": notes}).data)


class PlaceViewSet(viewsets.ViewSet):
    """Places in NZTM. A service that fails is named in a 502."""

    permission_classes = [permissions.IsAuthenticated]

    def handle_exception(self, exc: Exception) -> Response:
        return super().handle_exception(BadGateway(str(exc)) if isinstance(exc, ServiceError) else exc)

    @extend_schema(parameters=[serializers.SearchSerializer], responses=serializers.FoundSerializer)
    def list(self, request: Request) -> Response:
        """An address, road, town or route position. Two route positions joined by "to" give the stretch between."""
        found = services.search(validated(serializers.SearchSerializer, request.query_params)["q"])
        if found.failed and not found.places:
            raise BadGateway(" ".join(found.notes))
        return _found(found.places, found.notes)

    @extend_schema(parameters=[serializers.EndsSerializer], responses=serializers.FoundSerializer)
    @action(detail=False)
    def stretch(self, request: Request) -> Response:
        """The highway's centre line between two points beside it."""
        return _found([services.stretch_between(**validated(serializers.EndsSerializer, request.query_params))])

    @extend_schema(parameters=[serializers.NearSerializer], responses=serializers.FoundSerializer)
    @action(detail=False)
    def highways(self, request: Request) -> Response:
        """The state highway's carriageways within 5 km of a point."""
        return _found(services.highways_near(validated(serializers.NearSerializer, request.query_params)["near"]))


class FetchViewSet(viewsets.ViewSet):
    permission_classes = [permissions.IsAuthenticated]

    @extend_schema(
        request=serializers.FetchSerializer,
        responses={202: RunSerializer},
        parameters=[OpenApiParameter("project_id", int, "path")],
    )
    def create(self, request: Request, project_id: str) -> Response:
        """Save the buildings, receivers, streets, highway and terrain around a place. The run says what changed."""
        project = get_object_or_404(Project, pk=project_id)
        require(caller(request), project, TEAM, writing=True)
        asked = validated(serializers.FetchSerializer, request.data)
        run = services.start_fetch(project, asked["geometry"], caller(request), asked["radius_m"])
        return Response(RunSerializer(run).data, status=status.HTTP_202_ACCEPTED)


class ServiceViewSet(viewsets.ViewSet):
    """The outside services that open data comes from."""

    permission_classes = [Administrators]
    serializer_class = serializers.ServiceSerializer

    @extend_schema(responses=serializers.ServiceListSerializer)
    def list(self, request: Request) -> Response:
        listed = list(catalogue.corrected().values())
        return Response(serializers.ServiceListSerializer({"count": len(listed), "results": listed}).data)

    @extend_schema(parameters=[OpenApiParameter("id", str, "path", enum=[each.key for each in catalogue.PUBLISHED])])
    def update(self, request: Request, pk: str) -> Response:
        """Correct its address or field names. Anything left out goes back to what Roadnoise came with."""
        if pk not in catalogue.corrected():
            raise Http404
        corrected = administration.correct(pk, **validated(serializers.ServiceSerializer, request.data))
        return Response(serializers.ServiceSerializer(corrected).data)

    @extend_schema(request=serializers.SwitchSerializer, responses=serializers.SwitchSerializer)
    @action(detail=False, methods=["get", "put"])
    def switch(self, request: Request) -> Response:
        """Whether any of them may be contacted."""
        if request.method == "PUT":
            administration.switch(**validated(serializers.SwitchSerializer, request.data))
        return Response({"on": services.is_on()})

    @extend_schema(request=None, responses=serializers.FaultsSerializer)
    @action(detail=False, methods=["post"])
    def test(self, request: Request) -> Response:
        """Try each one."""
        return Response({"faults": administration.faults()})


ROUTES = {
    "places": PlaceViewSet,
    r"projects/(?P<project_id>\d{1,18})/open-data": FetchViewSet,
    "open-data-services": ServiceViewSet,
}
