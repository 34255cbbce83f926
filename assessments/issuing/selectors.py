from typing import TypeVar

from django.db.models import QuerySet

Rows = TypeVar("Rows", bound=QuerySet)


def named(revisions: Rows, *also: str) -> Rows:
    """Reads only enough to name each revision and its project, and the fields in `also`."""
    fields = ("title", "revision", "status", "series__prefix", "series__number", "project__name")
    return revisions.select_related(None).select_related("series", "project").only(*fields, *also)
