from django.http import HttpResponse
from django.shortcuts import redirect, render

from assessments.accounts.roles import TEAM
from assessments.projects.access import Request, find, project_view
from construction.activities.models import Activity
from construction.advice.comparing import compare
from construction.predictions import services as predictions


@project_view(TEAM)
def old_advice_page(request: Request, activity_id: int) -> HttpResponse:
    """What would help is now on the job's own page."""
    return redirect(find(request, Activity, activity_id))


@project_view(TEAM)
def compare_page(request: Request, activity_id: int) -> HttpResponse:
    columns = compare(find(request, Activity, activity_id))
    context = {
        "columns": columns,
        "activity": columns[0].activity,
        "run": predictions.unfinished_run(request.project),
        "needs_calculating": any(column.result is None or column.result.stale_reason for column in columns),
    }
    return render(request, "construction/advice/compare.html", context)
