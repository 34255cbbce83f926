from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from assessments.accounts.roles import TEAM
from assessments.projects.access import Request, project_view
from assessments.runs import services
from assessments.runs.models import Run


@project_view(TEAM)
def progress(request: Request, pk: int) -> HttpResponse:
    """What the progress bar polls."""
    run = _find(request, pk)
    if not run.is_active:
        return HttpResponseClientRefresh()
    return render(request, "assessments/runs/state.html", {"run": run})


@project_view(TEAM)
@require_POST
def cancel(request: Request, pk: int) -> HttpResponse:
    services.cancel(_find(request, pk))
    return _back(request)


@project_view(TEAM)
@require_POST
def retry(request: Request, pk: int) -> HttpResponse:
    services.retry(_find(request, pk), user=request.user)
    return _back(request)


def _find(request: Request, pk: int) -> Run:
    return get_object_or_404(Run, project=request.project, pk=pk)


def _back(request: Request) -> HttpResponse:
    page = request.POST.get("next", "")
    is_ours = page.startswith("/") and url_has_allowed_host_and_scheme(page, allowed_hosts=None)
    return redirect(page if is_ours else request.project)
