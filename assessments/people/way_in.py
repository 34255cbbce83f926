"""Links that only the server's command line gives: to make the first administrator, and to let one back in."""

import logging
from datetime import timedelta

from allauth.account.utils import perform_login
from django.core import signing
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.cache import never_cache

from assessments import mail
from assessments.accounts.models import User
from assessments.accounts.policy import VOUCHED_FOR
from assessments.people import services as people
from assessments.people.forms import FirstAdministratorForm
from assessments.projects.access import public

logger = logging.getLogger(__name__)

FIRST_LINK_LIFE = timedelta(days=3)
SIGN_IN_LINK_LIFE = timedelta(minutes=15)


def first_administrator_link() -> str:
    """Works until anyone has an account."""
    return mail.full_url(reverse("account:first", args=[signing.dumps([], salt="first administrator")]))


def sign_in_link(user: User) -> str:
    """Works once, since signing in changes what it says."""
    logger.warning("Sign-in link made", extra={"user": user.pk})
    key = signing.dumps([user.pk, str(user.last_login)], salt="sign-in link")
    return mail.full_url(reverse("account:enter", args=[key]))


@public
@never_cache
def first_administrator(request: HttpRequest, key: str) -> HttpResponse:
    if _read(key, "first administrator", FIRST_LINK_LIFE) is None or User.objects.exists():
        return render(request, "assessments/people/way_in.html", {"closed": True})
    form = FirstAdministratorForm(request.POST if request.method == "POST" else None)
    if user := form.attempt(lambda: people.add_first_administrator(**form.cleaned_data)):
        return perform_login(request, user, signal_kwargs={VOUCHED_FOR: True})
    return render(request, "assessments/people/way_in.html", {"form": form})


@public
@never_cache
def enter(request: HttpRequest, key: str) -> HttpResponse:
    pk, last_login = _read(key, "sign-in link", SIGN_IN_LINK_LIFE) or (0, "")
    user = User.objects.filter(pk=pk, is_active=True, is_administrator=True).first()
    if user is None or str(user.last_login) != last_login:
        return render(request, "assessments/people/way_in.html", {"closed": True})
    if request.method == "POST":
        return perform_login(request, user, signal_kwargs={VOUCHED_FOR: True})
    return render(request, "assessments/people/way_in.html", {"person": user})


def _read(key: str, salt: str, life: timedelta) -> list[int | str] | None:
    try:
        return signing.loads(key, salt=salt, max_age=life)
    except signing.BadSignature:
        return None
