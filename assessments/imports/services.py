"""Each step of an upload, shared by the pages, the API and the demo."""

import hashlib
from collections import Counter
from dataclasses import asdict, replace
from datetime import timedelta
from typing import Any

from django.core.exceptions import PermissionDenied
from django.core.files.base import ContentFile, File
from django.db import transaction
from django.db.models import Model, QuerySet
from django.utils import timezone

from assessments.accounts.models import User
from assessments.errors import InputError
from assessments.imports import recent
from assessments.imports.models import Upload
from assessments.imports.spec import Batch, Importer, Who, importers
from assessments.parsing.cells import text_of
from assessments.parsing.engine import too_large
from assessments.parsing.plain import plain_problem
from assessments.parsing.result import Choices, Reading
from assessments.projects.access import require
from assessments.projects.models import Project
from assessments.records.models import Conflict

PASTED_NAME = "Pasted cells.txt"
ABANDONED_AFTER = timedelta(days=7)

_UPLOADS_REMEMBERED = 50


def check_allowed(user: User, project: Project | None, importer: Importer, *, writing: bool = True) -> None:
    if project is not None and importer.who is not Who.ADMINISTRATORS:
        require(user, project, importer.who.roles, writing=writing)
    elif importer.who is not Who.ADMINISTRATORS:
        raise InputError({"project": "Say which project this file is for."})
    elif not (user.is_agency and user.is_administrator):
        raise PermissionDenied("That is for administrators.")
    elif project is not None:
        raise InputError({"project": "This kind of file is for every project, so leave the project out."})


def targets(importer: Importer, project: Project | None) -> QuerySet[Model]:
    records = importer.target.objects.filter(project=project)
    return records.active() if hasattr(records, "active") else records


def start(user: User, project: Project | None, importer: Importer, file: File, target_id: int | None = None) -> Upload:
    """Keep a file for previewing. Nothing is saved from it until `confirm`."""
    check_allowed(user, project, importer)
    if importer.target and not (target_id and targets(importer, project).filter(pk=target_id).exists()):
        raise InputError({"target": f"Choose the {importer.target._meta.verbose_name} that this file is for."})
    if file.size > importer.reader.max_bytes:
        raise InputError({"file": too_large(importer.reader)})
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    for abandoned in Upload.objects.filter(confirmed_at=None, created_at__lt=timezone.now() - ABANDONED_AFTER)[:20]:
        with transaction.atomic():
            _delete(abandoned)
    upload = Upload(
        project=project,
        kind=importer.kind,
        target_id=target_id if importer.target else None,
        name=text_of(file.name or "")[-200:] or "Upload",
        size=file.size,
        sha256=digest.hexdigest(),
        uploaded_by=user,
    )
    upload.file.save("", file)
    return upload


def pasted(text: str) -> File:
    return ContentFile(text.encode(errors="replace"), PASTED_NAME)


def answer(upload: Upload, **answers: Any) -> None:
    """Add to the answers about a file. Another sheet or heading row starts the row corrections afresh."""
    choices = Choices(**upload.choices)
    moved = {name: answers.pop(name) for name in ("sheet", "header_row") if name in answers}
    if moved.get("sheet", choices.sheet) != choices.sheet:
        choices, moved = Choices(options=choices.options), {"sheet": moved["sheet"]}
    keys = {column.key for column in upload.importer.reader.all_columns} | {""}
    if unknown := set(answers.get("columns", {}).values()) - keys:
        raise InputError({"columns": f"“{unknown.pop()}” is not one of: {', '.join(sorted(keys - {''}))}."})
    merged = {
        name: getattr(choices, name) | answers.get(name, {}) for name in ("columns", "cells", "values", "options")
    }
    skip_rows = sorted({*choices.skip_rows, *answers.get("skip_rows", ())})
    _store_choices(upload, asdict(replace(choices, **moved, **merged, skip_rows=skip_rows)))


def forget_answers(upload: Upload) -> None:
    _store_choices(upload, {})


def _store_choices(upload: Upload, choices: dict[str, object]) -> None:
    if not Upload.objects.filter(pk=upload.pk, confirmed_at=None).update(choices=choices):
        raise Conflict("This upload has already been saved.")
    upload.choices = choices


def preview(upload: Upload, user: User, answers: dict[str, object] | None = None) -> Batch:
    """Read the file with the answers so far, and leave out what is already held."""
    batch = _read(upload, user, answers or {})
    _leave_out_repeats(batch)
    return batch


def _read(upload: Upload, user: User, answers: dict[str, object]) -> Batch:
    importer, target = upload.importer, None
    if upload.confirmed_at:
        raise Conflict("This upload has already been saved.")
    if importer.target and not (target := targets(importer, upload.project).filter(pk=upload.target_id).first()):
        raise Conflict(f"The {importer.target._meta.verbose_name} that this file was for has been archived.")
    own = Choices(**upload.choices)
    remembered = {heading: key for heading, key in _remembered_columns(upload).items() if heading not in own.columns}
    # What the person says about this file outranks what they said about the last.
    remembered = {heading: key for heading, key in remembered.items() if not key or key not in own.columns.values()}
    reading = recent.read(upload, replace(own, columns=remembered | own.columns))
    _note_remembered(importer, remembered, reading)
    return Batch(upload, reading, reading.rows, upload.project, target, user, answers)


