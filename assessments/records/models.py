"""Base classes that give a record its history, archiving and protection from lost edits."""

from functools import reduce
from operator import or_
from typing import Any, ClassVar, Self, TypeVar

from django.db import models, transaction
from django.db.models import Q
from django.utils import timezone
from simple_history.models import HistoricalRecords

from assessments.accounts.models import User
from assessments.accounts.roles import TEAM, Role, Roles
from assessments.records.addresses import address_of


class Conflict(Exception):
    """The action does not fit the record as it now stands. Pages explain it, and the API answers 409."""


class EditConflict(Conflict):
    def __init__(self) -> None:
        super().__init__("Someone else changed this since you opened it, so your change was not saved.")


Model = TypeVar("Model", bound="Record", covariant=True)


class RecordQuerySet(models.QuerySet[Model]):
    def active(self) -> Self:
        return self.filter(archived_at__isnull=True)

    def active_in(self, project: models.Model) -> Self:
        return self.active().filter(project=project)

    def visible_to(self, user: User) -> Self:
        """The one place where rows are limited to those that a person may read."""
        return self if user.is_agency else self.filter(self.model.reachable_by(user))


class Record(models.Model):
    created_at = models.DateTimeField(default=timezone.now, editable=False)
    updated_at = models.DateTimeField(auto_now=True)
    archived_at = models.DateTimeField(null=True, blank=True, editable=False)
    version = models.PositiveIntegerField(default=1, editable=False)
    history = HistoricalRecords(inherit=True)

    worked_out: ClassVar[tuple[str, ...]] = ()
    """Fields that follow from the others, which the history page leaves out."""

    objects = RecordQuerySet.as_manager()

    class Meta:
        abstract = True

    def save(self, **kwargs: Any) -> None:
        """Raises `EditConflict` if the row has changed since `version` was read."""
        with transaction.atomic():
            if not self._state.adding:
                unchanged = type(self)._base_manager.filter(pk=self.pk, version=self.version)
                if not unchanged.update(version=self.version + 1, updated_at=timezone.now()):
                    raise EditConflict
                self.version += 1
            super().save(**kwargs)

    @classmethod
    def reachable_by(cls, user: User) -> Q:
        """Rows that someone outside the agency may read: none, unless a subclass says otherwise."""
        return Q(pk__in=[])

    def why_locked(self) -> str:
        """Why this record cannot be edited or archived, or "" if it can."""
        return ""

    def check_editable(self) -> None:
        if reason := self.why_locked() or ("Restore this from the archive to change it." if self.archived_at else ""):
            raise Conflict(reason)

    def archive(self) -> None:
        self.check_editable()
        self.archived_at = timezone.now()
        self.save()

    def restore(self) -> None:
        self.archived_at = None
        self.save()


class ProjectRecord(Record):
    project = models.ForeignKey("projects.Project", on_delete=models.PROTECT)

    readers: ClassVar[Roles] = TEAM
    writers: ClassVar[Roles] = TEAM
    route: ClassVar[str] = ""
    """The namespace of this record's register pages."""
    options_route: ClassVar[str] = ""
    """For records that a project may have thousands of: the route through which a form searches them."""

    class Meta:
        abstract = True

    def get_absolute_url(self) -> str:
        return address_of(f"{self.route}:detail", self.project_id, self.pk)

    @classmethod
    def shown_to(cls, role: Role) -> Q:
        """Narrows what a reading role sees, as when council sees only what was issued."""
        return Q()

    @classmethod
    def reachable_by(cls, user: User) -> Q:
        held = user.project_roles()
        each_role = [
            Q(project__in=[project for project in held if held[project] == role]) & cls.shown_to(role)
            for role in sorted(cls.readers - {Role.STAFF})
            if role in held.values()
        ]
        return reduce(or_, each_role) if each_role else Q(pk__in=[])
