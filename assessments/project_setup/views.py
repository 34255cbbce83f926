from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from assessments.accounts.roles import EVERYONE, STAFF, TEAM
from assessments.pages.hooks import DOORS, Door, Task, gathered
from assessments.project_setup.forms import NewProjectForm, ProjectForm
from assessments.projects.access import Request, project_view, projects_for, require, signed_in, staff_only
from assessments.projects.models import Project
from assessments.records import history
from assessments.records.ordering import alphabetical
from assessments.records.paging import page_of
from assessments.records.search import matching_words, words_asked


@signed_in
def project_list(request: Request) -> HttpResponse:
    projects = projects_for(request.user).filter(archived_at__isnull="archived" not in request.GET)
    projects = matching_words(projects, ("name", "region", "route_position"), words_asked(request))
    page = page_of(alphabetical(projects), request)
    return render(request, "assessments/project_setup/list.html", {"page": page})


@staff_only
def add(request: Request) -> HttpResponse:
    form = NewProjectForm(request.POST if request.method == "POST" else None)
    if project := form.attempt(form.save):
        messages.success(request, f"Created {project}.")
        return redirect("screening:start", project.pk) if "screen" in request.POST else redirect(project)
    return render(request, "assessments/project_setup/add.html", {"form": form})


@project_view(EVERYONE)
def detail(request: Request) -> HttpResponse:
    tasks = gathered("tasks", request.project, request.role) if request.role in TEAM else []
    excused = {door for task in tasks for door in task.excuses}
    tasks = sorted((task for task in tasks if _is_called_for(task, excused)), key=_urgency)
    next_task = next((task for task in tasks if task.status != "done"), None)
    return render(request, "assessments/project_setup/detail.html", {"tasks": tasks, "next_task": next_task})


def _is_called_for(task: Task, excused: set[Door]) -> bool:
    is_unstarted = task.status == "to do" and not task.detail
    return task.status != "optional" and not (is_unstarted and task.door in excused)


def _urgency(task: Task) -> tuple[int, ...]:
    """Contacts and people are paperwork, which comes after the answer."""
    step = list(DOORS).index("paperwork" if task.door == "project" else task.door)
    return ("needs attention", "to do", "done").index(task.status), step, task.order


@project_view(STAFF)
def edit(request: Request) -> HttpResponse:
    project = Project.objects.get(pk=request.project.pk)
    form = ProjectForm(request.POST if request.method == "POST" else None, instance=project)
    if form.attempt(form.save):
        messages.success(request, "Saved the project's details.")
        return redirect(project)
    return render(request, "assessments/project_setup/edit.html", {"form": form})


@project_view(TEAM)
def project_history(request: Request) -> HttpResponse:
    context = {"record": request.project, "revisions": history.revisions(request.project)}
    return render(request, "assessments/registers/history.html", context)


@project_view(STAFF)
@require_POST
def archive(request: Request) -> HttpResponse:
    request.project.archive()
    messages.success(request, "Archived the project. Everything in it can still be read.")
    return redirect(request.project)


@signed_in
def restore(request: Request, project_id: int) -> HttpResponse:
    # Not a `project_view`, which refuses every change to an archived project.
    project = get_object_or_404(Project, pk=project_id)
    require(request.user, project, STAFF)
    if request.method == "POST":
        project.restore()
        messages.success(request, "Restored the project.")
    return redirect(project)
