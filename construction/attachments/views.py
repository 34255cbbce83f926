from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render

from assessments.accounts.roles import TEAM
from assessments.methods.counting import counted
from assessments.projects.access import Request, find, project_view
from construction.attachments import services
from construction.attachments.forms import AttachForm
from construction.attachments.models import Attachment, holder_models


@project_view(TEAM)
def attach(request: Request, kind: str, pk: int) -> HttpResponse:
    if kind not in holder_models():
        raise Http404
    holder = find(request, holder_models()[kind], pk)
    form = AttachForm(*((request.POST, request.FILES) if request.method == "POST" else ()))
    if added := form.attempt(lambda: services.attach(holder, **form.cleaned_data)):
        messages.success(request, f"Attached {counted(len(added), 'file')}.")
        return redirect(holder)
    return render(request, "construction/attachments/attach.html", {"form": form, "record": holder})


@project_view(TEAM)
def original(request: Request, pk: int) -> HttpResponse:
    return services.original(find(request, Attachment, pk))


@project_view(TEAM)
def preview(request: Request, pk: int) -> HttpResponse:
    return services.preview(find(request, Attachment, pk))
