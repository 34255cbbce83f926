"""`/healthz` says that the server is up; `/readyz`, that the database, file storage and workers are too."""

import threading

from django.conf import settings
from django.db import Error as DatabaseFault
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache

from assessments.memory import memory
from assessments.projects.access import public
from assessments.runs import queues
from assessments.runs.models import Job
from assessments.storage import faults

PING_SECONDS = 1
REMEMBER_SECONDS = 3


@public
@never_cache
def alive(request: HttpRequest) -> JsonResponse:
    return JsonResponse({"status": "ok"})


@public
@never_cache
def ready(request: HttpRequest) -> JsonResponse:
    # Remembered briefly, so that a stream of requests does not become a stream of pings.
    workers = memory.get_or_set("workers", _workers_answer, REMEMBER_SECONDS)
    storage_fault = memory.get_or_set("storage-fault", faults.probe, REMEMBER_SECONDS)
    parts = {"database": _database_answers(), "storage": not storage_fault, "workers": workers}
    states = {name: "ok" if up else "down" for name, up in ({"status": all(parts.values())} | parts).items()}
    if storage_fault:
        states["reason"] = storage_fault
    return JsonResponse(states, status=200 if all(parts.values()) else 503)


def _database_answers() -> bool:
    try:
        Job.objects.exists()
    except DatabaseFault:
        return False
    return True


def _workers_answer() -> bool:
    if settings.RUNS_BACKEND == "inline":
        return True
    if settings.RUNS_BACKEND == "threads":
        # A web process that relays its jobs stops when its parent does.
        return bool(queues.relay) or any(thread.name == "sweeper" for thread in threading.enumerate())

    from roadnoise.celery import app

    try:
        with app.connection_for_write(transport_options={"socket_timeout": 2 * PING_SECONDS}) as broker:
            broker.ensure_connection(max_retries=0)
            return bool(app.control.ping(timeout=PING_SECONDS, limit=1, connection=broker))
    except Exception:
        return False
