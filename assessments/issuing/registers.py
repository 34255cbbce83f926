"""The pages that every reviewed document has."""

from collections.abc import Sequence
from functools import partial

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern, URLResolver, path
from django.utils.safestring import mark_safe
from django.views.decorators.http import require_POST

from assessments.accounts.roles import EVERYONE, TEAM, Role
from assessments.documents.responses import download
from assessments.documents.screen import to_html
from assessments.issuing import services
from assessments.issuing.changes import changed_inputs, differences, resubmission
from assessments.issuing.composing import document_of, file_of
from assessments.issuing.forms import MoveForm
from assessments.issuing.models import Revision
from assessments.issuing.workflow import APPROVE, ISSUE, MOVES, RECALL, RETURN, Move, Status
from assessments.projects.access import Request, project_view
from assessments.records.columns import Column
from assessments.records.models import RecordQuerySet
from assessments.registers.filters import RecordFilter
from assessments.registers.register import Context, Register

REFERENCE = Column("Reference", lambda row: row.reference)
STATUS = Column("Status", lambda row: row.get_status_display(), tone=lambda row: row.tone)


def file_response(revision: Revision, extension: str) -> HttpResponse:
    name = f"{revision.reference} {revision.title}{'' if revision.is_frozen else ' (draft)'}"
    return download(file_of(revision, extension), f"{name}.{extension}")


class ReviewRegister(Register):
    search: Sequence[str] = ["title"]
    related: Sequence[str] = ["series", "issued_by", "drafted_by"]
    detail_template = "assessments/issuing/detail.html"
    form_template = "assessments/issuing/edit.html"

    def urls(self, *extra: URLPattern) -> URLResolver:
        reads, writes = project_view(EVERYONE), project_view(TEAM)
        return super().urls(
            *extra,
            path("<int:pk>/pdf/", reads(partial(self.file, extension="pdf")), name="pdf"),
            path("<int:pk>/docx/", reads(partial(self.file, extension="docx")), name="docx"),
            path("<int:pk>/refresh/", writes(require_POST(self.refresh)), name="refresh"),
            path("<int:pk>/revise/", writes(require_POST(self.revise)), name="revise"),
            *(
                path(f"<int:pk>/{step.name}/", project_view(step.roles)(partial(self.move, step=step)), name=step.name)
                for step in MOVES
            ),
        )

    def chosen_rows(self, request: Request) -> tuple[RecordQuerySet, RecordFilter | None]:
        """A superseded revision is reached from the one that replaced it, unless it is asked for."""
        rows, filters = super().chosen_rows(request)
        return (rows if request.GET.get("status") else rows.exclude(status=Status.SUPERSEDED)), filters

    def detail_context(self, request: Request, record: Revision) -> Context:
        stale = changed_inputs(record)
        revisions = list(record.siblings().visible_to(request.user))
        context: Context = {
            # Every piece of text in it has been escaped.
            "document": mark_safe(to_html(document_of(record))),
            "stale": stale,
            "differences": differences(record),
            "revisions": revisions,
            "newer": next((other for other in revisions if other.revision > record.revision), None),
            "links": {name: record.url_to(name) for name in ("pdf", "docx", "refresh", "revise")},
        }
        if request.role not in TEAM:
            return context
        steps = list(record.series.steps.select_related("by"))
        return context | {
            "steps": steps,
            "resubmission": resubmission(record),
            "rests_on": None if record.is_frozen else services.rests_on(record),
            "returned": record.status == Status.RETURNED and next(s for s in steps if s.action == RETURN.done),
            "checks": [] if record.is_frozen else services.checklist(record),
            "moves": [(step, record.url_to(step.name)) for step in _offered(record, request.role, bool(stale))],
        }

    def file(self, request: Request, pk: int, extension: str) -> HttpResponse:
        return file_response(get_object_or_404(self.rows(request), pk=pk), extension)

    def refresh(self, request: Request, pk: int) -> HttpResponse:
        record = services.refresh(get_object_or_404(self.rows(request), pk=pk), request.user)
        messages.success(request, "Updated from the project. Text that you edited was kept: check that it still fits.")
        return redirect(record)

    def revise(self, request: Request, pk: int) -> HttpResponse:
        draft = services.revise(get_object_or_404(self.rows(request), pk=pk), request.user)
        messages.success(request, f"This is revision {draft.revision}. Council sees it only once it is issued.")
        return redirect(draft)

    def move(self, request: Request, pk: int, step: Move) -> HttpResponse:
        record = get_object_or_404(self.rows(request), pk=pk)
        if request.method != "POST":
            services.check_move(record, step)
        form = MoveForm(request.POST if request.method == "POST" else None, revision=record, step=step)
        if moved := form.attempt(lambda: services.move(record, step, request.user, **form.cleaned_data)):
            messages.success(request, f"{step.done}: {moved}.")
            return redirect(moved)
        gaps = [check for check in services.checklist(record) if not check.done] if step.needs_current_inputs else []
        choices = services.rests_on(record) if step in (APPROVE, ISSUE) else None
        context = {"record": record, "step": step, "form": form, "checks": gaps}
        decisive = [choice for choice in choices or () if choice.changes_answer]
        return self.show(request, "assessments/issuing/move.html", rests_on=decisive, **context)


def _offered(record: Revision, role: Role, stale: bool) -> list[Move]:
    """The steps worth a button, the most likely first."""
    if record.archived_at:
        return []
    steps = [step for step in MOVES if record.status in step.starts and role in step.roles]
    if role == Role.STAFF:
        steps = [step for step in steps if step is not RECALL]
        steps.sort(key=lambda step: not (step is ISSUE and record.status == Status.DRAFT))
    return [step for step in steps if not (stale and step.needs_current_inputs)]
