from typing import Any


def named(revisions: Any, *also: str) -> Any:
    """Reads only enough to name each revision and its project, and the fields in `also`."""
    fields = ("title", "revision", "status", "series__prefix", "series__number", "project__name")
    return revisions.select_related(None).select_related("series", "project").only(*fields, *also)
