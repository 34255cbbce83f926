from typing import Any, ClassVar, Self

from django.conf import settings
from django.db import models, transaction
from django.db.models import Q
from django.urls import reverse
from django.utils.module_loading import import_string

from assessments.accounts.models import User
from assessments.accounts.roles import EVERYONE, Role
from assessments.issuing.outline import Outline, digest
from assessments.issuing.workflow import FROZEN, IN_REVIEW, OPEN, TONES, Status
from assessments.records.models import Conflict, EditConflict, ProjectRecord, RecordQuerySet

_FROZEN_MESSAGE = "An issued revision never changes. Start a new revision instead."
_MAY_CHANGE_ONCE_ISSUED = {"status", "closed_at", "closed_reason", "version", "updated_at"}


class WrittenOnce(models.Model):
    project = models.ForeignKey("projects.Project", on_delete=models.PROTECT, related_name="+")

    class Meta:
        abstract = True

    def save(self, **kwargs: Any) -> None:
        if not self._state.adding:
            raise Conflict("This is part of the permanent record, and cannot be changed.")
        super().save(**kwargs)


class Series(WrittenOnce):
    """One numbered document, through all its revisions."""

    prefix = models.CharField(max_length=10)
    number = models.PositiveIntegerField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "prefix", "number"], name="one_document_a_number")]

    def __str__(self) -> str:
        return f"{self.prefix}-{self.number:03}"


class Content(WrittenOnce):
    """What was gathered from the project. It is kept apart so that a revision's history does not copy it."""

    parts = models.JSONField()
    facts = models.JSONField()
    wording = models.JSONField()
    fingerprints = models.JSONField()
    data = models.JSONField(default=dict, help_text="What pages and searches read. Empty in the earliest revisions.")
    addresses = models.TextField(default="", help_text="Those that it covers, one on each line, for searching.")
    gathered_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"Project details, copy {self.pk}"


class IssuedFiles(WrittenOnce):
    """The files as issued. They are rows, so that they commit or roll back together with the status."""

    document = models.JSONField()
    pdf = models.BinaryField()
    docx = models.BinaryField()

    def __str__(self) -> str:
        return "PDF and Word"


class ReviewStep(WrittenOnce):
    series = models.ForeignKey(Series, on_delete=models.PROTECT, related_name="steps")
    revision = models.PositiveIntegerField()
    action = models.CharField(max_length=60)
    comment = models.TextField(blank=True)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, on_delete=models.PROTECT, related_name="+")
    at = models.DateTimeField()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.action} by {self.by}"


def _person(label: str) -> "models.ForeignKey[User | None, User | None]":
    return models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, editable=False, verbose_name=label
    )


class Revision(ProjectRecord):
    """One revision of a reviewed document."""

    series = models.ForeignKey(Series, on_delete=models.PROTECT, editable=False, related_name="+")
    revision = models.PositiveIntegerField(default=1, editable=False)
    status = models.CharField(max_length=12, choices=Status, default=Status.DRAFT, editable=False)
    title = models.CharField(max_length=250)
    change_note = models.TextField(
        "reason for this revision", blank=True, help_text="Council reads this above the list of what changed."
    )
    specialist = models.CharField(
        "acoustics specialist",
        max_length=200,
        blank=True,
        help_text="The name and firm of the specialist who did or checked the assessment. High-risk work needs one.",
    )
    content = models.ForeignKey(Content, on_delete=models.PROTECT, editable=False, related_name="+")
    files = models.ForeignKey(IssuedFiles, on_delete=models.PROTECT, null=True, editable=False, related_name="+")
    pdf_sha256 = models.CharField("SHA-256 of the issued PDF", max_length=64, blank=True, editable=False)
    drafted_by = _person("drafted by")
    issued_by = _person("issued by")
    issued_at = models.DateTimeField("issued", null=True, editable=False)
    closed_at = models.DateTimeField("superseded or withdrawn", null=True, editable=False)
    closed_reason = models.TextField("reason for withdrawal", blank=True, editable=False)

    readers = EVERYONE
    prefix: ClassVar[str]
    outline_path: ClassVar[str]
    """Where its `Outline` is. That reads other features, so it is imported only when needed."""

    class Meta:
        abstract = True
        constraints = [
            models.UniqueConstraint(
                fields=["series"], condition=Q(status__in=OPEN, archived_at=None), name="%(class)s_one_open_revision"
            ),
            models.UniqueConstraint(fields=["series"], condition=Q(status="issued"), name="%(class)s_one_in_force"),
        ]

    def __str__(self) -> str:
        return f"{self.reference}: {self.title}"

    def save(self, **kwargs: Any) -> None:
        stored = None if self._state.adding else type(self).objects.get(pk=self.pk)
        if stored and stored.is_frozen:
            fixed = (field.attname for field in self._meta.concrete_fields if field.name not in _MAY_CHANGE_ONCE_ISSUED)
            if stored.version != self.version:
                raise EditConflict
            if not self.is_frozen or any(getattr(stored, name) != getattr(self, name) for name in fixed):
                raise Conflict(_FROZEN_MESSAGE)
        super().save(**kwargs)

    @classmethod
    def shown_to(cls, role: Role) -> Q:
        return Q(status__in=FROZEN) if role == Role.COUNCIL else Q()

    @classmethod
    def outline(cls) -> Outline:
        return import_string(cls.outline_path)()

    @classmethod
    def text_fields(cls) -> list[str]:
        stored = {field.name for field in cls._meta.concrete_fields}
        return [section.key for section in cls.outline().sections if section.key in stored]

    @property
    def reference(self) -> str:
        return f"{self.series} revision {self.revision}"

    @property
    def is_frozen(self) -> bool:
        return self.status in FROZEN

    @property
    def is_spent(self) -> bool:
        """Whether it no longer governs any work."""
        return self.closed_at is not None

    @property
    def tone(self) -> str:
        return TONES.get(self.status, "")

    def url_to(self, page: str) -> str:
        return reverse(f"{self.route}:{page}", args=[self.project_id, self.pk])

    def substance(self) -> str:
        """A fingerprint of what it says: its wording, and the project details that it was filled from."""
        return digest([[getattr(self, name).split() for name in self.text_fields()], self.content.fingerprints])

    def siblings(self) -> RecordQuerySet[Self]:
        """Every revision of this document that has not been discarded, newest first."""
        return type(self).objects.active().filter(series=self.series_id).select_related("series").order_by("-revision")

    def previous(self) -> Self | None:
        return self.siblings().filter(revision__lt=self.revision).first() if self.revision > 1 else None

    def duplicate_of(self) -> Self | None:
        """The document that already does this one's job, if there should be only one."""
        return None

    def why_locked(self) -> str:
        if self.status in IN_REVIEW:
            return f"This has been {self.status}. Take it back, or have it returned, to edit it."
        return _FROZEN_MESSAGE if self.is_frozen else ""

    @transaction.atomic
    def restore(self) -> None:
        if not self.archived_at:
            return
        taken = self.duplicate_of() if self.revision == 1 else None
        if taken or self.siblings().filter(revision__gte=self.revision).exists():
            raise Conflict("Another draft has been started since this one was archived.")
        super().restore()
