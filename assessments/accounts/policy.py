"""The two settings that narrow how people sign in: Microsoft only for staff, and two-step."""

import time

from allauth.mfa.utils import is_mfa_enabled
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import logout
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.utils.deprecation import MiddlewareMixin

from assessments.accounts.models import User

VOUCHED_FOR = "vouched_for"
"""Marks a sign-in, and then its session, that came through Microsoft or by a link from the command line."""
SIGNED_IN_AT = "signed_in_at"
SETTING_UP_SECONDS = 15 * 60
USE_MICROSOFT = "Agency staff sign in with Microsoft here, not with a password."
SET_UP_TWO_STEP = "This site needs you to set up two-step sign-in before you go on."
_BEFORE_TWO_STEP = {"mfa_activate_totp", "account_logout", "healthz", "readyz"}


def must_use_microsoft(user: User) -> bool:
    return user.is_agency and settings.STAFF_SIGN_IN == "microsoft"


def must_use_two_step(user: User) -> bool:
    return settings.TWO_STEP in ("everyone", "staff" if user.is_agency else "non-staff")


def has_just_signed_in(request: HttpRequest) -> bool:
    return time.time() - request.session.get(SIGNED_IN_AT, 0) < SETTING_UP_SECONDS


class SignInPolicyMiddleware(MiddlewareMixin):
    """Looks at every request, so that a change of setting or of role reaches those who are already signed in."""

    def process_view(self, request: HttpRequest, *_: object) -> HttpResponse | None:
        if (settings.STAFF_SIGN_IN, settings.TWO_STEP) == ("any", "optional") or not isinstance(request.user, User):
            return None
        user, route = request.user, request.resolver_match.view_name if request.resolver_match else ""
        lacks_two_step = must_use_two_step(user) and not is_mfa_enabled(user)
        # Whoever finds an old session open must not be able to add their own phone to the account.
        is_too_old = lacks_two_step and not has_just_signed_in(request)
        if is_too_old or (must_use_microsoft(user) and not request.session.get(VOUCHED_FOR)):
            logout(request)
        elif lacks_two_step and route.startswith("api:"):
            return JsonResponse({"detail": SET_UP_TWO_STEP}, status=403)
        elif lacks_two_step and route not in _BEFORE_TWO_STEP:
            messages.info(request, SET_UP_TWO_STEP)
            return redirect("mfa_activate_totp")
        return None
