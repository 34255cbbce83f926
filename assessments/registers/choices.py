"""Limits every link between records to one project, for forms and the API alike."""

from typing import TypeVar

from django.db.models import Model, Q, QuerySet

from assessments.projects.models import Project
from assessments.records.models import Record

Choices = TypeVar("Choices", bound=QuerySet)


def in_project(choices: Choices, project: Project, holder: Model | None = None, field: str = "") -> Choices:
    """The `choices` that belong to `project`. An archived one stays only if `holder` already links to it."""
    if not hasattr(choices.model, "project_id"):
        return choices
    choices = choices.filter(project=project)
    if not issubclass(choices.model, Record):
        return choices
    linked = getattr(holder, f"{field}_id", None)
    return choices.filter(Q(archived_at__isnull=True) | Q(pk=linked))
