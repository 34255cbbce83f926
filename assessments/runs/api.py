import json

from django.db.models import QuerySet
from django.http import HttpResponse
from django_filters import rest_framework as filters
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import permissions, serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.accounts.roles import TEAM
from assessments.projects.access import READING_METHODS, projects_for, require
from assessments.records.api import caller
from assessments.runs import services
from assessments.runs.encoding import as_json
from assessments.runs.models import Run, Status


class RunSerializer(serializers.ModelSerializer[Run]):
    class Meta:
        model = Run
        fields = read_only_fields = (
            *("id", "project", "kind", "title", "method_version", "subject_type", "subject_id", "options"),
            *("status", "progress", "message", "error", "summary", "started_by", "created_at", "finished_at"),
        )


class RunFilter(filters.FilterSet):
    project = filters.NumberFilter("project_id", min_value=1, max_value=2**63 - 1, decimal_places=0)
    kind = filters.CharFilter()
    status = filters.ChoiceFilter(choices=Status.choices)


class RunViewSet(viewsets.ReadOnlyModelViewSet[Run]):
    """Calculations. Start one from the record that it is about, then poll it here until it ends."""

    permission_classes = [permissions.IsAuthenticated]
    serializer_class = RunSerializer
    filterset_class = RunFilter
    lookup_value_regex = r"\d{1,18}"

    def get_queryset(self) -> QuerySet[Run]:
        if getattr(self, "swagger_fake_view", False):
            return Run.objects.none()
        return Run.objects.filter(project__in=projects_for(caller(self.request), TEAM))

    def check_object_permissions(self, request: Request, obj: Run) -> None:
        require(caller(request), obj.project, TEAM, writing=request.method not in READING_METHODS)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, pk: str) -> Response:
        """Stop a run that has not ended."""
        return Response(RunSerializer(services.cancel(self.get_object())).data)

    @extend_schema(request=None, responses={202: RunSerializer})
    @action(detail=True, methods=["post"])
    def retry(self, request: Request, pk: str) -> Response:
        """Queue a failed or cancelled run again, on the same inputs."""
        run = services.retry(self.get_object(), user=caller(request))
        return Response(RunSerializer(run).data, status=status.HTTP_202_ACCEPTED)

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(detail=True)
    def inputs(self, request: Request, pk: str) -> HttpResponse:
        """Everything that the run was calculated from, as it stood when the run started."""
        # A gap in an array, such as terrain with no data, is NaN, which JSON writes as null.
        inputs = json.loads(json.dumps(self.get_object().inputs(), default=as_json), parse_constant=lambda _: None)
        return Response(inputs)


ROUTES = {"runs": RunViewSet}
