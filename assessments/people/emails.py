"""Who may see what became of an email, and what staff can do about one that failed."""

from django.utils import timezone

from assessments.accounts.models import User
from assessments.accounts.roles import TEAM
from assessments.mail.models import Email, EmailQuerySet, Status
from assessments.projects.access import projects_for
from assessments.records.models import Conflict


def visible_to(user: User) -> EmailQuerySet:
    return Email.objects.all() if user.is_agency else Email.objects.filter(project__in=projects_for(user, TEAM))


def retry(email: Email) -> None:
    _settle(email, status=Status.WAITING, attempts=0, error="", due_at=timezone.now())


def dismiss(email: Email) -> None:
    """Staff have told the person another way, or need not."""
    _settle(email, status=Status.DISMISSED, secret_body="")


def _settle(email: Email, **changes: object) -> None:
    if not Email.objects.in_trouble().filter(pk=email.pk).update(**changes):
        raise Conflict("This email has been sent or dealt with, or is on its way.")
    email.refresh_from_db()