def _remembered_columns(upload: Upload) -> dict[str, str]:
    earlier = Upload.objects.confirmed().filter(project=upload.project, kind=upload.kind)
    choices = earlier.filter(choices__has_key="columns").values_list("choices", flat=True)[:_UPLOADS_REMEMBERED]
    # A column with no heading is known only by its letter, which says nothing about another file.
    return {
        heading: key
        for each in reversed(list(choices))
        for heading, key in each["columns"].items()
        if not heading.startswith("(column ")
    }


def _note_remembered(importer: Importer, remembered: dict[str, str], reading: Reading) -> None:
    titles = {column.key: f"Read as “{column.title}”" for column in importer.reader.all_columns}
    for position, heading in enumerate(reading.headings):
        if heading in remembered:
            said = f"{titles.get(remembered[heading], 'Left out')}, as was chosen for an earlier upload."
            reading.note("assumed", said, position=position)


def _leave_out_repeats(batch: Batch) -> None:
    upload, importer, reading = batch.upload, batch.upload.importer, batch.reading
    if not reading.ok:
        return
    if importer.compare:
        batch.comparison = importer.compare(batch)
        wanted = batch.comparison.row_numbers
        batch.rows = [row for row in reading.rows if row["row"] in wanted]
        reading.close()
    elif importer.identity and importer.existing:
        held, batch.rows = Counter(importer.existing(batch)), []
        for row in reading.rows:
            if held[identity := importer.identity(row)] > 0:
                held[identity] -= 1
                reading.note_rows("skipped", "Already saved, so it will not be added again.", [row["row"]])
            else:
                batch.rows.append(row)
        reading.close()
    elif not importer.repeatable and (earlier := _same_file_before(upload)):
        batch.rows = []
        when = timezone.localtime(earlier.confirmed_at)
        reading.note("skipped", f"This same file was saved on {when.day} {when:%B %Y}, so nothing will be added again.")


def _same_file_before(upload: Upload) -> Upload | None:
    same = Upload.objects.confirmed().exclude(pk=upload.pk)
    same = same.filter(project=upload.project, kind=upload.kind, target_id=upload.target_id, sha256=upload.sha256)
    return next((other for other in same if other.choices.get("sheet", "") == upload.choices.get("sheet", "")), None)


def confirm(upload: Upload, user: User, answers: dict[str, object] | None = None) -> Batch:
    """Save every row, or raise `InputError` and save none."""
    importer = upload.importer
    check_allowed(user, upload.project, importer)
    batch = _read(upload, user, answers or {})
    batch.reading.raise_if_blocked()
    with transaction.atomic():
        if not Upload.objects.filter(pk=upload.pk, confirmed_at=None).update(confirmed_at=timezone.now()):
            raise Conflict("This upload has already been saved.")
        # One at a time in a project, or two copies of a file would each find that nothing is held yet.
        Project.objects.select_for_update(no_key=True).filter(pk=upload.project_id or 0).first()
        if hasattr(batch.target, "check_editable"):
            batch.target.check_editable()
        _leave_out_repeats(batch)
        if importer.review and batch.rows:
            importer.review.check(batch)
        has_work = batch.rows or batch.archives_missing
        upload.outcome = importer.save(batch) if has_work else "Nothing was added: it had all been saved before."
        upload.confirmed_at, upload.confirmed_by = timezone.now(), user
        upload.notes = [plain_problem(problem) for problem in batch.reading.problems]
        upload.save()
    recent.forget(upload)
    batch.next_url = batch.next_url or importer.next_url(batch.project, batch.target)
    return batch


def import_file(
    user: User,
    project: Project | None,
    kind: str,
    name: str,
    data: bytes,
    target: Model | None = None,
    answers: dict[str, object] | None = None,
) -> Batch:
    """Upload and confirm in one step."""
    return confirm(
        start(user, project, importers()[kind], ContentFile(data, name), target.pk if target else None), user, answers
    )


def cancel(upload: Upload) -> None:
    with transaction.atomic():
        if not Upload.objects.select_for_update().filter(pk=upload.pk, confirmed_at=None).first():
            raise Conflict("This upload has been saved, so its file is kept.")
        _delete(upload)


def _delete(upload: Upload) -> None:
    _delete_file(upload)
    upload.delete()


def _delete_file(upload: Upload) -> None:
    recent.forget(upload)
    storage, name = upload.file.storage, upload.file.name
    if name:
        transaction.on_commit(lambda: storage.delete(name))


def discard_original(upload: Upload) -> None:
    """Destroy a file and all that was quoted from it, as when someone's details are redacted."""
    copies = Upload.objects.filter(project=upload.project, kind=upload.kind, sha256=upload.sha256)
    for copy in [upload, *copies.exclude(pk=upload.pk)]:
        if copy is not upload and not copy.confirmed_at:
            _delete(copy)
            continue
        _delete_file(copy)
        copy.file, copy.name, copy.choices, copy.notes = "", "Removed file", {}, []
        copy.save()
