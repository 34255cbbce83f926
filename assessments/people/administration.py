"""The administrators' pages."""

from django.conf import settings
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from assessments.accounts.models import User
from assessments.accounts.policy import must_use_microsoft
from assessments.people import services as people
from assessments.people.forms import AccessForm, StaffForm
from assessments.projects.access import Request, administrators_only
from assessments.records.paging import page_of
from assessments.records.search import words_asked
from assessments.storage import faults


@administrators_only
def home(request: Request) -> HttpResponse:
    context = {
        "people_count": User.objects.filter(is_active=True).count(),
        "mail_is_on": settings.EMAIL_ENABLED,
        "entra_is_on": bool(settings.SOCIALACCOUNT_PROVIDERS["microsoft"]["APPS"]),
        "storage_fault": faults.probe(),
    }
    return render(request, "assessments/people/administration.html", context)


@administrators_only
def person_list(request: Request) -> HttpResponse:
    page = page_of(people.everyone(words_asked(request)), request)
    return render(request, "assessments/people/people.html", {"page": page})


@administrators_only
@never_cache
def add_staff(request: Request) -> HttpResponse:
    form = StaffForm(request.POST if request.method == "POST" else None)
    if added := form.attempt(lambda: people.add_staff(**form.cleaned_data)):
        if must_use_microsoft(added):
            messages.success(request, f"{added} can now sign in with Microsoft.")
            return redirect("administration:people")
        return _show_link(request, added, emailed=settings.EMAIL_ENABLED)
    return render(request, "assessments/people/add_staff.html", {"form": form})


@administrators_only
def person(request: Request, pk: int) -> HttpResponse:
    found = get_object_or_404(people.everyone(), pk=pk)
    form = AccessForm(request.POST if request.method == "POST" else None, instance=found)
    if form.attempt(lambda: people.save_access(form.instance, request.user)):
        messages.success(request, f"{found} was saved.")
        return redirect("administration:people")
    memberships = found.memberships.active().select_related("project")
    return render(request, "assessments/people/person.html", {"person": found, "form": form, "roles": memberships})


@administrators_only
@require_POST
@never_cache
def password_link(request: Request, pk: int) -> HttpResponse:
    return _show_link(request, get_object_or_404(User, pk=pk), emailed=False)


@administrators_only
@require_POST
def reset_two_step(request: Request, pk: int) -> HttpResponse:
    found = get_object_or_404(User, pk=pk)
    people.reset_two_step(found)
    messages.success(request, f"{found} can now sign in without a code.")
    return redirect("administration:person", pk)


def _show_link(request: Request, user: User, *, emailed: bool) -> HttpResponse:
    context = {"person": user, "link": people.password_link(user), "emailed": emailed}
    return render(request, "assessments/people/password_link.html", context)
