from typing import Any

from allauth.account.utils import perform_login
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from assessments.accounts.models import User
from assessments.accounts.roles import STAFF
from assessments.project_setup import people
from assessments.project_setup.forms import InvitationForm, NewAccountForm
from assessments.projects.access import Request, find, project_view, public
from assessments.projects.models import Invitation, Membership


@project_view(STAFF)
@never_cache
def people_page(request: Request) -> HttpResponse:
    form = InvitationForm(request.POST if request.method == "POST" else None)
    context: dict[str, Any] = {"email_enabled": settings.EMAIL_ENABLED, "days": people.INVITATION_LIFE.days}
    path = form.attempt(lambda: people.invite(request.project, by=request.user, **form.cleaned_data))
    if form.is_valid():
        if path is None:
            messages.success(
                request, f"{form.cleaned_data['email']} already has an account, and is now in this project."
            )
            return redirect("projects:people", request.project.pk)
        context |= {"invited": form.cleaned_data["email"], "link": request.build_absolute_uri(path)}
        form = InvitationForm()
    context |= {
        "form": form,
        "members": Membership.objects.active().filter(project=request.project).select_related("user"),
        "invitations": Invitation.objects.active().filter(project=request.project),
    }
    return render(request, "assessments/project_setup/people.html", context)


@project_view(STAFF)
@require_POST
def remove_member(request: Request, pk: int) -> HttpResponse:
    membership = find(request, Membership, pk)
    membership.archive()
    messages.success(request, f"{membership.user} can no longer reach this project.")
    return redirect("projects:people", request.project.pk)


@project_view(STAFF)
@require_POST
def cancel_invitation(request: Request, pk: int) -> HttpResponse:
    invitation = find(request, Invitation, pk)
    invitation.archive()
    messages.success(request, f"The link sent to {invitation} no longer works.")
    return redirect("projects:people", request.project.pk)


@public
@never_cache
def accept_invitation(request: Request, secret: str) -> HttpResponse:
    invitation = people.open_invitation(secret)
    if invitation is None:
        return render(request, "assessments/project_setup/invitation_closed.html", status=404)
    if existing := User.objects.filter(email=invitation.email).first():
        return _accept_with_account(request, invitation, existing)
    form = NewAccountForm(request.POST if request.method == "POST" else None)

    def join() -> User:
        user = User.objects.create_user(invitation.email, **form.cleaned_data)
        people.accept(invitation, user)
        return user

    if user := form.attempt(join):
        return perform_login(request, user, redirect_url=invitation.project.get_absolute_url())
    return render(request, "assessments/project_setup/invitation.html", {"invitation": invitation, "form": form})


def _accept_with_account(request: Request, invitation: Invitation, invited: User) -> HttpResponse:
    """An account was made after the link was. The link must never become a way to set its password."""
    if not request.user.is_authenticated:
        return redirect_to_login(request.path)
    if request.user != invited:
        return render(request, "assessments/project_setup/invitation_closed.html", {"other_account": True}, status=403)
    if request.method == "POST":
        people.accept(invitation, invited)
        return redirect(invitation.project)
    return render(request, "assessments/project_setup/invitation.html", {"invitation": invitation})
