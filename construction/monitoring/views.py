from django.http import HttpResponse
from django.shortcuts import render

from assessments.accounts.roles import TEAM
from assessments.projects.access import Request, project_view
from assessments.registers.register import Context
from construction.monitoring.models import FollowUp
from construction.monitoring.report.document import report_file
from construction.monitoring.report.forms import ReportForm
from construction.monitoring.selectors import Monitored

LATEST = 10


@project_view(TEAM)
def overview(request: Request) -> HttpResponse:
    return _overview(request, ReportForm())


@project_view(TEAM)
def report(request: Request) -> HttpResponse:
    if not (form := ReportForm(request.GET)).is_valid():
        return _overview(request, form)
    suffix = "docx" if "word" in request.GET else "pdf"
    return report_file(Monitored(request.project, **form.cleaned_data), request.user, suffix)


def _overview(request: Request, form: ReportForm) -> HttpResponse:
    monitored = Monitored(request.project)
    context: Context = {
        "monitored": monitored,
        "latest": sorted(monitored.findings.items(), key=lambda pair: pair[0].starts_at, reverse=True)[:LATEST],
        "open": FollowUp.objects.active().filter(project=request.project, closed_on=None).order_by("due_on")[:LATEST],
        "uncalibrated": sum(bool(each.calibration_warnings) for each in monitored.findings),
        "form": form,
    }
    return render(request, "construction/monitoring/overview.html", context)
