"""Records that the project team can close or archive, but cannot take off staff's list."""

from django.db import models
from django.utils import timezone
from simple_history.models import HistoricalRecords

from assessments.accounts.models import User
from assessments.methods.wording import day
from assessments.records.models import Conflict, ProjectRecord


def acting_user() -> User | None:
    """Whoever the history will name for a change made now."""
    user = getattr(getattr(HistoricalRecords.context, "request", None), "user", None)
    return user if isinstance(user, User) else None


class Overseen(ProjectRecord):
    to_accept = models.TextField(
        "waiting for staff to accept",
        blank=True,
        editable=False,
        help_text="What the project team did that agency staff have yet to accept, one line for each.",
    )

    class Meta:
        abstract = True

    @property
    def unaccepted(self) -> list[str]:
        return self.to_accept.splitlines()

    def put_to_staff(self, done: str, before: str = "") -> None:
        """Notes something for the next save. What staff do themselves needs no acceptance."""
        by = acting_user()
        if not (by and by.is_agency):
            line = f"{done} by {by or 'the project team'} on {day(timezone.localdate())}. {before}"
            self.to_accept = "\n".join(dict.fromkeys([*self.unaccepted, " ".join(line.split())]))

    def accept(self, version: int | None = None) -> None:
        """`version` is the one that the person was looking at."""
        if version is not None and version != self.version:
            raise Conflict("This has changed since you opened it. Read it again before you accept it.")
        if self.to_accept:
            self.to_accept = ""
            self.save()
