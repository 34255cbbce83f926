"""The standard pages of a project's register: list, add, read, edit, history, archive and export."""

from collections.abc import Sequence
from functools import partial
from typing import Any, Generic

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import URLPattern, URLResolver, include, path
from django.utils.text import capfirst
from django.views.decorators.http import require_POST
from typing_extensions import TypeVar

from assessments.accounts.roles import TEAM
from assessments.documents.responses import download
from assessments.documents.spreadsheets import workbook
from assessments.projects.access import Request, project_view
from assessments.records import history
from assessments.records.columns import Column, cells, columns_of, sheet
from assessments.records.models import ProjectRecord, RecordQuerySet
from assessments.records.ordering import alphabetical
from assessments.records.paging import page_of
from assessments.records.search import matching_words, words_asked
from assessments.registers.filters import RecordFilter
from assessments.registers.forms import RecordForm

Kept = TypeVar("Kept", bound=ProjectRecord, default=Any)
Context = dict[str, object]
"""What a template is given."""

_ROUTE_NAMES = ("list", "add", "export", "detail", "edit", "history", "archive", "restore", "pdf")


class Register(Generic[Kept]):
    """Subclass `Register[Model]` with the model, a form and columns, and override only what differs."""

    model: type[Kept]
    form: type[RecordForm]
    columns: Sequence[Column[Kept] | str]
    """Shown in the list. The first links to the record."""
    detail_columns: Sequence[Column[Kept] | str] = ()
    """Shown on the record's page and exported. The default is the form's fields."""
    intro = ""
    empty = ""
    search: Sequence[str] = ()
    filters: type[RecordFilter] | None = None
    related: Sequence[str] = ()
    without: Sequence[str] = ()
    """Names of standard routes to leave out, such as "edit" for records that never change."""
    list_template = "assessments/registers/list.html"
    detail_template = "assessments/registers/detail.html"
    form_template = "assessments/registers/form.html"

    def urls(self, *extra: URLPattern) -> URLResolver:
        """Routes under `projects/ID/<route>/`. An `extra` route replaces the standard one of the same name."""
        reads, writes = project_view(self.model.readers), project_view(self.model.writers)
        standard = [
            path("", reads(self.list_page), name="list"),
            path("new/", writes(self.add_page), name="add"),
            path("export/", reads(self.export), name="export"),
            path("<int:pk>/", reads(self.detail_page), name="detail"),
            path("<int:pk>/edit/", writes(self.edit_page), name="edit"),
            # History holds drafts, so council never sees it.
            path("<int:pk>/history/", project_view(self.model.readers & TEAM)(self.history_page), name="history"),
            path("<int:pk>/archive/", writes(require_POST(self.archive)), name="archive"),
            path("<int:pk>/restore/", writes(require_POST(self.restore)), name="restore"),
        ]
        replaced = {*self.without, *(route.name for route in extra)}
        routes = [*extra, *(route for route in standard if route.name not in replaced)]
        return path(f"projects/<int:project_id>/{self.model.route}/", include((routes, self.model.route)))

    def rows(self, request: Request) -> RecordQuerySet[Kept]:
        rows = self.model.objects.visible_to(request.user).filter(project=request.project)
        return rows.select_related(*self.related) if self.related else rows

    def listed(self, rows: RecordQuerySet[Kept]) -> RecordQuerySet[Kept]:
        """Override this to read fewer fields for the list than for the export."""
        return rows

    def list_context(self, request: Request, rows: RecordQuerySet[Kept]) -> Context:
        return {}

    def detail_context(self, request: Request, record: Kept) -> Context:
        return {}

    def save(self, request: Request, form: RecordForm) -> Kept:
        """Saves a valid form. May raise `InputError` or `Conflict`."""
        return form.save()

    def all_columns(self) -> list[Column[Kept]]:
        stored = {field.name for field in self.model._meta.get_fields()} - {"version"}
        return columns_of(self.model, self.detail_columns or [n for n in self.form.base_fields if n in stored])

    def spreadsheet(self, rows: QuerySet[Kept]) -> HttpResponse:
        title = capfirst(str(self.model._meta.verbose_name_plural))
        rows = rows.select_related(*self.related) if self.related else rows
        return download(workbook([sheet(title, self.all_columns(), rows.iterator(2000))]), f"{title}.xlsx")

    def chosen_rows(self, request: Request) -> tuple[RecordQuerySet[Kept], RecordFilter | None]:
        """The rows that the page's search, filters and archive switch ask for."""
        rows = self.rows(request).filter(archived_at__isnull="archived" not in request.GET)
        if self.search:
            rows = matching_words(rows, self.search, words_asked(request))
        filters = self.filters(request.GET, rows, project=request.project) if self.filters else None
        return (filters.qs if filters else rows), filters

    def list_page(self, request: Request) -> HttpResponse:
        rows, filters = self.chosen_rows(request)
        page = page_of(alphabetical(self.listed(rows)), request)
        columns = columns_of(self.model, self.columns)
        return self.show(
            request,
            self.list_template,
            page=page,
            columns=columns,
            table=[(record, cells(columns, record)) for record in page],
            filters=filters,
            narrowed=any(value for name, value in request.GET.items() if name != "page"),
            **self.list_context(request, rows),
        )

    def export(self, request: Request) -> HttpResponse:
        return self.spreadsheet(alphabetical(self.chosen_rows(request)[0]))

    def detail_page(self, request: Request, pk: int) -> HttpResponse:
        record = get_object_or_404(self.rows(request), pk=pk)
        facts = cells(self.all_columns(), record)
        return self.show(
            request, self.detail_template, record=record, facts=facts, **self.detail_context(request, record)
        )

    def add_page(self, request: Request) -> HttpResponse:
        """The query string can fill in the form, as in `?activity=3`."""
        return self._form_page(request, None, request.GET.dict())

    def edit_page(self, request: Request, pk: int) -> HttpResponse:
        record = get_object_or_404(self.rows(request), pk=pk)
        if request.method != "POST":
            record.check_editable()
        return self._form_page(request, record, None)

    def _form_page(self, request: Request, record: Kept | None, initial: dict[str, Any] | None) -> HttpResponse:
        posted = (request.POST, request.FILES) if request.method == "POST" else ()
        title = f"Edit {record}" if record else f"Add {_one(str(self.model._meta.verbose_name))}"
        form = self.form(*posted, instance=record, initial=initial, project=request.project)
        if saved := form.attempt(partial(self._save_if_editable, request, form)):
            messages.success(request, f"Saved {saved}.")
            return (
                redirect(f"{self.model.route}:add", saved.project_id) if "another" in request.POST else redirect(saved)
            )
        return self.show(request, self.form_template, form=form, record=record, title=title)

    def _save_if_editable(self, request: Request, form: RecordForm) -> Kept:
        if form.instance.pk:
            self.model.objects.get(pk=form.instance.pk).check_editable()
        return self.save(request, form)

    def history_page(self, request: Request, pk: int) -> HttpResponse:
        record = get_object_or_404(self.rows(request), pk=pk)
        return self.show(
            request, "assessments/registers/history.html", record=record, revisions=history.revisions(record)
        )

    def archive(self, request: Request, pk: int) -> HttpResponse:
        record = get_object_or_404(self.rows(request), pk=pk)
        record.archive()
        messages.success(request, f"Archived {record}. It no longer counts, and you can restore it here.")
        return redirect(record)

    def restore(self, request: Request, pk: int) -> HttpResponse:
        record = get_object_or_404(self.rows(request), pk=pk)
        record.restore()
        messages.success(request, f"Restored {record}.")
        return redirect(record)

    def show(self, request: Request, template: str, **context: object) -> HttpResponse:
        meta, route = self.model._meta, self.model.route
        shared = {
            "register": self,
            "routes": {name: f"{route}:{name}" for name in _ROUTE_NAMES if name not in self.without},
            "add_label": f"Add {_one(str(meta.verbose_name))}",
            "plural": meta.verbose_name_plural,
            "can_write": request.role in self.model.writers and not request.project.archived_at,
            "can_see_history": request.role in TEAM,
        }
        return render(request, template, shared | context)


def _one(noun: str) -> str:
    return f"{'an' if noun[0] in 'aeiouAEIOU' else 'a'} {noun}"
