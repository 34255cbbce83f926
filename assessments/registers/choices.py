"""Limits every link between records to one project, for forms and the API alike."""

from typing import Any

from django.db.models import Q, QuerySet

from assessments.projects.models import Project
from assessments.records.models import Record


def in_project(choices: QuerySet[Any], project: Project, holder: Any = None, field: str = "") -> QuerySet[Any]:
    """The `choices` that belong to `project`. An archived one stays only if `holder` already links to it."""
    if not hasattr(choices.model, "project_id"):
        return choices
    choices = choices.filter(project=project)
    if not issubclass(choices.model, Record):
        return choices
    linked = getattr(holder, f"{field}_id", None)
    return choices.filter(Q(archived_at__isnull=True) | Q(pk=linked))
