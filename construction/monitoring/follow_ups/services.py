from datetime import timedelta

from django.utils import timezone

from assessments import mail
from assessments.accounts.roles import TEAM
from assessments.project_setup.people import emails_of
from construction.methods.monitoring.wording import Finding
from construction.monitoring.models.follow_ups import LINKS, FollowUp, Source

DUE_IN = timedelta(days=2)
"""Our own starting point. The date can be changed on the follow-up."""


def follow_up_of(source: Source) -> FollowUp | None:
    return FollowUp.objects.filter(**{LINKS[type(source)]: source}).first()


def keep_up(source: Source, finding: Finding) -> None:
    """Opens a follow-up for an exceedance, and opens it again if that gets worse. It never closes one."""
    exceeds = finding.verdict.exceeds and not source.archived_at
    if (follow_up := follow_up_of(source)) is None:
        if exceeds:
            _open(FollowUp(project=source.project, **{LINKS[type(source)]: source}), source, finding)
    elif exceeds and follow_up.closed_on and finding.extent > follow_up.extent:
        _open(follow_up, source, finding)
    else:
        _update(follow_up, source, finding, exceeds)


def _update(follow_up: FollowUp, source: Source, finding: Finding, exceeds: bool) -> None:
    was = (follow_up.title, follow_up.finding, follow_up.extent_now)
    extent = finding.extent if exceeds else 0
    if extent < (follow_up.extent if follow_up.extent_now is None else follow_up.extent_now):
        done = "The measurement was archived" if source.archived_at else "The result was lowered"
        follow_up.put_to_staff(done, f"Before that: {follow_up.finding}")
    follow_up.extent_now = extent
    if not follow_up.closed_on:
        changed = "The measurement has been archived." if source.archived_at else "This is no longer an exceedance."
        follow_up.finding = finding.sentence if exceeds else f"{changed} {finding.sentence}"
        follow_up.title, follow_up.extent = str(source), extent
    if was != (follow_up.title, follow_up.finding, follow_up.extent_now):
        follow_up.save()


def _open(follow_up: FollowUp, source: Source, finding: Finding) -> None:
    follow_up.title, follow_up.finding, follow_up.extent = str(source), finding.sentence, finding.extent
    follow_up.extent_now = finding.extent
    follow_up.due_on, follow_up.closed_on, follow_up.archived_at = timezone.localdate() + DUE_IN, None, None
    follow_up.save()
    mail.send(
        emails_of(source.project, TEAM),
        f"{source.project}: a measurement needs following up",
        f"{source}\n\n{finding.sentence}\n\n{mail.full_url(follow_up.get_absolute_url())}",
        about=follow_up,
    )
