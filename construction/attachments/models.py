import uuid
from typing import Any

from django.apps import apps
from django.db import models
from django.urls import reverse

from assessments.records.models import ProjectRecord


def _storage_name(attachment: "Attachment", name: str) -> str:
    return f"attachments/{attachment.project_id}/{uuid.uuid4().hex}"


class HasAttachments(ProjectRecord):
    """A record that photos and documents can be attached to."""

    class Meta:
        abstract = True

    @property
    def attachments(self) -> Any:
        return Attachment.objects.active().filter(holder_kind=self.route, holder_id=self.pk)


def holder_models() -> dict[str, Any]:
    return {model.route: model for model in apps.get_models() if issubclass(model, HasAttachments)}


class Attachment(ProjectRecord):
    holder_kind = models.CharField("kind of record", max_length=40)
    holder_id = models.PositiveBigIntegerField("record number")
    name = models.CharField("file name", max_length=200, editable=False)
    caption = models.CharField(max_length=200, blank=True, help_text="What it shows.")
    size = models.PositiveBigIntegerField("size (bytes)", editable=False)
    file = models.FileField(upload_to=_storage_name, editable=False)
    preview = models.FileField(upload_to=_storage_name, blank=True, editable=False)

    route = "attachments"
    worked_out = ("file", "preview")

    class Meta:
        ordering = ["id"]
        indexes = [models.Index(fields=["holder_kind", "holder_id"])]

    def __str__(self) -> str:
        return self.caption or self.name

    @property
    def holder_url(self) -> str:
        return reverse(f"{self.holder_kind}:detail", args=[self.project_id, self.holder_id])

    @property
    def holder_title(self) -> str:
        return f"{holder_models()[self.holder_kind]._meta.verbose_name} {self.holder_id}"
