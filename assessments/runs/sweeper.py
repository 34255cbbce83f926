"""The thread, in every web server, that sees to it that no run is left unfinished."""

import logging
import threading
import time
from functools import cache

from django.conf import settings
from django.db import connection

from assessments.runs import lifecycle, queues
from assessments.runs.models import Job, Status

logger = logging.getLogger(__name__)


@cache
def start_sweeper() -> threading.Thread:
    thread = threading.Thread(target=_sweep_forever, name="sweeper", daemon=True)
    thread.start()
    return thread


def _sweep_forever() -> None:
    step = _announce_waiting
    while True:
        try:
            step()
        except Exception:
            logger.exception("Could not sweep runs")
        finally:
            connection.close()
        step = lifecycle.sweep
        time.sleep(settings.RUNS_LEASE_SECONDS / 6)


def _announce_waiting() -> None:
    for job in Job.objects.filter(status=Status.QUEUED).order_by("pk"):
        queues.announce(job)
