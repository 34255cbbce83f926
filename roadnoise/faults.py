"""What a person or a program is told when a request meets a fault."""

import logging
import sys

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string

from assessments.storage import faults

logger = logging.getLogger(__name__)

OUR_FAULT = "The fault is ours, and it has been logged."
WHAT_TO_DO = "Tell whoever runs Roadnoise, and try again once it is mended."


def server_error(request: HttpRequest) -> HttpResponse:
    """Reads nothing from the database, which may be what has failed."""
    if reason := faults.explain(sys.exception()):
        logger.error("Storage has failed. %s", reason)
    status = 503 if reason else 500
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": f"{reason} {WHAT_TO_DO}" if reason else OUR_FAULT}, status=status)
    return HttpResponse(render_to_string("500.html", {"reason": reason, "what_to_do": WHAT_TO_DO}), status=status)
