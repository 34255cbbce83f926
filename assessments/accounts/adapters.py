"""How django-allauth behaves here: nobody signs themselves up, by password or through Microsoft."""

import logging
import re
import time

from allauth.account.adapter import DefaultAccountAdapter
from allauth.core.exceptions import ImmediateHttpResponse
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from allauth.socialaccount.models import SocialAccount, SocialLogin
from allauth.socialaccount.providers.base import AuthError
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from requests import RequestException

from assessments import mail
from assessments.accounts import policy
from assessments.accounts.models import User
from assessments.accounts.policy import USE_MICROSOFT, VOUCHED_FOR, must_use_microsoft

logger = logging.getLogger(__name__)

_ERROR_CODE = re.compile(r"AADSTS\d{1,9}|\b(?:invalid|unauthorized|unsupported|access|consent|server)_[a-z_]{1,24}\b")
_MEANINGS = {"AADSTS7000222": "ENTRA_CLIENT_SECRET has expired", "AADSTS7000215": "ENTRA_CLIENT_SECRET is wrong"}


class AccountAdapter(DefaultAccountAdapter):
    error_messages = DefaultAccountAdapter.error_messages | {
        "email_password_mismatch": "The email address or password is wrong.",
        "too_many_login_attempts": "There have been too many wrong passwords. Try again in five minutes.",
    }

    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def add_message(
        self, request: HttpRequest, level: int, message_template: str = "", *args: object, **kwargs: object
    ) -> None:
        # The header already shows who is signed in.
        if message_template != "account/messages/logged_in.txt":
            super().add_message(request, level, message_template, *args, **kwargs)

    def authentication_failed(self, request: HttpRequest, **credentials: str) -> None:
        logger.info("Sign-in failed")

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: str) -> str:
        # allauth's own key includes the Host header, so each spelling of it would get five more tries.
        return credentials.get("email", "").lower()

    def pre_login(self, request: HttpRequest, user: User, **login: object) -> HttpResponse | None:
        if user.is_active and must_use_microsoft(user) and not _is_vouched_for(login):
            logger.info("Password sign-in refused", extra={"user": user.pk})
            messages.error(request, USE_MICROSOFT)
            return redirect("account_login")
        return super().pre_login(request, user, **login)

    def post_login(self, request: HttpRequest, user: User, **login: object) -> HttpResponse:
        request.session.update({VOUCHED_FOR: _is_vouched_for(login), policy.SIGNED_IN_AT: time.time()})
        return super().post_login(request, user, **login)

    def is_reauthentication_required(self, **about: str) -> bool:
        # Someone who signs in with Microsoft has no password to give again, and could not set up what is required.
        if policy.must_use_two_step(self.request.user) and policy.has_just_signed_in(self.request):
            return False
        return super().is_reauthentication_required(**about)

    def get_password_change_redirect_url(self, request: HttpRequest) -> str:
        return reverse("account:home")

    def get_reset_password_from_key_url(self, key: str) -> str:
        # From the configured address, never from the request's Host header.
        uid, _, secret = key.partition("-")
        return mail.full_url(reverse("account_reset_password_from_key", kwargs={"uidb36": uid, "key": secret}))

    def send_mail(self, template_prefix: str, email: str, context: dict[str, object]) -> None:
        message = self.render_mail(template_prefix, email, context)
        user = context.get("user")
        if "password_reset_url" in context and isinstance(user, User) and must_use_microsoft(user):
            message.body = f"{USE_MICROSOFT}\n{mail.full_url(reverse('account_login'))}"
        mail.send([email], message.subject, message.body)

    def format_email_subject(self, subject: str) -> str:
        return f"Roadnoise: {subject}"


def _is_vouched_for(login: dict[str, object]) -> bool:
    details = login.get("signal_kwargs")
    return isinstance(details, dict) and bool(details.get("sociallogin") or details.get(VOUCHED_FOR))


class EntraAdapter(DefaultSocialAccountAdapter):
    def is_open_for_signup(self, request: HttpRequest, sociallogin: SocialLogin) -> bool:
        return False

    def pre_social_login(self, request: HttpRequest, sociallogin: SocialLogin) -> None:
        """The first sign-in finds an account by address. From then on only that Microsoft identity opens it."""
        if sociallogin.is_existing:
            return
        user = _account_for(sociallogin.account.extra_data)
        if user is None or SocialAccount.objects.filter(user=user).exists():
            cause = "the account belongs to another Microsoft identity" if user else "no account has that address"
            logger.warning("Microsoft sign-in failed: %s", cause)
            raise ImmediateHttpResponse(render(request, "assessments/people/no_account.html", status=403))
        sociallogin.connect(request, user)

    def on_authentication_error(
        self, request: HttpRequest, provider: object, error: str = "", exception: Exception | None = None, **_: object
    ) -> None:
        if error != AuthError.CANCELLED:
            logger.error("Microsoft sign-in failed: %s", _cause(request, exception))

    def get_connect_redirect_url(self, request: HttpRequest, socialaccount: SocialAccount) -> str:
        return reverse("account:home")


def _cause(request: HttpRequest, exception: Exception | None) -> str:
    """Microsoft's codes without its descriptions, which can name people."""
    if isinstance(exception, RequestException):
        return f"Microsoft could not be reached ({type(exception).__name__})"
    said = f"{exception or ''} {request.GET.get('error', '')} {request.GET.get('error_description', '')}"
    codes = dict.fromkeys(_ERROR_CODE.findall(said))
    named = [f"{code} ({_MEANINGS[code]})" if code in _MEANINGS else code for code in codes]
    if exception and "profile" in said:
        named.append("the person's profile could not be read: check the User.Read permission")
    return ", ".join(named[:4]) or (
        type(exception).__name__ if exception else "the answer matches no sign-in begun here"
    )


def _account_for(profile: dict[str, str | None]) -> User | None:
    principal = (profile.get("userPrincipalName") or "").lower()
    # A guest's address comes from another organisation, so the tenant does not vouch for it.
    if not principal or "#ext#" in principal:
        return None
    active = User.objects.filter(is_active=True)
    return active.filter(email=principal).first() or active.filter(email=(profile.get("mail") or "").lower()).first()
