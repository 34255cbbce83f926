from typing import Self

from django.apps import apps
from django.db import models
from django.utils import timezone


class Status(models.TextChoices):
    WAITING = "waiting", "Waiting to be sent"
    SENT = "sent", "Sent"
    FAILED = "failed", "Not sent"
    DISMISSED = "dismissed", "Not sent: dealt with by staff"


class EmailQuerySet(models.QuerySet["Email"]):
    def about(self, record: models.Model) -> Self:
        return self.filter(**Email.fields_naming(record))

    def in_trouble(self) -> Self:
        """Those that have failed, whether or not they will be tried again."""
        return self.filter(status__in=(Status.WAITING, Status.FAILED)).exclude(error="")


class Email(models.Model):
    """One message to one person, and what became of it."""

    project = models.ForeignKey("projects.Project", models.PROTECT, null=True, blank=True, related_name="+")
    about_type = models.CharField(max_length=100, blank=True)
    about_id = models.PositiveBigIntegerField(null=True, blank=True)
    recipient = models.EmailField()
    subject = models.TextField()
    secret_body = models.TextField(blank=True)
    """May hold a sign-in link, so it is never shown, and is erased once it is no longer needed."""
    status = models.CharField(max_length=10, choices=Status.choices, default=Status.WAITING)
    attempts = models.PositiveSmallIntegerField(default=0)
    error = models.TextField(blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    due_at = models.DateTimeField(default=timezone.now)
    sent_at = models.DateTimeField(null=True, blank=True)

    objects = EmailQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]
        indexes = [
            models.Index(fields=["status", "due_at"], name="email_due"),
            models.Index(fields=["about_type", "about_id"], name="email_about"),
        ]

    def __str__(self) -> str:
        return f"{self.subject}, to {self.recipient}"

    @staticmethod
    def fields_naming(record: models.Model) -> dict[str, int | str]:
        project = record.serializable_value("project")
        return {"project_id": project, "about_type": record._meta.label_lower, "about_id": record.pk}

    @property
    def about(self) -> models.Model | None:
        return apps.get_model(self.about_type)._base_manager.filter(pk=self.about_id).first() if self.about_id else None

    @property
    def standing(self) -> str:
        return (
            "Not sent yet: trying again" if self.error and self.status == Status.WAITING else Status(self.status).label
        )

    @property
    def tone(self) -> str:
        if self.status == Status.WAITING:
            return "warn" if self.error else "info"
        return {Status.SENT: "good", Status.FAILED: "bad"}.get(Status(self.status), "")
