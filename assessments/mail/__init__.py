"""Plain-text email, through a stored outbox. No request waits for the mail server, and no message is lost unseen."""

from collections.abc import Iterable

from django.conf import settings
from django.db import transaction
from django.db.models import Model


def send(recipients: Iterable[str], subject: str, body: str, about: Model | None = None) -> None:
    """Queues one message for each recipient, in the caller's transaction. With no mail server it does nothing.

    `about` is a project's record, whose page can then show who was told: `{% panels "emails" record %}`.
    """
    from assessments.mail import delivery, models  # This package is imported before Django has loaded its models.

    if not settings.EMAIL_ENABLED:
        return
    shared = models.Email.fields_naming(about) if about else {}
    models.Email.objects.bulk_create(
        models.Email(recipient=address, subject=" ".join(subject.split()), secret_body=body, **shared)
        for address in sorted(set(recipients))
    )
    if settings.RUNS_BACKEND == "inline":
        transaction.on_commit(delivery.deliver_due)


def full_url(path: str) -> str:
    return settings.SITE_URL.rstrip("/") + path
