"""The standard API routes of a project's records, across all of the caller's projects."""

from collections.abc import Mapping

from django.db import transaction
from django.http import HttpResponse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins, permissions, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.accounts.roles import TEAM, Roles
from assessments.projects.access import READING_METHODS, require
from assessments.projects.models import Project
from assessments.records import history
from assessments.records.api import FILE, caller
from assessments.records.models import RecordQuerySet
from assessments.records.ordering import alphabetical
from assessments.registers.register import Kept, Register
from assessments.registers.serializers import HistoryEntrySerializer, LinkField

LIST_PARAMETERS = [
    OpenApiParameter("project", int, description="Only this project's records."),
    OpenApiParameter("archived", bool, description="Archived records instead of current ones."),
]


class _ListQuery(serializers.Serializer):
    project = serializers.IntegerField(required=False, min_value=1, max_value=2**63 - 1)
    archived = serializers.BooleanField(default=False)


class _ProjectChoice(serializers.Serializer):
    project = LinkField(queryset=Project.objects.all())


class ReadOnlyRecordViewSet(viewsets.ReadOnlyModelViewSet[Kept]):
    """List, read and history. `get_object` checks the caller's role, so extra actions are guarded too."""

    permission_classes = [permissions.IsAuthenticated]
    lookup_value_regex = r"\d{1,18}"
    queryset: RecordQuerySet[Kept]
    project_field = "project"
    action_roles: Mapping[str, Roles] = {}
    """Roles for an action, where they are not the model's readers (to GET) or writers (to change)."""

    def get_queryset(self) -> RecordQuerySet[Kept]:
        if getattr(self, "swagger_fake_view", False):
            return self.queryset.none()
        rows = self.queryset.all().visible_to(caller(self.request))
        if self.detail:
            return rows
        query = _ListQuery(data=self.request.query_params)
        query.is_valid(raise_exception=True)
        if "project" in query.validated_data:
            rows = rows.filter(**{self.project_field: query.validated_data["project"]})
        return alphabetical(rows.filter(archived_at__isnull=not query.validated_data["archived"]))

    def check_object_permissions(self, request: Request, obj: Kept) -> None:
        self.check_role(obj.project)

    def check_role(self, project: Project) -> None:
        model, writing = self.queryset.model, self.request.method not in READING_METHODS
        # History holds drafts, so council never sees it.
        roles = {"history": model.readers & TEAM, **self.action_roles}
        needed = roles.get(self.action, model.writers if writing else model.readers)
        require(caller(self.request), project, needed, writing=writing)
        self.project = project

    def project_in_body(self) -> Project:
        return self.project_in(self.request.data)

    def project_in(self, data: object) -> Project:
        """The project that a body or query string names, once the caller's role in it is checked."""
        choice = _ProjectChoice(data=data, context={"request": self.request})
        choice.is_valid(raise_exception=True)
        self.check_role(choice.validated_data["project"])
        return self.project

    def get_serializer_context(self) -> dict[str, object]:
        return {**super().get_serializer_context(), "project": getattr(self, "project", None)}

    @extend_schema(parameters=LIST_PARAMETERS)
    def list(self, request: Request, *args: object, **kwargs: object) -> Response:
        return super().list(request, *args, **kwargs)

    @extend_schema(responses=HistoryEntrySerializer(many=True), filters=False)
    @action(detail=True)
    def history(self, request: Request, pk: str) -> Response:
        """Who changed what, newest first."""
        entries = self.paginate_queryset(history.revisions(self.get_object()))
        return self.get_paginated_response(HistoryEntrySerializer(entries, many=True).data)


class CreateMixin(mixins.CreateModelMixin, ReadOnlyRecordViewSet[Kept]):
    def create(self, request: Request, *args: object, **kwargs: object) -> Response:
        self.project_in_body()
        with transaction.atomic():
            return super().create(request, *args, **kwargs)


class ArchiveMixin(mixins.DestroyModelMixin, ReadOnlyRecordViewSet[Kept]):
    """DELETE archives; nothing is ever deleted."""

    def perform_destroy(self, instance: Kept) -> None:
        instance.archive()

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def restore(self, request: Request, pk: str) -> Response:
        """Bring a record back from the archive."""
        record = self.get_object()
        record.restore()
        return Response(self.get_serializer(record).data)


class UpdateMixin(mixins.UpdateModelMixin, ReadOnlyRecordViewSet[Kept]):
    def update(self, request: Request, *args: object, **kwargs: object) -> Response:
        self.get_object().check_editable()
        with transaction.atomic():
            return super().update(request, *args, **kwargs)


class ExportMixin(ReadOnlyRecordViewSet[Kept]):
    register: Register[Kept]
    """Used only for its columns."""

    @extend_schema(parameters=LIST_PARAMETERS, responses=FILE, filters=True)
    @action(detail=False)
    def export(self, request: Request) -> HttpResponse:
        """The same rows as the list, as an Excel workbook."""
        return self.register.spreadsheet(self.filter_queryset(self.get_queryset()))


class RecordViewSet(CreateMixin[Kept], UpdateMixin[Kept], ArchiveMixin[Kept], ExportMixin[Kept]):
    """Everything that a register's pages can do."""
