"""Upload pages. Each is reached inside a project, or without one for administrators' reference data."""

from collections.abc import Mapping

from django.contrib import messages
from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from assessments.errors import InputError
from assessments.imports import presenting, services
from assessments.imports.blank import blank_template, template_columns
from assessments.imports.forms import UploadForm, answers_in
from assessments.imports.models import Upload
from assessments.imports.originals import original_file
from assessments.imports.spec import Importer, Who, importers
from assessments.parsing.result import Problem
from assessments.projects.access import Request
from assessments.projects.models import Project
from assessments.records.paging import page_of


def _project(request: Request) -> Project | None:
    return getattr(request, "project", None)


def _importer(kind: str) -> Importer:
    if kind not in importers():
        raise Http404
    return importers()[kind]


def _upload(request: Request, pk: int) -> Upload:
    return get_object_or_404(Upload.objects.visible_to(request.user), project=_project(request), pk=pk)


def _render(request: Request, page: str, context: Mapping[str, object], status: int = 200) -> HttpResponse:
    base = "project_base.html" if _project(request) else "base.html"
    return render(request, f"assessments/imports/{page}.html", {"base": base, **context}, status=status)


@require_safe
def upload_list(request: Request) -> HttpResponse:
    uploads = Upload.objects.visible_to(request.user).filter(project=request.project).select_related("uploaded_by")
    offered = [importer for importer in importers().values() if request.role in importer.who.roles]
    return _render(request, "list", {"page": page_of(uploads, request), "offered": offered})


@require_safe
def template(request: Request, kind: str) -> HttpResponse:
    if not template_columns(importer := _importer(kind)):
        raise Http404
    return blank_template(importer)


@require_http_methods(["GET", "HEAD", "POST"])
def new(request: Request, kind: str) -> HttpResponse:
    importer, project = _importer(kind), _project(request)
    if (project is None) != (importer.who is Who.ADMINISTRATORS):
        raise Http404
    services.check_allowed(request.user, project, importer, writing=False)
    sent = (request.POST, request.FILES) if request.method == "POST" else ()
    form = UploadForm(importer, *sent, project=project, initial={"target": request.GET.get("target")})

    def start() -> Upload:
        target = form.cleaned_data.get("target")
        return services.start(request.user, project, importer, form.content(), target and target.pk)

    # Outside a transaction, so that nobody else waits while a large file is stored.
    if sent and (upload := form.attempt(start, atomic=False)):
        return redirect(upload)
    context = {"form": form, "importer": importer, "columns": template_columns(importer)}
    return _render(request, "new", context | {"add_target_url": _add_target_url(importer, project)})


def _add_target_url(importer: Importer, project: Project | None) -> str:
    """Where to add the record that a file goes into, if the project has none."""
    route = getattr(importer.target, "route", "")
    if not route or not project or services.targets(importer, project).exists():
        return ""
    return reverse(f"{route}:add", args=[project.pk])


@require_http_methods(["GET", "HEAD", "POST"])
def detail(request: Request, pk: int) -> HttpResponse:
    upload = _upload(request, pk)
    if request.method == "POST":
        if "start-again" in request.POST:
            services.forget_answers(upload)
        else:
            services.answer(upload, **answers_in(request.POST))
        return redirect(upload)
    if not upload.confirmed_at:
        return _preview(request, upload, {}, {})
    notes = presenting.grouped_notes([Problem(**{**note, "column": note["column"] or ""}) for note in upload.notes])
    return _render(request, "saved", {"upload": upload, "notes": notes, "original_url": upload.url("original")})


def _preview(
    request: Request, upload: Upload, answers: dict[str, object], errors: dict[str, list[str]]
) -> HttpResponse:
    batch, review = services.preview(upload, request.user, answers), upload.importer.review
    context = presenting.preview_context(batch) | {
        "upload": upload,
        "importer": upload.importer,
        "urls": {page: upload.url(page) for page in ("confirm", "cancel", "original")},
        "review": review.describe(batch) if review and batch.rows else None,
        "answers": answers,
        "errors": [(review and review.anchor(key), said) for key, said in errors.items() if batch.reading.ok],
    }
    return _render(request, "preview", context)


@require_POST
def confirm(request: Request, pk: int) -> HttpResponse:
    upload = _upload(request, pk)
    if upload.confirmed_at:
        return redirect(upload)
    answers = review.answers(request.POST) if (review := upload.importer.review) else {}
    if "archive_missing" in request.POST:
        answers["archive_missing"] = True
    try:
        batch = services.confirm(upload, request.user, answers)
    except InputError as error:
        return _preview(request, upload, answers, error.errors)
    messages.success(request, upload.outcome)
    return redirect(batch.next_url)


@require_POST
def cancel(request: Request, pk: int) -> HttpResponse:
    upload = _upload(request, pk)
    services.cancel(upload)
    if upload.project_id is None:
        return redirect("imports:new-shared", upload.kind)
    again = redirect("imports:new", upload.project_id, upload.kind)
    return redirect(f"{again.url}?target={upload.target_id}") if upload.target_id else again


@require_safe
def original(request: Request, pk: int) -> HttpResponseBase:
    return original_file(_upload(request, pk))
