"""A person's own account."""

from allauth.account.views import PasswordResetView
from allauth.mfa.utils import is_mfa_enabled
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache

from assessments.accounts import tokens
from assessments.people import services as people
from assessments.people.forms import NameForm, TokenForm
from assessments.projects.access import Request, public, signed_in


@signed_in
def home(request: Request) -> HttpResponse:
    form = NameForm(request.POST if request.method == "POST" else None, initial={"name": request.user.name})
    if form.is_valid():
        people.rename(request.user, form.cleaned_data["name"])
        messages.success(request, "Your name was saved.")
        return redirect("account:home")
    return render(request, "assessments/people/home.html", {"form": form, "two_step": is_mfa_enabled(request.user)})


@signed_in
@never_cache
def token_list(request: Request) -> HttpResponse:
    form, secret = TokenForm(request.POST if request.method == "POST" else None), ""
    if form.is_valid():
        _, secret = tokens.make_token(request.user, form.cleaned_data["name"])
        form = TokenForm()
    context = {"form": form, "secret": secret, "tokens": request.user.tokens.all(), "site_url": settings.SITE_URL}
    return render(request, "assessments/people/tokens.html", context)


@signed_in
def revoke_token(request: Request, pk: int) -> HttpResponse:
    token = get_object_or_404(request.user.tokens, pk=pk)
    if request.method == "POST":
        tokens.revoke(token)
        messages.success(request, f"{token} was revoked.")
    return redirect("account:tokens")


@public
def forgotten_password(request: HttpRequest) -> HttpResponseBase:
    if not settings.EMAIL_ENABLED:
        return render(request, "assessments/people/no_mail.html")
    return PasswordResetView.as_view()(request)


@public
def password_saved(request: HttpRequest) -> HttpResponse:
    return redirect("account_login")
