"""How django-allauth behaves here: nobody signs themselves up, by password or through Microsoft."""

import logging
from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.core.exceptions import ImmediateHttpResponse
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from allauth.socialaccount.models import SocialAccount, SocialLogin
from django.http import HttpRequest
from django.shortcuts import render
from django.urls import reverse

from assessments import mail
from assessments.accounts.models import User

logger = logging.getLogger(__name__)


class AccountAdapter(DefaultAccountAdapter):
    error_messages = DefaultAccountAdapter.error_messages | {
        "email_password_mismatch": "The email address or password is wrong.",
        "too_many_login_attempts": "There have been too many wrong passwords. Try again in five minutes.",
    }

    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def add_message(self, request: HttpRequest, level: int, message_template: str = "", *args: Any, **kw: Any) -> None:
        # The header already shows who is signed in.
        if message_template != "account/messages/logged_in.txt":
            super().add_message(request, level, message_template, *args, **kw)

    def authentication_failed(self, request: HttpRequest, **credentials: Any) -> None:
        logger.info("Sign-in failed")

    def get_password_change_redirect_url(self, request: HttpRequest) -> str:
        return reverse("account:home")

    def get_reset_password_from_key_url(self, key: str) -> str:
        # From the configured address, never from the request's Host header.
        uid, _, secret = key.partition("-")
        return mail.full_url(reverse("account_reset_password_from_key", kwargs={"uidb36": uid, "key": secret}))

    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        message = self.render_mail(template_prefix, email, context)
        mail.send([email], message.subject, message.body)

    def format_email_subject(self, subject: str) -> str:
        return f"Roadnoise: {subject}"


class EntraAdapter(DefaultSocialAccountAdapter):
    def is_open_for_signup(self, request: HttpRequest, sociallogin: SocialLogin) -> bool:
        return False

    def pre_social_login(self, request: HttpRequest, sociallogin: SocialLogin) -> None:
        """The first sign-in finds an account by address. From then on only that Microsoft identity opens it."""
        if sociallogin.is_existing:
            return
        user = _account_for(sociallogin.account.extra_data)
        if user is None or SocialAccount.objects.filter(user=user).exists():
            raise ImmediateHttpResponse(render(request, "assessments/people/no_account.html", status=403))
        sociallogin.connect(request, user)

    def get_connect_redirect_url(self, request: HttpRequest, socialaccount: SocialAccount) -> str:
        return reverse("account:home")


def _account_for(profile: dict[str, Any]) -> User | None:
    principal = (profile.get("userPrincipalName") or "").lower()
    # A guest's address comes from another organisation, so the tenant does not vouch for it.
    if not principal or "#ext#" in principal:
        return None
    active = User.objects.filter(is_active=True)
    return active.filter(email=principal).first() or active.filter(email=(profile.get("mail") or "").lower()).first()
