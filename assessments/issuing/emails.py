"""Tells the next people when a document is handed over."""

from assessments import mail
from assessments.accounts.models import User
from assessments.accounts.roles import STAFF, Role
from assessments.issuing.models import Revision
from assessments.issuing.workflow import ISSUE, RECALL, SUBMIT, WITHDRAW, Move
from assessments.project_setup.people import emails_of


def hand_over(revision: Revision, step: Move, by: User, comment: str) -> None:
    subject = f"{step.done}: {revision} ({revision.project})"
    news = f"{revision}\n{revision.project}\n\n{step.done} by {by}."
    link = f"\n\n{mail.full_url(revision.get_absolute_url())}\n"
    said = f"\n\n{step.comment_label}:\n{comment}" if comment else ""
    team = _reviewers(revision) if step in (SUBMIT, RECALL) else _members(revision, Role.CONTRACTOR)
    if revision.drafted_by and revision.drafted_by.is_agency and revision.drafted_by.is_active:
        team.add(revision.drafted_by.email)
    mail.send(team - {by.email}, subject, news + said + link, about=revision)
    if step in (ISSUE, WITHDRAW):
        # Review comments stay within the team. The reason for a withdrawal is meant for council.
        mail.send(
            _members(revision, Role.COUNCIL), subject, news + (said if step is WITHDRAW else "") + link, about=revision
        )


def _reviewers(revision: Revision) -> set[str]:
    """The project's staff, and any who have handled this document. With none, all staff, so that it is not missed."""
    staff = User.objects.filter(is_agency=True, is_active=True)
    handled = {user.email for user in staff.filter(pk__in=revision.series.steps.values("by"))}
    return handled | set(emails_of(revision.project, STAFF)) or {user.email for user in staff}


def _members(revision: Revision, role: Role) -> set[str]:
    return set(emails_of(revision.project, frozenset({role})))
