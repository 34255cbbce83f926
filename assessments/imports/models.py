import uuid
from typing import Self

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from assessments.accounts.models import User
from assessments.accounts.roles import TEAM
from assessments.imports.spec import Importer, Who, importers
from assessments.projects.access import projects_for


def _storage_name(upload: "Upload", name: str) -> str:
    return f"uploads/{upload.project_id or 'shared'}/{uuid.uuid4().hex}"


class UploadQuerySet(models.QuerySet["Upload"]):
    def visible_to(self, user: User) -> Self:
        """A person sees the uploads that they could have made."""
        allowed = {Who.EDITORS}
        if user.is_agency:
            allowed |= {Who.STAFF, Who.ADMINISTRATORS} if user.is_administrator else {Who.STAFF}
        uploads = self.filter(kind__in=[kind for kind, importer in importers().items() if importer.who in allowed])
        return uploads if user.is_agency else uploads.filter(project__in=projects_for(user, TEAM))

    def confirmed(self) -> Self:
        return self.filter(confirmed_at__isnull=False)


class Upload(models.Model):
    """A file as it arrived, the answers given about it, and what came of it. Once confirmed, it is kept."""

    project = models.ForeignKey("projects.Project", null=True, blank=True, on_delete=models.PROTECT)
    kind = models.CharField(max_length=60)
    target_id = models.PositiveBigIntegerField(null=True, blank=True)
    name = models.CharField(max_length=200)
    file = models.FileField(upload_to=_storage_name, blank=True)
    size = models.PositiveBigIntegerField()
    sha256 = models.CharField(max_length=64)
    choices = models.JSONField(default=dict, blank=True)
    uploaded_by = models.ForeignKey(settings.AUTH_USER_MODEL, on_delete=models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    confirmed_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, null=True, blank=True, on_delete=models.PROTECT, related_name="+"
    )
    confirmed_at = models.DateTimeField(null=True, blank=True)
    outcome = models.TextField(blank=True)
    notes = models.JSONField(default=list, blank=True, help_text="What was skipped, converted or assumed on saving.")

    objects = UploadQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return self.url("detail")

    def url(self, page: str) -> str:
        if self.project_id is None:
            return reverse(f"imports:{page}-shared", args=[self.pk])
        return reverse(f"imports:{page}", args=[self.project_id, self.pk])

    @property
    def importer(self) -> Importer:
        return importers()[self.kind]

    def content(self) -> bytes:
        with self.file.storage.open(self.file.name or "", "rb") as stored:
            return stored.read()
