from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from django.utils.deprecation import MiddlewareMixin
from rest_framework.views import APIView

from assessments.projects.access import View


class AccessMiddleware(MiddlewareMixin):
    """Refuses any page that has not declared who may reach it."""

    def process_view(
        self, request: HttpRequest, view: View, args: tuple[object, ...], kwargs: dict[str, object]
    ) -> None:
        # The API's default permission refuses everyone, and the sign-in pages guard themselves.
        guards_itself = issubclass(getattr(view, "cls", object), APIView) or view.__module__.startswith("allauth.")
        if not (guards_itself or getattr(view, "access_declared", False)):
            raise PermissionDenied("This page does not say who may reach it.")
