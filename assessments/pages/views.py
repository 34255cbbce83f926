from datetime import date

from django.http import HttpResponse
from django.shortcuts import render

from assessments.accounts.roles import TEAM
from assessments.pages.hooks import gathered
from assessments.projects.access import Request, projects_for, roles_of, signed_in

MOST_SHOWN = 12


@signed_in
def home(request: Request) -> HttpResponse:
    waiting = sorted(gathered("waiting", request.user), key=lambda item: (not item.overdue, item.due or date.max))
    return render(
        request,
        "pages/home.html",
        {
            "waiting": waiting[:MOST_SHOWN],
            "more_waiting": waiting[MOST_SHOWN:],
            "does_work": bool(roles_of(request.user) & TEAM),
            "projects": projects_for(request.user).active().order_by("-updated_at")[:6],
        },
    )
