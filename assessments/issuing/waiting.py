"""Which open revisions are waiting for a person."""

from typing import TypeVar

from django.db.models import Q

from assessments.accounts.models import User
from assessments.accounts.roles import Role
from assessments.issuing.models import Revision
from assessments.issuing.selectors import named
from assessments.issuing.workflow import EDITABLE, IN_REVIEW
from assessments.pages.hooks import Waiting
from assessments.records.models import RecordQuerySet

Kind = TypeVar("Kind", bound=Revision)

_VERBS = {"draft": "Finish", "returned": "Answer the comments on", "submitted": "Review", "approved": "Issue"}


def revisions_waiting(model: type[Kind], user: User, *also: str) -> RecordQuerySet[Kind]:
    """The revisions whose next step is this person's."""
    if user.is_agency:
        theirs = Q(status__in=IN_REVIEW) | Q(status__in=EDITABLE, drafted_by=user)
    else:
        theirs = Q(status__in=EDITABLE, project__in=user.projects_as(Role.CONTRACTOR))
    rows = model.objects.visible_to(user).active().filter(theirs, project__archived_at=None)
    return named(rows, *also)


def next_step(revision: Revision) -> Waiting:
    label = f"{_VERBS[revision.status]} {revision._meta.verbose_name} {revision}"
    return Waiting(label, revision.get_absolute_url(), revision.project.name)
