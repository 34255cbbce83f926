"""Starting, finding, cancelling and retrying runs."""

from collections.abc import Iterable, Mapping
from contextlib import suppress

from django.db import transaction
from django.db.models import Max, Model, QuerySet
from pydantic import JsonValue

from assessments.accounts.models import User
from assessments.errors import InputError
from assessments.runs import lifecycle, storing
from assessments.runs.encoding import digest, pack_json, plain, unpack_json
from assessments.runs.kinds import KINDS, Inputs, Result, RunKind, ignore_progress
from assessments.runs.models import ACTIVE, Run, Status

INPUTS_CHANGED = "Its inputs have changed since this was calculated."
Options = Mapping[str, object] | None


def start(project: Model, kind: RunKind, subject: Model, *, user: User | None = None, options: Options = None) -> Run:
    """Freeze the inputs and queue a run, in place of any unfinished one whose inputs differ."""
    run, packed = _prepare(project, kind, subject, user, options)
    with transaction.atomic():
        # Locking the project makes a double click start one run.
        type(project)._base_manager.select_for_update(no_key=True).only("pk").get(pk=project.pk)
        for unfinished in _runs(kind, subject, run.options).filter(status__in=ACTIVE):
            if (unfinished.fingerprint, unfinished.method_version) == (run.fingerprint, run.method_version):
                return unfinished
            cancel(unfinished)
        run.save()
        storing.store_inputs(run, packed)
        lifecycle.enqueue(run)
    run.refresh_from_db()
    return run


def run_now(project: Model, kind: RunKind, subject: Model, *, user: User | None = None, options: Options = None) -> Run:
    """Calculate in this thread. An error is raised to the caller and leaves no run."""
    run, packed = _prepare(project, kind, subject, user, options)
    result = _calculate(kind, unpack_json(packed))
    with transaction.atomic():
        run.save()
        storing.store_inputs(run, packed)
        lifecycle.complete(run, result)
    return run


def latest(kind: RunKind, subject: Model, *, options: Options = None) -> Run | None:
    return _runs(kind, subject, options).first()


def latest_complete(kind: RunKind, subject: Model, *, options: Options = None) -> Run | None:
    return _runs(kind, subject, options).filter(status=Status.COMPLETE).first()


def latest_by_subject(kind: RunKind, subjects: Iterable[Model], *, complete: bool = True) -> dict[int, Run]:
    """The newest run of each subject that has one, by the subject's key. The subjects are all of one model."""
    by_id = {str(subject.pk): subject for subject in subjects}
    if not by_id:
        return {}
    runs = Run.objects.filter(kind=kind.name, subject_type=_label(next(iter(by_id.values()))), subject_id__in=by_id)
    if complete:
        runs = runs.filter(status=Status.COMPLETE)
    newest = runs.order_by().values("subject_id").annotate(newest=Max("pk")).values("newest")
    return {by_id[run.subject_id].pk: run for run in Run.objects.filter(pk__in=newest)}


def stale_reason(run: Run, subject: Model | None = None) -> str:
    """Why a run's result is out of date, or "" while it is current."""
    kind = KINDS.get(run.kind)
    subject = subject or run.subject
    if kind is None or kind.version != run.method_version:
        return "The method has changed since this was calculated."
    with suppress(InputError):
        if subject and digest((kind.fingerprint or kind.snapshot)(subject, **run.options)) == run.fingerprint:
            return ""
    return INPUTS_CHANGED


def cancel(run: Run) -> Run:
    """Stop a run. One that has already ended is left as it is."""
    with transaction.atomic():
        locked = lifecycle.lock(run.pk)
        if locked.is_active:
            lifecycle.end(locked, Status.CANCELLED)
    run.refresh_from_db()
    return run


def retry(run: Run, *, user: User | None = None) -> Run:
    """Queue a failed or cancelled run again, on the inputs that it froze."""
    with transaction.atomic():
        locked = lifecycle.lock(run.pk)
        if locked.is_complete:
            raise InputError({"": "This calculation is already complete."})
        if not locked.is_active:
            locked.status, locked.error, locked.progress, locked.finished_at = Status.QUEUED, "", 0, None
            locked.started_by = user or locked.started_by
            locked.save()
            lifecycle.enqueue(locked)
    run.refresh_from_db()
    return run


def _prepare(project: Model, kind: RunKind, subject: Model, user: User | None, options: Options) -> tuple[Run, bytes]:
    options = _normalised(options or {})
    # Taken before the snapshot, so that an edit between the two makes the result stale rather than wrongly current.
    fingerprint = digest(kind.fingerprint(subject, **options)) if kind.fingerprint else None
    inputs = kind.snapshot(subject, **options)
    run = Run(
        project_id=project.pk,
        kind=kind.name,
        title=kind.title,
        method_version=kind.version,
        subject_type=_label(subject),
        subject_id=str(subject.pk),
        options=options,
        fingerprint=fingerprint or digest(inputs),
        started_by=user,
    )
    return run, pack_json(inputs)


def _calculate(kind: RunKind, inputs: Inputs) -> Result:
    if kind.split is None or kind.combine is None or (split := kind.split(inputs)) is None:
        return kind.compute(inputs, ignore_progress)
    parts = unpack_json(pack_json(split))
    return kind.combine(inputs, [kind.compute(inputs | part, ignore_progress) for part in parts])


def _runs(kind: RunKind, subject: Model, options: Options) -> QuerySet[Run]:
    runs = Run.objects.filter(kind=kind.name, subject_type=_label(subject), subject_id=str(subject.pk))
    return runs if options is None else runs.filter(options=_normalised(options))


def _normalised(options: Mapping[str, object]) -> dict[str, JsonValue]:
    # SQLite compares JSON as text.
    return plain(dict(sorted(options.items())))


def _label(subject: Model) -> str:
    return subject._meta.label_lower
