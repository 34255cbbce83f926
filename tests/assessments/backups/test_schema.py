from django.db.migrations.loader import MigrationLoader

from assessments.backups.schema import does_more_than_tables


def test_an_empty_database_needs_no_migration_run_step_by_step(settings):
    """That takes half a minute. Mark a step that only converts existing rows `elidable=True`."""
    settings.MIGRATION_MODULES = {}
    steps = MigrationLoader(None).graph.nodes
    assert len(steps) > 30
    assert [key for key, step in steps.items() if does_more_than_tables(step)] == []
