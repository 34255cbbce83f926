"""What the commands that use the database do first."""

import gc
import os
import sys

import django
from django.core import checks
from django.core.management import call_command
from django.db import OperationalError, connection
from django.db.migrations.executor import MigrationExecutor

from assessments.backups.schema import migrate_to
from assessments.errors import InputError


def load_django() -> None:
    # Loading and migrating make millions of long-lived objects. At its default of 700, the collector doubles the time.
    gc.set_threshold(100_000)
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "roadnoise.settings")
    django.setup()


def connect() -> None:
    load_django()
    try:
        connection.ensure_connection()
    except OperationalError as error:
        setting = "ROADNOISE_DATA_DIR" if connection.vendor == "sqlite" else "DATABASE_URL"
        raise InputError({setting: f"the database cannot be opened: {str(error).splitlines()[0]}"}) from None


def check_settings() -> None:
    found = checks.run_checks(tags=["roadnoise"])
    if errors := {str(problem.obj): problem.msg for problem in found if problem.is_serious()}:
        raise InputError(errors)
    for problem in found:
        print(f"Warning: {problem.obj}: {problem.msg}", file=sys.stderr)


def is_migrated() -> bool:
    executor = MigrationExecutor(connection)
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())


def migrate() -> None:
    if not is_migrated():
        print("Preparing the database.", file=sys.stderr)
        executor = MigrationExecutor(connection)
        migrate_to(executor, executor.loader.graph.nodes)
        # Finds nothing left to apply, and adds Django's own rows, such as content types.
        call_command("migrate", verbosity=0, interactive=False)


def require_migrated() -> None:
    if not is_migrated():
        advice = "Check ROADNOISE_DATA_DIR and DATABASE_URL, or run `roadnoise manage migrate`."
        raise InputError({"": f"The database is empty or belongs to an older version. {advice}"})
