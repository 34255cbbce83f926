"""Logs as one JSON object a line, with ids in place of names, addresses or anything else that people typed."""

import json
import logging
import re
import time
import traceback
import uuid
from collections.abc import Callable
from contextvars import ContextVar
from datetime import UTC, datetime

from django.http import HttpRequest, HttpResponseBase

logger = logging.getLogger("roadnoise.requests")

request_id: ContextVar[str | None] = ContextVar("request_id", default=None)

FIELDS = ("method", "route", "status", "ms", "user", "project", "run", "job", "kind", "error")
EMAIL_ADDRESS = re.compile(r"[^\s@'\"<]{1,64}@[\w.-]+")


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        entry: dict[str, object] = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": _message(record),
        }
        if current := request_id.get() or getattr(getattr(record, "request", None), "id", None):
            entry["request"] = current
        entry |= {name: value for name in FIELDS if (value := getattr(record, name, None)) is not None}
        if record.exc_info and record.exc_info[1]:
            entry["exception"] = _describe(record.exc_info[1])
        return json.dumps(entry, default=str)


def _message(record: logging.LogRecord) -> str:
    message = record.getMessage()
    if hasattr(record, "request"):
        # Django ends these messages with the path, which can hold an invitation or a password-reset key.
        message = message.partition(": /")[0]
    return EMAIL_ADDRESS.sub("[email]", message)


def _describe(error: BaseException) -> list[dict[str, object]]:
    """Types and stacks, outermost first. An exception's text is left out, because it often quotes the data."""
    chain: list[BaseException] = []
    link: BaseException | None = error
    while link is not None and link not in chain:
        chain.append(link)
        link = link.__cause__ or link.__context__
    return [
        {
            "type": f"{type(link).__module__}.{type(link).__qualname__}",
            "stack": [f"{at.filename}:{at.lineno} {at.name}" for at in traceback.extract_tb(link.__traceback__)],
        }
        for link in chain
    ]


class RequestLogMiddleware:
    """Logs each request by its route's pattern, never its path or query."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        started = time.perf_counter()
        reference = request.id = uuid.uuid4().hex[:12]  # type: ignore[attr-defined]
        token = request_id.set(reference)
        try:
            response = self.get_response(request)
            response["X-Request-ID"] = reference
            logger.info(
                "Request",
                extra={
                    "method": request.method,
                    "route": request.resolver_match.route if request.resolver_match else None,
                    "status": response.status_code,
                    "ms": round((time.perf_counter() - started) * 1000),
                    "user": getattr(getattr(request, "user", None), "pk", None),
                },
            )
            return response
        finally:
            request_id.reset(token)
