"""Empties the outbox, one recipient at a time."""

import logging
import smtplib
import ssl
from datetime import timedelta

from django.core.mail import send_mail
from django.utils import timezone

from assessments.mail.models import Email, Status

logger = logging.getLogger(__name__)

RETRY_AFTER = [timedelta(seconds=seconds) for seconds in (10, 60, 300, 900, 3600, 4 * 3600, 8 * 3600, 12 * 3600)]
# If a server dies while sending, another takes the message after this. It may then arrive twice, but is not lost.
LEASE = timedelta(minutes=5)


def deliver_due() -> None:
    """Any number of servers may do this at once."""
    while email := Email.objects.filter(status=Status.WAITING, due_at__lte=timezone.now()).order_by("due_at").first():
        unclaimed = Email.objects.filter(pk=email.pk, status=Status.WAITING, attempts=email.attempts)
        email.attempts += 1
        if unclaimed.update(attempts=email.attempts, due_at=timezone.now() + LEASE):
            _deliver(email)


def _deliver(email: Email) -> None:
    row = Email.objects.filter(pk=email.pk)
    try:
        send_mail(email.subject, email.secret_body, None, [email.recipient])
    except (OSError, ValueError) as error:
        reason, is_final = _explain(error)
        logger.error("Email %s could not be sent: %s", email.pk, reason, extra={"error": type(error).__name__})
        if is_final or email.attempts > len(RETRY_AFTER):
            row.filter(status=Status.WAITING).update(error=reason, status=Status.FAILED)
        else:
            row.update(error=reason, due_at=timezone.now() + RETRY_AFTER[email.attempts - 1])
    else:
        row.update(status=Status.SENT, sent_at=timezone.now(), error="", secret_body="")


def _explain(error: OSError | ValueError) -> tuple[str, bool]:
    """What went wrong, and whether trying again is pointless."""
    match error:
        case smtplib.SMTPRecipientsRefused():
            code, words = next(iter(error.recipients.values()))
            return f"The mail server refused this address {_quoted(code, words)}.", code >= 500
        case smtplib.SMTPAuthenticationError():
            return f"The mail server refused Roadnoise's sign-in {_quoted(error.smtp_code, error.smtp_error)}.", False
        case smtplib.SMTPResponseException():
            is_final = isinstance(error, smtplib.SMTPDataError) and error.smtp_code >= 500
            return f"The mail server refused the message {_quoted(error.smtp_code, error.smtp_error)}.", is_final
        case ssl.SSLError() | smtplib.SMTPNotSupportedError():
            return "A secure connection to the mail server could not be made.", False
        case OSError():
            return "The mail server did not answer.", False
    return "Email cannot be sent to this address.", True


def _quoted(code: int, words: bytes | str) -> str:
    text = words.decode(errors="replace") if isinstance(words, bytes) else words
    return f"({code} {' '.join(text.replace(chr(0), '').split())[:200]})"
