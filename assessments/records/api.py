"""What every API route shares: permissions, paging and errors."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from drf_spectacular.types import OpenApiTypes
from rest_framework import exceptions, negotiation, pagination, permissions, status
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.accounts.models import User
from assessments.errors import InputError
from assessments.records.models import Conflict

if TYPE_CHECKING:
    from rest_framework.views import APIView

FILE = {(200, "application/octet-stream"): OpenApiTypes.BINARY}
"""The `responses` of a route that downloads a file."""


def caller(request: Request) -> User:
    """Who is calling, in a view whose permission needs someone signed in."""
    if not isinstance(request.user, User):
        raise exceptions.NotAuthenticated
    return request.user


class Nobody(permissions.BasePermission):
    """The default, so that a route which forgets to say who may use it is closed."""

    def has_permission(self, request: Request, view: "APIView") -> bool:
        return False


class AgencyStaff(permissions.BasePermission):
    message = "That is for agency staff."

    def has_permission(self, request: Request, view: "APIView") -> bool:
        return getattr(request.user, "is_agency", False)


class Administrators(AgencyStaff):
    message = "That is for administrators."

    def has_permission(self, request: Request, view: "APIView") -> bool:
        return super().has_permission(request, view) and getattr(request.user, "is_administrator", False)


class AlwaysJson(negotiation.DefaultContentNegotiation):
    """Answers in JSON whatever a client accepts, so that asking for a download by its own type is not refused."""

    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        renderers = list(renderers)
        try:
            return super().select_renderer(request, renderers, format_suffix)
        except exceptions.NotAcceptable:
            return renderers[0], renderers[0].media_type


class Pagination(pagination.PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 1000


def handle_exception(error: Exception, context: dict[str, object]) -> Response | None:
    # Imported here because DRF's views module loads this one through its settings.
    from rest_framework.views import exception_handler

    if isinstance(error, InputError):
        error = exceptions.ValidationError({field or "non_field_errors": said for field, said in error.errors.items()})
    if isinstance(error, Conflict):
        return Response({"detail": str(error)}, status=status.HTTP_409_CONFLICT)
    return exception_handler(error, context)
