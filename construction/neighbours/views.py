from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from assessments.accounts.roles import TEAM
from assessments.projects.access import Request, project_view
from assessments.registers.register import Context
from construction.activities.models import Activity
from construction.activities.selectors import programme
from construction.methods.neighbours import Effect, notify_by
from construction.methods.responses import Response
from construction.neighbours import services
from construction.neighbours.exports import address_workbook
from construction.neighbours.models import Communication, Letter
from construction.predictions import services as predictions


@project_view(TEAM)
def overview(request: Request) -> HttpResponse:
    activities = list(programme(request.project).select_related("project").order_by("start_date", "id"))
    told, today = services.told_counts(request.project, activities), timezone.localdate()
    rows = [(activity, notify_by(services.first_shift(activity)), told.get(activity.pk)) for activity in activities]
    rows.sort(key=lambda row: row[0].end_date < today)
    return render(request, "construction/neighbours/overview.html", {"rows": rows, "today": today})


@project_view(TEAM)
def activity_page(request: Request, activity_id: int) -> HttpResponse:
    activity = get_object_or_404(programme(request.project), pk=activity_id)
    due = notify_by(services.first_shift(activity))
    context: Context = {
        "activity": activity,
        "due": due,
        "late": timezone.localdate() > due,
        "letter": Letter.objects.active().filter(activity=activity).first(),
    }
    if (everyone := services.stored_recipients(activity)) is None:
        context |= {"to_predict": True, "unfinished": predictions.unfinished_run(request.project)}
    else:
        everyone.sort(key=lambda recipient: bool(recipient.told_at))
        context["untold"] = sum(not recipient.told_at for recipient in everyone)
        context["to_relocate"] = _relocations(activity, everyone)
        context["page"] = Paginator(everyone, 100).get_page(request.GET.get("page"))
    return render(request, "construction/neighbours/activity.html", context)


def _relocations(activity: Activity, everyone: list[services.Recipient]) -> list[tuple[Effect, Communication | None]]:
    """Those who are to be offered relocation, each with the last offer made to them."""
    offers = Communication.objects.active().filter(activity=activity, kind=Communication.Kind.RELOCATION)
    latest = {offer.receiver_id: offer for offer in offers.reverse()}
    effects = (recipient.effect for recipient in everyone)
    return [(each, latest.get(each.receiver_id)) for each in effects if each.response is Response.RELOCATION]


@project_view(TEAM)
def address_list(request: Request, activity_id: int) -> HttpResponse:
    return address_workbook(get_object_or_404(programme(request.project), pk=activity_id))
