"""Carries out one job. Celery workers and the server's own threads both come through `execute`."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.db import DatabaseError, connection

from assessments.errors import InputError
from assessments.runs import lifecycle, storing
from assessments.runs.kinds import KINDS, Cancelled, Progress, ignore_progress
from assessments.runs.models import Job

logger = logging.getLogger(__name__)

HEARTBEAT_SECONDS = 0.5


def execute(job_id: int) -> None:
    """Safe to call any number of times for one job."""
    if (job := lifecycle.claim(job_id)) is None:
        return
    try:
        with _heartbeat(job) as progress:
            _perform(job, progress)
    except Cancelled:
        logger.info("Job given up", extra={"run": job.run_id, "job": job.pk})
    except InputError as error:
        lifecycle.record_failure(job, str(error), try_again=False)
    except Exception as error:
        logger.exception("Job failed", extra={"run": job.run_id, "job": job.pk})
        reason = (
            "The calculation ran out of memory."
            if isinstance(error, MemoryError)
            else f"The calculation met a fault in Roadnoise, which is in the server's log under run {job.run_id}."
        )
        lifecycle.record_failure(job, reason, try_again=True)


def _perform(job: Job, progress: Progress) -> None:
    run = job.run
    kind = KINDS.get(run.kind)
    if kind is None or kind.version != run.method_version:
        raise InputError({"": "The method has been updated since this calculation was started. Start a new one."})
    inputs = run.inputs()
    if kind.split is None or kind.combine is None:
        lifecycle.record_result(job, kind.compute(inputs, progress))
    elif job.stage == Job.Stage.START:
        if (split := kind.split(inputs)) is None:
            lifecycle.record_result(job, kind.compute(inputs, progress))
        else:
            lifecycle.record_split(job, split)
    elif job.stage == Job.Stage.PART:
        lifecycle.record_result(job, kind.compute(inputs | storing.part_inputs(run, job.part), progress))
    else:
        progress(0, "Putting the parts together")
        parts = run.jobs.filter(stage=Job.Stage.PART).order_by("part").values_list("part", flat=True)
        lifecycle.record_result(job, kind.combine(inputs, [storing.part_result(run, part) for part in parts]))


@contextmanager
def _heartbeat(job: Job) -> Iterator[Progress]:
    if settings.RUNS_BACKEND == "inline":
        yield ignore_progress
        return
    heartbeat = Heartbeat(job)
    heartbeat.start()
    try:
        yield heartbeat.report
    finally:
        heartbeat.finished.set()
        heartbeat.join()


class Heartbeat(threading.Thread):
    """Keeps a job's lease and saves its progress, so that the calculation never waits for the database."""

    def __init__(self, job: Job) -> None:
        super().__init__(name=f"heartbeat-{job.pk}", daemon=True)
        self.finished = threading.Event()
        self._job = job
        self._latest = (0.0, "")
        self._lost = False

    def report(self, fraction: float, message: str = "") -> None:
        if self._lost:
            raise Cancelled
        self._latest = (min(1.0, max(0.0, float(fraction))), message or self._latest[1])

    def run(self) -> None:
        deadline = time.monotonic() + settings.RUNS_TIME_LIMIT_SECONDS
        while not self._lost and not self.finished.wait(HEARTBEAT_SECONDS):
            try:
                if time.monotonic() > deadline:
                    reason = "The calculation took longer than this server allows. Try a smaller area."
                    lifecycle.record_failure(self._job, reason, try_again=False)
                self._lost = not lifecycle.renew(self._job, *self._latest)
            except DatabaseError:
                logger.warning("Could not renew a lease", extra={"job": self._job.pk})
                connection.close()
        connection.close()
