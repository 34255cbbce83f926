from django.http import FileResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import permissions, viewsets
from rest_framework.request import Request

from assessments.accounts.roles import STAFF
from assessments.backups.handover import handover_download
from assessments.projects.access import require
from assessments.projects.models import Project
from assessments.records.api import FILE, caller


class HandoverViewSet(viewsets.ViewSet):
    permission_classes = [permissions.IsAuthenticated]
    lookup_value_regex = r"\d{1,18}"

    @extend_schema(responses=FILE, parameters=[OpenApiParameter("id", int, "path", description="The project's id.")])
    def retrieve(self, request: Request, pk: str) -> FileResponse:
        """Every record, file and calculation of one project, as a zip file. For agency staff."""
        project = get_object_or_404(Project, pk=pk)
        require(caller(request), project, STAFF)
        return handover_download(project)


ROUTES = {"hand-overs": HandoverViewSet}
