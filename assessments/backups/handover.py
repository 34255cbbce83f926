"""Everything that belongs to one project, in open formats. New features are included without being listed here."""

import csv
import io
import json
import re
import tempfile
import zipfile
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from typing import IO

from django.apps import apps
from django.contrib.auth import get_user_model
from django.db import models
from django.http import FileResponse
from django.utils import timezone
from django.utils.text import slugify

from assessments.backups.backup import copy_file
from assessments.backups.tables import as_text, columns_of, one_moment, read_rows, write_lines
from assessments.projects.models import Project
from assessments.runs.encoding import as_json, pack_array
from assessments.runs.models import Block, Job, Run

SECRET_COLUMN = re.compile("token|secret|password|digest|^key$")
PERSON_COLUMNS = ("id", "email", "name")
FORMULA_START = ("=", "+", "-", "@", "\t", "\r")

README = """\
Hand-over archive of {project}, made by Roadnoise on {day:%d/%m/%Y}.

files/      Issued documents and uploads, under the names that the tables give them.
csv/        Each table for Excel. Text that looks like a formula has ' put in front.
tables/     The same tables exactly, as one JSON object a line. Names with "historical" hold the history of changes.
runs/       Each calculation's frozen inputs and results (JSON, and NumPy .npy arrays).
manifest.json   The number of rows in each table, and any file that could not be found.

A column ending in _id refers to the id of a row in another table. Coordinates are NZTM2000 (EPSG:2193) metres.
Times with +00:00 are UTC. The archive includes complainants' and neighbours' personal details: keep it private.
"""


def write_handover(project: Project, stream: IO[bytes]) -> None:
    with one_moment(), zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        tables = {model: model._base_manager.filter(**{path: project.pk}) for model, path in paths_to_project().items()}
        counts = {model._meta.label_lower: _write_table(archive, rows) for model, rows in tables.items()}
        people = get_user_model()._base_manager.filter(pk__in=_values(tables, _names_a_person))
        counts[people.model._meta.label_lower] = _write_table(archive, people, PERSON_COLUMNS)
        missing = _write_files(archive, map(str, _values(tables, lambda column: isinstance(column, models.FileField))))
        for run in Run.objects.filter(project=project):
            _write_run(archive, run)
        manifest = {"project": str(project), "rows": counts, "missing_files": missing}
        archive.writestr("manifest.json", json.dumps(manifest, indent=1, ensure_ascii=False))
        archive.writestr("README.txt", README.format(project=project, day=timezone.localdate()))


def paths_to_project() -> dict[type[models.Model], str]:
    """For each model that can belong to a project, the lookup from it to the project's key."""
    found = {model: _path(model) for model in apps.get_models(include_auto_created=True) if model not in (Block, Job)}
    return {model: path for model, path in found.items() if path and not model._meta.proxy}


def _path(model: type[models.Model]) -> str | None:
    # A history table has the columns of its model, but lets them all be null.
    model = getattr(model, "instance_type", model)
    if model is Project:
        return "id"
    if any(column.related_model is Project for column in columns_of(model)):
        return _search(model, optional_links=True)
    return _search(model, optional_links=False) or _search(model, optional_links=True)


def _search(start: type[models.Model], *, optional_links: bool) -> str | None:
    waiting, seen = deque([(start, "")]), {start, get_user_model()}
    while waiting:
        model, path = waiting.popleft()
        for link in model._meta.fields:
            target = link.related_model
            if not isinstance(target, type) or target in seen or (link.null and not optional_links):
                continue
            if target is Project:
                return path + link.name
            seen.add(target)
            waiting.append((target, f"{path}{link.name}__"))
    return None


def _names_a_person(column: models.Field) -> bool:
    return column.related_model is get_user_model()


def _values(
    tables: dict[type[models.Model], models.QuerySet[models.Model]], wanted: Callable[[models.Field], bool]
) -> set[int | str]:
    return {
        value
        for model, rows in tables.items()
        for column in filter(wanted, columns_of(model))
        for value in rows.order_by().values_list(column.attname, flat=True).distinct()
        if value
    }


def _write_table(archive: zipfile.ZipFile, rows: models.QuerySet[models.Model], only: Sequence[str] = ()) -> int:
    if not rows.exists():
        return 0
    columns = [
        column
        for column in columns_of(rows.model)
        if (column.name in only if only else not SECRET_COLUMN.search(column.name))
    ]
    label = rows.model._meta.label_lower
    with (
        archive.open(f"csv/{label}.csv", "w", force_zip64=True) as raw,
        io.TextIOWrapper(raw, "utf-8-sig", newline="") as text,
    ):
        writer = csv.writer(text)
        writer.writerow(column.attname for column in columns)
        writer.writerows(map(_cell, row.values()) for row in read_rows(rows, columns))
    with archive.open(f"tables/{label}.jsonl", "w", force_zip64=True) as stream:
        return write_lines(stream, read_rows(rows, columns))


def _cell(value: object) -> object:
    if isinstance(value, str):
        return f"'{value}" if value.startswith(FORMULA_START) else value
    if isinstance(value, dict | list):
        return json.dumps(value, ensure_ascii=False, default=as_text)
    if isinstance(value, bytes | memoryview):
        return "(binary: see tables/)"
    return value if value is None or isinstance(value, int | float) else as_text(value)


def _write_files(archive: zipfile.ZipFile, names: Iterable[str]) -> list[str]:
    missing = []
    for name in sorted(names):
        try:
            copy_file(archive, name)
        except FileNotFoundError:
            missing.append(name)
    return missing


def _write_run(archive: zipfile.ZipFile, run: Run) -> None:
    folder = f"runs/{run.pk}"
    archive.writestr(f"{folder}/inputs.json", json.dumps(run.inputs(), default=as_json))
    for name in run.blocks.filter(part=0, holds=Block.Holds.DOCUMENT).values_list("name", flat=True):
        archive.writestr(f"{folder}/results/{name}.json", json.dumps(run.document(name), default=as_json))
    for name, array in run.arrays().items():
        archive.writestr(f"{folder}/results/{name}.npy", pack_array(array))


def handover_download(project: Project) -> FileResponse:
    """Built on disk, because a project's files may not fit in memory."""
    archive = tempfile.TemporaryFile()  # noqa: SIM115 - the response closes it
    write_handover(project, archive)
    archive.seek(0)
    name = f"{slugify(project.name)[:80] or 'project'}-hand-over-{timezone.localdate()}.zip"
    return FileResponse(archive, as_attachment=True, filename=name, headers={"Cache-Control": "private, no-store"})
