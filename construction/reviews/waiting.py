"""Which open revisions are waiting for a person."""

from collections.abc import Iterator
from typing import Any

from django.db.models import Q

from assessments.accounts.models import User
from construction.reviews.workflow import EDITABLE, IN_REVIEW

_VERBS = {"draft": "Finish", "returned": "Answer the comments on", "submitted": "Review", "approved": "Issue"}


def revisions_waiting(
    model: Any, user: User, first_by: str = "id", most: int | None = None
) -> Iterator[tuple[str, Any]]:
    """Each revision whose next step is this person's, with that step in words."""
    theirs = Q(status__in=EDITABLE)
    if user.is_agency:
        theirs = Q(status__in=IN_REVIEW) | theirs & Q(drafted_by=user)
    rows = model.objects.visible_to(user).active().filter(theirs, project__archived_at=None)
    for revision in rows.select_related("series", "project").order_by(first_by, "id")[:most]:
        yield f"{_VERBS[revision.status]} {model._meta.verbose_name} {revision}", revision
