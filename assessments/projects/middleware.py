from collections.abc import Callable
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from django.utils.deprecation import MiddlewareMixin
from rest_framework.views import APIView


class AccessMiddleware(MiddlewareMixin):
    """Refuses any page that has not declared who may reach it."""

    def process_view(self, request: HttpRequest, view: Callable[..., Any], args: Any, kwargs: Any) -> None:
        # The API's default permission refuses everyone, and the sign-in pages guard themselves.
        guards_itself = issubclass(getattr(view, "cls", object), APIView) or view.__module__.startswith("allauth.")
        if not (guards_itself or getattr(view, "access_declared", False)):
            raise PermissionDenied("This page does not say who may reach it.")
