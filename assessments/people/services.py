"""What administrators do to accounts."""

import logging

from allauth.account.forms import default_token_generator
from allauth.account.utils import user_pk_to_url_str
from allauth.mfa.models import Authenticator
from allauth.socialaccount.models import SocialAccount
from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet
from django.urls import reverse

from assessments import mail
from assessments.accounts.models import User
from assessments.accounts.policy import USE_MICROSOFT, must_use_microsoft
from assessments.errors import InputError
from assessments.records.search import matching_words

logger = logging.getLogger(__name__)


def everyone(search: str = "") -> QuerySet[User]:
    two_step = Authenticator.objects.filter(user=OuterRef("pk"), type=Authenticator.Type.TOTP)
    found = matching_words(User.objects.all(), ("name", "email"), search)
    return found.annotate(two_step=Exists(two_step)).order_by("-is_active", "email")


@transaction.atomic
def add_staff(email: str, name: str, *, is_administrator: bool = False) -> User:
    """Contractors and council officers are invited from a project instead."""
    email = _clean_email(email)
    if User.objects.filter(email=email).exists():
        raise InputError({"email": "That person already has an account. Find them in the list to change their access."})
    user = User.objects.create_user(email, name=name, is_agency=True, is_administrator=is_administrator)
    logger.info("Staff added", extra={"user": user.pk})
    if must_use_microsoft(user):
        how = f"Sign in with Microsoft:\n{mail.full_url(reverse('account_login'))}"
    else:
        how = f"Choose a password within three days:\n{password_link(user)}"
    mail.send([email], "Your Roadnoise account", f"You now have a Roadnoise account. {how}")
    return user


def add_first_administrator(email: str, name: str, password: str) -> User:
    if User.objects.exists():
        raise InputError({"": "Someone has already set this site up. Ask them for an account."})
    return User.objects.create_superuser(_clean_email(email), password, name=name)


def make_administrator(email: str, name: str = "") -> User:
    email = _clean_email(email)
    user = User.objects.filter(email=email).first() or User.objects.create_user(email)
    user.name = name[:150] or user.name
    user.is_agency = user.is_administrator = user.is_active = True
    user.save()
    return user


@transaction.atomic
def save_access(user: User, by: User) -> User:
    """Save a change of name or access. Switching an account off also ends its tokens and Microsoft link for good."""
    if user.is_administrator and not user.is_agency:
        raise InputError({"is_agency": "An administrator must be agency staff."})
    if user.pk == by.pk and not (user.is_administrator and user.is_active):
        raise InputError({"": "You cannot take away your own access. Ask another administrator."})
    user.save(update_fields=["name", "is_agency", "is_administrator", "is_active"])
    if not user.is_active:
        user.tokens.all().delete()
        SocialAccount.objects.filter(user=user).delete()
    logger.info("Access changed", extra={"user": user.pk})
    return user


def rename(user: User, name: str) -> None:
    user.name = name
    user.save(update_fields=["name"])


def password_link(user: User) -> str:
    """Works once, for three days, and stops working if they sign in first."""
    if must_use_microsoft(user):
        raise InputError({"": USE_MICROSOFT})
    key = {"uidb36": user_pk_to_url_str(user), "key": default_token_generator.make_token(user)}
    logger.info("Password link made", extra={"user": user.pk})
    return mail.full_url(reverse("account_reset_password_from_key", kwargs=key))


def reset_two_step(user: User) -> None:
    Authenticator.objects.filter(user=user).delete()
    logger.info("Two-step sign-in reset", extra={"user": user.pk})


def _clean_email(email: str) -> str:
    email = email.strip().lower()
    try:
        validate_email(email)
        User._meta.get_field("email").run_validators(email)
    except ValidationError:
        raise InputError({"email": "Enter an email address, such as name@agency.govt.nz."}) from None
    return email
