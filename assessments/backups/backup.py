"""One zip file with every table and every stored file.

It records which migrations its tables follow, so a later version restores it by rebuilding that schema, loading the
rows and migrating on from there.
"""

import json
import os
import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import TypedDict, cast

from django.contrib.auth import get_user_model
from django.core.files import File
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DatabaseError, connection, models, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from assessments.backups.schema import Key, migrate_to, models_at
from assessments.backups.tables import columns_of, insert_lines, one_moment, read_rows, write_lines
from assessments.errors import InputError
from assessments.storage.faults import PROBE_PREFIX

FORMAT = "roadnoise-backup-1"
MANIFEST = "manifest.json"
FILES = "files/"
# A copy of the sessions would let its reader sign in as other people, and the cache's entries last only minutes.
LEFT_OUT = {"sessions.session", "accounts.cacheentry"}


class Manifest(TypedDict):
    format: str
    made_at: str
    rows: dict[str, int]
    files: list[str]
    migrations: list[Key]


def back_up(destination: Path) -> Manifest:
    """Safe while the site is in use. The file appears only when it is whole, and only its owner can read it."""
    handle, partial = tempfile.mkstemp(dir=destination.parent, prefix=f".{destination.name}.")
    try:
        with os.fdopen(handle, "wb") as stream:
            with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
                manifest = _write(archive)
            stream.flush()
            os.fsync(stream.fileno())
        Path(partial).replace(destination)
    finally:
        Path(partial).unlink(missing_ok=True)
    return manifest


def restore(source: Path) -> Manifest:
    """Load a backup into a database that nobody has used. All of its rows are loaded, or none."""
    with _open(source) as archive:
        manifest = read_manifest(archive)
        migrations = [(app, name) for app, name in manifest["migrations"]]
        tables = _build_schema(migrations)
        for name in manifest["files"]:
            with archive.open(FILES + name) as stream:
                default_storage.delete(name)
                default_storage.save(name, File(stream))
        _load(archive, tables, manifest["rows"])
    call_command("migrate", verbosity=0, interactive=False)
    return manifest


def read_manifest(archive: zipfile.ZipFile) -> Manifest:
    try:
        manifest = json.loads(archive.read(MANIFEST))
    except (KeyError, ValueError):
        manifest = None
    if not isinstance(manifest, dict) or manifest.get("format") != FORMAT:
        raise InputError({str(archive.filename): "is not a Roadnoise backup."})
    return cast(Manifest, manifest)


def copy_file(archive: zipfile.ZipFile, name: str) -> None:
    with default_storage.open(name) as stored, archive.open(FILES + name, "w", force_zip64=True) as copy:
        shutil.copyfileobj(stored, copy)


def _write(archive: zipfile.ZipFile) -> Manifest:
    manifest = Manifest(format=FORMAT, made_at=timezone.now().isoformat(), rows={}, files=[], migrations=[])
    with one_moment():
        loader = MigrationLoader(connection)
        manifest["migrations"] = sorted(key for key in loader.applied_migrations if key in loader.graph.nodes)
        if not manifest["migrations"]:
            raise InputError({"": "There is no Roadnoise data here. Check ROADNOISE_DATA_DIR and DATABASE_URL."})
        for label, model in _tables(loader, manifest["migrations"]).items():
            with archive.open(f"tables/{label}.jsonl", "w", force_zip64=True) as stream:
                manifest["rows"][label] = write_lines(stream, read_rows(model._base_manager.all(), columns_of(model)))
    # After the tables, so that every file that a row names is already there.
    for name in _stored_files():
        try:
            copy_file(archive, name)
        except FileNotFoundError:
            continue
        manifest["files"].append(name)
    archive.writestr(MANIFEST, json.dumps(manifest, indent=1))
    return manifest


def _stored_files(folder: str = "") -> Iterator[str]:
    try:
        folders, files = default_storage.listdir(folder)
    except FileNotFoundError:
        return
    yield from (folder + name for name in sorted(files) if not name.startswith(PROBE_PREFIX))
    for name in sorted(folders):
        yield from _stored_files(f"{folder}{name}/")


def _tables(loader: MigrationLoader, migrations: list[Key]) -> dict[str, type[models.Model]]:
    tables = {model._meta.label_lower: model for model in models_at(loader, migrations)}
    return {label: model for label, model in tables.items() if label not in LEFT_OUT}


def _open(source: Path) -> zipfile.ZipFile:
    try:
        with zipfile.ZipFile(source) as archive:
            if damaged := archive.testzip():
                raise zipfile.BadZipFile(f"{damaged} is damaged")
        return zipfile.ZipFile(source)
    except OSError as error:
        raise InputError({str(source): f"cannot be read ({error.strerror})."}) from None
    except (zipfile.BadZipFile, zlib.error) as error:
        raise InputError({str(source): f"is not a whole Roadnoise backup ({error})."}) from None


def _build_schema(migrations: list[Key]) -> dict[str, type[models.Model]]:
    executor = MigrationExecutor(connection)
    if not set(migrations) <= set(executor.loader.graph.nodes):
        raise InputError({"": "This backup is from a newer version of Roadnoise. Upgrade, then restore it."})
    people = get_user_model()
    if people._meta.db_table in connection.introspection.table_names() and people._base_manager.exists():
        raise InputError({"": "This database is in use. Restore into a new data folder or a new, empty database."})
    applied = set(executor.loader.applied_migrations)
    if applied - set(migrations):
        raise InputError({"": "This database has newer tables than the backup. Restore into a new, empty database."})
    migrate_to(executor, migrations)
    return _tables(executor.loader, migrations)


def _load(archive: zipfile.ZipFile, tables: dict[str, type[models.Model]], expected: dict[str, int]) -> None:
    names = [model._meta.db_table for model in tables.values()]
    label = "the backup"
    try:
        with transaction.atomic(), connection.cursor() as cursor:
            # A database that was migrated and never used still has Django's own rows, such as content types.
            connection.ops.execute_sql_flush(connection.ops.sql_flush(no_style(), names))
            for label, model in tables.items():
                with archive.open(f"tables/{label}.jsonl") as lines:
                    if insert_lines(model, lines) != expected[label]:
                        raise InputError({label: "does not have the number of rows that the backup lists."})
            label = "the backup"
            for statement in connection.ops.sequence_reset_sql(no_style(), list(tables.values())):
                cursor.execute(statement)
    except DatabaseError as error:
        raise InputError({label: f"could not be loaded, so no rows were restored: {error}"}) from None
