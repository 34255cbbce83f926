from collections.abc import Iterator

from django.urls import reverse

from assessments.accounts.roles import STAFF, Role
from assessments.pages.hooks import Door, Link, Status, Task
from assessments.projects.models import Project, Risk
from assessments.screenings.reports import reports_in_force

SECTIONS = [Link("Screening", "screening:start", "screen", 10, STAFF, also=("tier1", "tier2", "road-screenings"))]

_AFTER_TIER3: tuple[Door, ...] = ("jobs", "paperwork", "neighbours")


def tasks(project: Project, role: Role) -> Iterator[Task]:
    label, reports = "Screen the work", [report for report in reports_in_force(project) if report.tier2]
    if not reports:
        if role == Role.STAFF:
            detail = "A few questions decide whether a detailed (Tier 3) assessment is required."
            yield Task(
                label, reverse("screening:start", args=[project.pk]), "screen", "to do", detail, excuses=_AFTER_TIER3
            )
        return
    # The works' own Tier 3 comes first, since the other tasks follow from it.
    shown = max(reports, key=lambda each: (bool(each.tier2 and each.tier2.tier3_required), each.tier3_required))
    detail = f"{shown.name}: {shown.verdict}" if len(reports) > 1 else shown.verdict
    is_clear = not any(report.tier2 and report.tier2.tier3_required for report in reports)
    # An all-clear excuses other work, so it must still be true. A maintenance contract's older jobs are over.
    current = reports[:1] if project.kind == Project.Kind.MAINTENANCE else reports
    if is_clear and (stale := next((report for report in current if report.stale_reason), None)):
        detail = f"The work or its neighbours have changed since “{stale.name}” was screened."
        status: Status = "needs attention" if role == Role.STAFF else "optional"
        yield Task(f"{label} again", stale.record.get_absolute_url(), "screen", status, detail)
        return
    excuses: tuple[Door, ...] = ()
    if is_clear:
        excuses = ("jobs",) if project.risk == Risk.HIGH else _AFTER_TIER3
    yield Task(label, shown.record.get_absolute_url(), "screen", "done", detail, excuses=excuses)
