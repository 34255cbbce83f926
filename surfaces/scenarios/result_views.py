"""The working for any receiver."""

from django.http import HttpResponse
from django.shortcuts import render

from assessments.accounts.roles import TEAM
from assessments.projects.access import Request, find, project_view
from surfaces.methods.crtn.segments import TERMS
from surfaces.scenarios import layers, wording
from surfaces.scenarios.models import Scenario
from surfaces.scenarios.results import result_of
from surfaces.scenarios.working import explain

_MOST_STRETCHES = 200


@project_view(TEAM)
def receiver_page(request: Request, pk: int, receiver_id: int) -> HttpResponse:
    result = result_of(find(request, Scenario, pk))
    floor = request.GET.get("floor", "")
    working = explain(result, receiver_id, int(floor) if floor.isdecimal() and len(floor) < 4 else None)
    category = working.receiver.category() if working.receiver.assessed else ""
    shown = working.stretches[:_MOST_STRETCHES]
    context = {
        "scenario": result.scenario,
        "result": result,
        "working": working,
        "category": category,
        "tone": wording.TONES.get(category),
        "categories": wording.categories(working.receiver.criteria),
        "uncertainty": wording.uncertainty(result.summary["uncertainty_db"]),
        "terms": TERMS.values(),
        "stretches": [(stretch, [getattr(stretch.segment, term) for term in TERMS]) for stretch in shown],
        "rest_pct": sum(stretch.share_pct for stretch in working.stretches[_MOST_STRETCHES:]),
        "map": layers.working_map(result, working),
    }
    return render(request, "surfaces/scenarios/receiver.html", context)
