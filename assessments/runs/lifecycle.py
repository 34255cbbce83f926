"""Every change of state of a run and its jobs.

Each change locks the run's row first, so changes to one run happen one at a time and cannot deadlock.
"""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime, timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import Avg, QuerySet
from django.utils import timezone

from assessments.runs import queues, storing
from assessments.runs.encoding import pack_json, plain
from assessments.runs.kinds import KINDS, Inputs, Result
from assessments.runs.models import Job, Run, Status

logger = logging.getLogger(__name__)

MAX_ATTEMPTS = 3


def lock(run_id: int) -> Run:
    return Run.objects.select_for_update(no_key=True).get(pk=run_id)


def enqueue(run: Run, stage: str = Job.Stage.START, parts: Sequence[int] = (0,)) -> None:
    jobs = [Job(run=run, stage=stage, part=part, due_at=_lease_end()) for part in parts]
    for job in Job.objects.bulk_create(jobs):
        queues.announce(job)


@transaction.atomic
def claim(job_id: int) -> Job | None:
    """Take a queued job. Of any number of workers told about it, one gets it."""
    queued = Job.objects.filter(pk=job_id, status=Status.QUEUED)
    if (job := queued.first()) is None:
        return None
    run = lock(job.run_id)
    if (job := queued.first()) is None:
        return None
    job.run = run
    _save(job, status=Status.RUNNING, attempts=job.attempts + 1, due_at=_lease_end(), progress=0)
    _save(run, status=Status.RUNNING)
    return job


def renew(job: Job, fraction: float, message: str) -> bool:
    """Extend the lease and record progress. False if the job has been cancelled or given to another worker."""
    with _holding(job) as run:
        if run is None:
            return False
        _save(job, due_at=_lease_end(), progress=fraction)
        _show_progress(run, message)
        return True


def record_split(job: Job, parts: Sequence[Inputs]) -> None:
    with _holding(job) as run:
        if run is None:
            return
        _save(job, status=Status.COMPLETE)
        for number, part in enumerate(parts, 1):
            storing.store_inputs(run, pack_json(part), number)
        if parts:
            enqueue(run, Job.Stage.PART, range(1, len(parts) + 1))
        else:
            enqueue(run, Job.Stage.COMBINE)


def record_result(job: Job, result: Result) -> None:
    with _holding(job) as run:
        if run is None:
            return
        if job.stage != Job.Stage.PART:
            complete(run, result)
            return
        storing.store_result(run, result, job.part)
        _save(job, status=Status.COMPLETE, progress=1)
        _show_progress(run, "")
        if not run.jobs.exclude(status=Status.COMPLETE).exists():
            enqueue(run, Job.Stage.COMBINE)


def record_failure(job: Job, reason: str, *, try_again: bool) -> None:
    with _holding(job) as run:
        if run is None:
            return
        if try_again:
            _requeue(run, job, reason)
        else:
            end(run, Status.FAILED, reason)


def complete(run: Run, result: Result) -> None:
    storing.store_result(run, result)
    _save(run, summary=plain(result.summary), progress=1)
    end(run, Status.COMPLETE)
    if on_complete := KINDS[run.kind].on_complete:
        on_complete(run, result)


def end(run: Run, status: str, error: str = "") -> None:
    """Workers still on the run find their jobs gone, and stop."""
    run.jobs.all().delete()
    run.blocks.exclude(part=0).delete()
    _save(run, status=status, error=error, message="", finished_at=timezone.now())
    logger.info("Run ended", extra={"run": run.pk, "kind": run.kind, "status": status})


def sweep() -> None:
    """Recover jobs whose worker died or whose message was lost. Any number of processes may do this at once."""
    overdue = Job.objects.filter(due_at__lt=timezone.now()).exclude(status=Status.COMPLETE)
    for job_id, run_id in list(overdue.order_by("pk").values_list("pk", "run_id")):
        with transaction.atomic():
            run = lock(run_id)
            if (job := overdue.filter(pk=job_id).first()) is None:
                continue
            if job.status == Status.RUNNING:
                logger.warning("A worker stopped answering", extra={"run": run_id, "job": job_id})
                _requeue(run, job, "The calculation was interrupted, perhaps by a restart or a lack of memory.")
            else:
                _save(job, due_at=_lease_end())
                queues.announce(job)


def _requeue(run: Run, job: Job, reason: str) -> None:
    if job.attempts >= MAX_ATTEMPTS:
        end(run, Status.FAILED, f"{reason} It was tried {MAX_ATTEMPTS} times.")
        return
    _save(job, status=Status.QUEUED, due_at=_lease_end(), progress=0)
    if not run.jobs.filter(status=Status.RUNNING).exists():
        _save(run, status=Status.QUEUED, message="")
    queues.announce(job)


@contextmanager
def _holding(job: Job) -> Iterator[Run | None]:
    """The locked run if this attempt still holds the job, otherwise None."""
    with transaction.atomic():
        run = lock(job.run_id)
        yield run if run.jobs.filter(pk=job.pk, status=Status.RUNNING, attempts=job.attempts).exists() else None


def _show_progress(run: Run, message: str) -> None:
    parts = run.jobs.filter(stage=Job.Stage.PART)
    fraction = _mean_progress(parts) or _mean_progress(run.jobs.all())
    # 100% is kept for a stored result.
    _save(run, progress=min(fraction, 0.99), message=message[:200] or run.message)


def _mean_progress(jobs: QuerySet[Job]) -> float:
    return jobs.aggregate(mean=Avg("progress"))["mean"] or 0.0


def _lease_end() -> datetime:
    return timezone.now() + timedelta(seconds=settings.RUNS_LEASE_SECONDS)


def _save(row: Run | Job, **values: object) -> None:
    for name, value in values.items():
        setattr(row, name, value)
    row.save(update_fields=values)
