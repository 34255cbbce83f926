"""Tells a worker that a job is waiting. The message is only an id; if it is lost, the sweeper sends it again."""

import logging
import queue
import threading
from collections.abc import Callable
from functools import cache, partial
from typing import TYPE_CHECKING

from django.conf import settings
from django.db import connection, transaction
from django.utils.module_loading import import_string

from assessments.runs.models import Job

if TYPE_CHECKING:
    from celery import Task

logger = logging.getLogger(__name__)

# Lower goes first, so that a small run never waits behind all the parts of a large one.
PRIORITY = {Job.Stage.START.value: 0, Job.Stage.COMBINE.value: 0, Job.Stage.PART.value: 6}

relay: Callable[[int, int], None] | None = None
"""Set in a web process. Its parent holds the one pool of threads, or talks to the broker, so no page waits."""


def announce(job: Job) -> None:
    if settings.RUNS_BACKEND == "inline":
        _execute(job.pk)
    else:
        transaction.on_commit(partial(send, job.pk, PRIORITY[job.stage]))


def celery_task() -> "Task":
    return import_string(settings.RUNS_CELERY_TASK)


def send(job_id: int, priority: int) -> None:
    if relay:
        relay(job_id, priority)
    elif settings.RUNS_BACKEND == "celery":
        _send_to_broker(job_id, priority)
    else:
        with _pool_lock:
            _pool().put((priority, job_id))


def _send_to_broker(job_id: int, priority: int) -> None:
    try:
        celery_task().apply_async((job_id,), priority=priority, retry=False)
    except Exception as error:
        logger.warning("Could not reach the broker", extra={"job": job_id, "error": type(error).__name__})


_pool_lock = threading.Lock()


@cache
def _pool() -> "queue.PriorityQueue[tuple[int, int]]":
    # Daemon threads, so that stopping the server does not wait for a long run. Its next start picks the run up.
    waiting: queue.PriorityQueue[tuple[int, int]] = queue.PriorityQueue()
    for number in range(settings.RUNS_THREADS):
        threading.Thread(target=_work, args=(waiting,), name=f"run-{number}", daemon=True).start()
    return waiting


def _work(waiting: "queue.PriorityQueue[tuple[int, int]]") -> None:
    while True:
        _, job_id = waiting.get()
        try:
            _execute(job_id)
        except Exception:
            logger.exception("Could not record a job's outcome", extra={"job": job_id})
        finally:
            connection.close()


def _execute(job_id: int) -> None:
    from assessments.runs.worker import execute  # The worker announces follow-on jobs through this module.

    execute(job_id)
