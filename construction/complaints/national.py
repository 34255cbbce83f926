"""Complaints across projects: the register for anyone who handles them, and the trends for staff."""

from datetime import date
from typing import Any

from django import forms
from django.db.models import Prefetch
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from assessments.accounts.roles import TEAM
from assessments.documents.responses import download
from assessments.documents.spreadsheets import workbook
from assessments.errors import InputError
from assessments.methods.calendar import REGIONS
from assessments.projects.access import Request, projects_for, signed_in, staff_only
from assessments.projects.models import Project
from assessments.records.columns import Column, cells, columns_of
from assessments.records.ordering import alphabetical
from assessments.records.paging import page_of
from assessments.records.search import folded, words_asked
from assessments.registers.forms import PlainForm
from assessments.registers.register import Context
from construction.complaints import exports
from construction.complaints.filters import NationalFilter
from construction.complaints.models import Complaint
from construction.complaints.registers import STATUS
from construction.complaints.trends import Trends, trends_of

_COLUMNS: list[Column | str] = [
    "received_at",
    STATUS,
    Column("Project", lambda row: row.project),
    "address",
    "description",
    "cause",
]
_READ = ("project", "received_at", "closed_at", "escalated_at", "due_at", "address", "description", "cause")
_PROJECT_NAMES = Prefetch("project", Project.objects.only("name").order_by())
_LONGEST_YEARS = 10


@signed_in
def register_page(request: Request) -> HttpResponse:
    rows = Complaint.objects.visible_to(request.user)
    if request.GET.get("status") != "to-accept":
        rows = rows.active()
    if words := words_asked(request):
        rows = rows.filter(search_text__contains=folded(words))
    filters = NationalFilter(request.GET, rows)
    if "export" in request.GET:
        return exports.spreadsheet(filters.qs)
    page = page_of(filters.qs.only(*_READ).prefetch_related(_PROJECT_NAMES), request)
    columns = columns_of(Complaint, _COLUMNS)
    context = {
        "page": page,
        "filters": filters,
        "columns": columns,
        "plural": "complaints",
        "table": [(complaint, cells(columns, complaint)) for complaint in page],
        "own_projects": None if request.user.is_agency else alphabetical(projects_for(request.user, TEAM).active()),
    }
    return render(request, "construction/complaints/national.html", context)


class TrendsForm(PlainForm):
    since = forms.DateField(label="From", required=False)
    until = forms.DateField(label="To", required=False)
    region = forms.ChoiceField(choices=[("", "Any"), *((name, name) for name in REGIONS)], required=False)
    project: Any = forms.ModelChoiceField(Project.objects.only("name"), empty_label="Any", required=False)


def trends_asked(since: date | None, until: date | None, region: str = "", project: Project | None = None) -> Trends:
    """The default is this month so far and the eleven before it. Nights still to come are never counted."""
    until = min(until or date.max, timezone.localdate())
    if until.year <= _LONGEST_YEARS:
        raise InputError({"until": "Check the year."})
    since = since or date(until.year - (until.month < 12), until.month % 12 + 1, 1)
    if since > until or until.year - since.year > _LONGEST_YEARS:
        raise InputError(
            {"since": f"Choose a start before the end, and no more than {_LONGEST_YEARS} years before it."}
        )
    chosen: dict[str, object] = {"region": region, "pk": project and project.pk}
    return trends_of(Project.objects.filter(**{name: value for name, value in chosen.items() if value}), since, until)


def trends_workbook(trends: Trends) -> HttpResponse:
    return download(workbook(trends.sheets()), "Complaint trends.xlsx")


@staff_only
def trends_page(request: Request) -> HttpResponse:
    form = TrendsForm(request.GET)
    trends = form.attempt(lambda: trends_asked(**form.cleaned_data))
    if trends and "export" in request.GET:
        return trends_workbook(trends)
    context: Context = {"form": form, "trends": trends}
    if trends:
        tallies = {"Cause": trends.causes, "Region": trends.regions, "Time to close": trends.closing}
        context |= {
            "charts": [(title, rows, max((t.complaints for t in rows), default=0)) for title, rows in tallies.items()],
            "most_complaints": max(month.complaints for month in trends.months),
            "most_nights": max(month.nights_worked for month in trends.months),
        }
    return render(request, "construction/complaints/trends.html", context)
