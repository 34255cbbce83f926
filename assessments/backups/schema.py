"""The tables as a set of migrations leaves them, whatever today's models say."""

from collections.abc import Collection

from django.db import connection, migrations, models
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

Key = tuple[str, str]

# Their data migrations only convert existing rows, so an empty database does not need them.
LIBRARY_APPS = {"account", "auth", "contenttypes", "mfa", "socialaccount"}


def models_at(loader: MigrationLoader, keys: Collection[Key]) -> list[type[models.Model]]:
    found = loader.project_state(list(keys)).apps.get_models(include_auto_created=True)
    return [model for model in found if model._meta.managed and not model._meta.proxy]


def migrate_to(executor: MigrationExecutor, keys: Collection[Key]) -> None:
    """Apply exactly these migrations. An empty database gets their final tables at once, which is far quicker."""
    wanted = set(keys) - set(executor.loader.applied_migrations)
    everything = executor.migration_plan(executor.loader.graph.leaf_nodes(), clean_start=True)
    steps = [step for step, _ in everything if (step.app_label, step.name) in wanted]
    if connection.introspection.table_names() or any(map(does_more_than_tables, steps)):
        executor.migrate([], plan=[(step, False) for step in steps])
        return
    with connection.schema_editor() as editor:
        for model in models_at(executor.loader, keys):
            if not model._meta.auto_created:
                editor.create_model(model)
        editor.create_model(executor.recorder.Migration)
        for step in steps:
            executor.record_migration(step)  # type: ignore[arg-type,call-arg]


def does_more_than_tables(step: migrations.Migration) -> bool:
    """A step marked `elidable` only converts existing rows."""
    standard = (migrations.CreateModel.__module__, migrations.AddField.__module__)
    return step.app_label not in LIBRARY_APPS and any(
        type(op).__module__ not in standard and not op.elidable for op in step.operations
    )
