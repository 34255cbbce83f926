from django.conf import settings
from django.urls import reverse

from assessments.accounts.models import User
from assessments.accounts.roles import STAFF, TEAM
from assessments.mail.models import Email
from assessments.pages.hooks import Link, Panel, Waiting
from assessments.projects.access import Request
from assessments.records.models import ProjectRecord

MENU = [Link("Admin", "administration:home", order=90, roles=STAFF, administrators_only=True)]


def waiting(user: User) -> list[Waiting]:
    if not (user.is_agency and (count := Email.objects.in_trouble().count())):
        return []
    label = "1 email was not sent" if count == 1 else f"{count:,} emails were not sent"
    return [Waiting(label, reverse("emails:unsent"), "Email", overdue=True)]


def _who_was_told(request: Request, record: ProjectRecord) -> dict[str, object] | None:
    if request.role not in TEAM:
        return None
    emails = list(Email.objects.about(record))
    if not emails and (settings.EMAIL_ENABLED or not getattr(record, "issued_at", None)):
        return None
    return {"emails": emails, "in_trouble": any(email.tone in ("warn", "bad") for email in emails)}


PANELS = [Panel("emails", "assessments/people/who_was_told.html", _who_was_told)]
