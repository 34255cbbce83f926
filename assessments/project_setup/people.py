"""Inviting people to a project, with or without a mail server."""

import hashlib
import secrets
from datetime import timedelta

from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from assessments import mail
from assessments.accounts.models import User
from assessments.accounts.roles import Role, Roles
from assessments.errors import InputError
from assessments.projects.models import Invitation, Membership, Project

INVITATION_LIFE = timedelta(days=14)


@transaction.atomic
def invite(project: Project, email: str, role: str, by: User) -> str | None:
    """Add someone who has an account. Anyone else gets a new link, whose path is returned, in place of any other."""
    email = email.strip().lower()
    for earlier in Invitation.objects.active().filter(project=project, email=email):
        earlier.archive()
    opening = f"{by} has invited you to {project} in Roadnoise, as a {Role(role).label.lower()}.\n\n"
    if user := User.objects.filter(email=email).first():
        if user.is_agency:
            raise InputError({"email": "That person is agency staff, and already reaches every project."})
        add_member(project, user, role)
        mail.send([email], f"You have been added to {project}", opening + mail.full_url(project.get_absolute_url()))
        return None
    secret = secrets.token_urlsafe(32)
    Invitation.objects.create(
        project=project, email=email, role=role, secret_hash=_hash(secret), expires_at=timezone.now() + INVITATION_LIFE
    )
    path = reverse("accept-invitation", args=[secret])
    closing = f"Choose a password within {INVITATION_LIFE.days} days:\n{mail.full_url(path)}"
    mail.send([email], f"Invitation to {project}", opening + closing)
    return path


def add_member(project: Project, user: User, role: str) -> Membership:
    membership, _ = Membership.objects.update_or_create(
        project=project, user=user, defaults={"role": role, "archived_at": None}
    )
    return membership


def open_invitation(secret: str) -> Invitation | None:
    return Invitation.objects.active().filter(secret_hash=_hash(secret), expires_at__gt=timezone.now()).first()


@transaction.atomic
def accept(invitation: Invitation, user: User) -> None:
    invitation.archive()
    add_member(invitation.project, user, invitation.role)


def emails_of(project: Project, roles: Roles) -> list[str]:
    """Whom to email about a project. For staff, that is those who set it up or are its agency contacts."""
    members = Membership.objects.active().filter(project=project, role__in=roles, user__is_active=True)
    emails = set(members.values_list("user__email", flat=True))
    if Role.STAFF in roles:
        staff = User.objects.filter(is_agency=True, is_active=True)
        contacts = [email.lower() for email in project.contact_set.active().values_list("email", flat=True)]
        emails.update(staff.filter(email__in=contacts).values_list("email", flat=True))
        emails.update(staff.filter(pk__in=project.history.values("history_user")).values_list("email", flat=True))
    return sorted(emails)


def _hash(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()
