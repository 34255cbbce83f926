from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from assessments.accounts.roles import STAFF, TEAM
from assessments.issuing.workflow import Status
from assessments.projects.access import Request, project_view, signed_in
from assessments.records import history
from assessments.records.columns import Column, cells, columns_of
from assessments.records.paging import page_of
from assessments.records.search import words_asked
from construction.schedules import nearby, works
from construction.schedules.forms import ScheduleRulesForm
from construction.schedules.models import Schedule, ScheduleRules
from construction.schedules.registers import Schedules
from construction.schedules.selectors import for_listing, with_response


@signed_in
def every_project(request: Request) -> HttpResponse:
    rows = Schedule.objects.visible_to(request.user).active().exclude(status=Status.SUPERSEDED)
    page = page_of(for_listing(with_response(rows)), request)
    columns = columns_of(Schedule, Schedules.columns)
    columns.insert(1, Column("Project", lambda row: row.project.name))
    table = {
        "page": page,
        "columns": columns,
        "table": [(row, cells(columns, row)) for row in page],
        "plural": "schedules",
    }
    context = works.overview(request.user, request.GET.get("month", "")) | table
    return render(request, "construction/schedules/every_project.html", context)


@signed_in
def works_near(request: Request) -> HttpResponse:
    address = words_asked(request)
    found = nearby.works_near(request.user, address)
    context = {"address": address, "works": found, "answer": nearby.answer(found, address)}
    return render(request, "construction/schedules/nearby.html", context)


@project_view(TEAM, write=STAFF)
def rules_page(request: Request) -> HttpResponse:
    posted = request.POST if request.method == "POST" else None
    form = ScheduleRulesForm(posted, instance=ScheduleRules.of(request.project), project=request.project)
    if saved := form.attempt(form.save):
        messages.success(request, "Saved the schedule rules.")
        return redirect(saved)
    rules = ScheduleRules.of(request.project)
    context = {"form": form, "rules": rules, "revisions": history.revisions(rules) if rules.pk else []}
    return render(request, "construction/schedules/rules.html", context)
