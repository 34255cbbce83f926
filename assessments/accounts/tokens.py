"""API tokens."""

import hashlib
import logging
import secrets
from datetime import timedelta

from django.utils import timezone

from assessments.accounts.models import Token, User

logger = logging.getLogger(__name__)

# Recording every use would turn each read into a write.
LAST_USED_PRECISION = timedelta(minutes=10)


def make_token(user: User, name: str) -> tuple[Token, str]:
    """The token and its secret, which cannot be had again."""
    secret = secrets.token_hex(32)
    token = Token.objects.create(user=user, name=name[:100], secret_hash=_hash(secret))
    logger.info("Token made", extra={"user": user.pk})
    return token, secret


def revoke(token: Token) -> None:
    token.delete()
    logger.info("Token revoked", extra={"user": token.user_id})


def use_token(secret: str) -> Token | None:
    token = Token.objects.select_related("user").filter(secret_hash=_hash(secret), user__is_active=True).first()
    now = timezone.now()
    if token and (token.last_used_at is None or now - token.last_used_at > LAST_USED_PRECISION):
        Token.objects.filter(pk=token.pk).update(last_used_at=now)
    return token


def _hash(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()
