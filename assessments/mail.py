"""Plain-text email, sent after the transaction commits and only when a mail server is set up."""

import logging
from collections.abc import Iterable

from django.conf import settings
from django.core.mail import send_mass_mail
from django.db import transaction

logger = logging.getLogger(__name__)


def send(recipients: Iterable[str], subject: str, body: str) -> None:
    """One message for each recipient. A mail fault is logged, and never undoes the action that it reports."""
    if not settings.EMAIL_ENABLED:
        return
    one_line_subject = " ".join(subject.split())
    messages = [(one_line_subject, body, None, [address]) for address in sorted(set(recipients))]

    def deliver() -> None:
        try:
            send_mass_mail(messages)
        except OSError as error:
            logger.error("Email could not be sent: %s", type(error).__name__)

    transaction.on_commit(deliver)


def full_url(path: str) -> str:
    return settings.SITE_URL.rstrip("/") + path
