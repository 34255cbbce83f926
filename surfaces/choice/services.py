"""Making a plan into a scenario, and checking it against that scenario's prediction."""

from collections import Counter
from dataclasses import dataclass

import shapely
from django.db import transaction
from simple_history.utils import bulk_create_with_history

from assessments.accounts.models import User
from assessments.errors import InputError
from assessments.records.models import Conflict
from assessments.runs import services as runs
from assessments.runs.models import Run
from assessments.site.models import Barrier
from surfaces.choice.models import AdoptedPlan, Treatment
from surfaces.choice.runs import SEARCH
from surfaces.methods.candidates import Row
from surfaces.scenarios.models import RoadSection, Scenario
from surfaces.scenarios.results import calculated
from surfaces.scenarios.services import start_run, unsaved_copy


def plan_of(run: Run, number: int) -> Row:
    if not 0 <= number < len(run.summary["curve"]):
        raise InputError({"plan": f"Choose a plan from 0 to {len(run.summary['curve']) - 1}."})
    return run.document(f"plan-{number}") | {"number": number}


@transaction.atomic
def adopt(treatment: Treatment, number: int, user: User, calculate: bool = True) -> Scenario:
    """Make a plan on the curve into a scenario, and start its full prediction. Asking again gives the same one."""
    Treatment.objects.select_for_update().get(pk=treatment.pk).check_editable()
    run = runs.latest_complete(SEARCH, treatment)
    if run is None or runs.stale_reason(run, treatment):
        raise Conflict("This search has no up-to-date result. Calculate it again first.")
    plan, base = plan_of(run, number), treatment.scenario
    if earlier := treatment.adopted.filter(run=run, plan=number, scenario__archived_at=None).first():
        return earlier.scenario
    scenario = unsaved_copy(
        base, name=f"{treatment.name}, plan {number}", kind=Scenario.Kind.MITIGATION, copied_from=base
    )
    scenario.save()
    kept = base.barriers.exclude(pk__in=treatment.barriers.values("pk"))
    scenario.barriers.set([*kept, *(_at_height(barrier) for barrier in plan["barriers"])])
    bulk_create_with_history(_sections(base, scenario, plan["sections"]), RoadSection, default_user=user)
    AdoptedPlan.objects.create(treatment=treatment, run=run, plan=number, scenario=scenario)
    if calculate:
        start_run(scenario, user)
    return scenario


def _sections(base: Scenario, scenario: Scenario, parts: list[Row]) -> list[RoadSection]:
    originals, pieces = base.sections.in_bulk(), Counter(part["id"] for part in parts)
    sections = []
    for part in parts:
        changes: dict[str, object] = {"scenario": scenario}
        if pieces[part["id"]] > 1:
            name = f"{part['name'][:170]}, {part['start_m']:.0f} to {part['end_m']:.0f} m"
            changes |= {"name": name, "geometry": shapely.LineString(part["line"])}
        if part["resurfaced"]:
            changes |= {"surface": part["surface"], "surface_correction_db": None}
        sections.append(unsaved_copy(originals[part["id"]], **changes))
    return sections


def _at_height(wanted: Row) -> Barrier:
    """Height belongs to the barrier, so another height is another proposal on the same line."""
    drawn = Barrier.objects.get(pk=wanted["id"])
    if drawn.height_m == wanted["height_m"]:
        return drawn
    same = {"project": drawn.project, "geometry": drawn.geometry, "kind": drawn.kind, "status": drawn.status}
    same["absorptive"] = drawn.absorptive
    same["height_m"] = wanted["height_m"]
    name = f"{drawn.name[:185]}, {wanted['height_m']:g} m"
    return Barrier.objects.active().filter(**same).first() or Barrier.objects.create(name=name, **same)


@dataclass(frozen=True)
class Confirmation:
    """A plan's own figure beside that of its scenario's full prediction."""

    plan: int
    scenario: Scenario
    expected: int
    found: int | None
    changed: bool


def confirmations(treatment: Treatment, run: Run) -> list[Confirmation]:
    adopted = list(treatment.adopted.filter(run=run, scenario__archived_at=None).select_related("scenario"))
    results = calculated(treatment.project, [each.scenario for each in adopted])
    found = []
    for each in adopted:
        result, expected = results.get(each.scenario_id), run.summary["curve"][each.plan]["in_category_a"]
        count = result.summary["counts"]["A"] if result else None
        found.append(Confirmation(each.plan, each.scenario, expected, count, bool(result and result.stale_reason)))
    return found
