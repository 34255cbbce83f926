from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin

from assessments.errors import InputError
from assessments.records.models import Conflict


class RefusalMiddleware(MiddlewareMixin):
    """Explains an action that a service refused, where the page had no form to show it on."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, Conflict):
            return render(request, "refused.html", {"reasons": [str(error)]}, status=409)
        if isinstance(error, InputError):
            reasons = error.messages
            return render(request, "refused.html", {"reasons": reasons}, status=400)
        return None
