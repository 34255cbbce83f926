"""Staff's list of the emails that did not get through."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from assessments.mail.models import Email
from assessments.people import emails
from assessments.projects.access import Request, staff_only
from assessments.records.paging import page_of


@staff_only
def unsent(request: Request) -> HttpResponse:
    return render(request, "assessments/people/unsent.html", {"page": page_of(Email.objects.in_trouble(), request)})


@staff_only
@require_POST
def retry(request: Request, pk: int) -> HttpResponse:
    emails.retry(email := get_object_or_404(Email, pk=pk))
    messages.success(request, f"Sending to {email.recipient} again. It will come back to this list if it fails.")
    return redirect("emails:unsent")


@staff_only
@require_POST
def dismiss(request: Request, pk: int) -> HttpResponse:
    emails.dismiss(email := get_object_or_404(Email, pk=pk))
    messages.success(request, f"The email to {email.recipient} will not be sent.")
    return redirect("emails:unsent")
