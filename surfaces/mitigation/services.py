"""What people do in choosing mitigation."""

from collections.abc import Iterable
from contextlib import suppress
from datetime import date

from django.db import transaction
from django.utils import timezone

from assessments.accounts.models import User
from assessments.errors import InputError
from assessments.issuing import services as issuing
from assessments.issuing.changes import changed_inputs
from assessments.issuing.placeholders import names_nobody, says_nothing
from assessments.issuing.workflow import OPEN
from assessments.records.models import Conflict, EditConflict
from assessments.runs import services as runs
from surfaces.choice.services import adopt
from surfaces.methods.mitigation import areas
from surfaces.mitigation import preferred
from surfaces.mitigation.findings import Findings
from surfaces.mitigation.models import Appraisal, AreaOption, AssessmentArea, BuildingTreatment, RoadReport
from surfaces.mitigation.options import Options, key_of
from surfaces.mitigation.runs import OPTION_LEVELS
from surfaces.scenarios.models import Scenario
from surfaces.scenarios.services import recalculate, start_those_ready


def _findings(appraisal: Appraisal) -> Findings:
    """From a fresh copy, and in turn with anyone else who is doing the same."""
    issuing.take_turn(appraisal.project)
    fresh = Appraisal.objects.get(pk=appraisal.pk)
    fresh.check_editable()
    return Findings(fresh)


@transaction.atomic
def arrange(appraisal: Appraisal, user: User) -> list[Scenario]:
    """Bring in new options and rebuild the preferred scenario. Gives the scenarios that then need calculating."""
    adopted = [adopt(search, plan, user, calculate=False) for search, plan in _findings(appraisal).unused_searches]
    if not appraisal.areas.exists():
        _propose(appraisal, user)
    options = _findings(appraisal).options
    for area, scenario in options.unlisted:
        AreaOption.objects.create(project=appraisal.project, area=area, scenario_id=scenario)
    if preferred.is_behind(options):
        preferred.rebuild(options, user)
    return [*adopted, *(each for each in Findings(options.appraisal).uncalculated if not each.archived_at)]


@transaction.atomic
def update(appraisal: Appraisal, user: User) -> None:
    """Arrange it, and start whatever needs calculating."""
    scenarios, found = arrange(appraisal, user), _findings(appraisal)
    if found.options.to_predict and found.run is None:
        runs.start(appraisal.project, OPTION_LEVELS, found.appraisal, user=user)
    start_those_ready(scenarios, user)


@transaction.atomic
def propose_areas(appraisal: Appraisal, user: User) -> list[AssessmentArea]:
    """An area for each cluster of PPFs that are over Category A and in none yet."""
    made = _propose(appraisal, user)
    update(appraisal, user)
    return made


def _propose(appraisal: Appraisal, user: User) -> list[AssessmentArea]:
    found = _findings(appraisal)
    deciding = (found.appraisal.do_nothing, found.appraisal.do_minimum)
    for scenario in (each for each in found.uncalculated if each in deciding and not each.archived_at):
        with suppress(InputError):
            recalculate(scenario, user)
    found = _findings(appraisal)
    if found.minimum is None or found.minimum.stale_reason:
        return []
    proposed = areas.propose(found.in_no_area, found.minimum.judged.lines)
    return [
        AssessmentArea.objects.create(
            project=appraisal.project, appraisal=appraisal, name=f"Area {number}, {side} side", geometry=outline
        )
        for number, (outline, side) in enumerate(proposed, start=appraisal.areas.count() + 1)
    ]


@transaction.atomic
def choose(area: AssessmentArea, user: User, option: AreaOption, reason: str, chosen_by: str = "") -> None:
    """Record an area's best practicable option, which then becomes part of the preferred scenario."""
    record_choice(area, user, option, reason, chosen_by)
    update(area.appraisal, user)


def record_choice(area: AssessmentArea, user: User, option: AreaOption, reason: str, chosen_by: str = "") -> None:
    area.check_editable()
    options = Options(area.appraisal)
    built = options.possible[area.pk].get(option.scenario_id) if option.area_id == area.pk else None
    if built is None or option.archived_at:
        raise InputError({"option": f"Choose one of the options for {area}."})
    if says_nothing(reason):
        raise InputError({"reason": "Say why this is the best practicable option. The report quotes it."})
    choice = option, key_of(built), reason.strip(), chosen_by.strip() or str(user)
    if choice != (area.chosen, area.chosen_works, area.reason, area.chosen_by):
        area.chosen, area.chosen_works, area.reason, area.chosen_by = choice
        area.chosen_on = timezone.localdate()
    area.save()


@transaction.atomic
def record_offers(appraisal: Appraisal, offered_on: date, receivers: Iterable[int] | None = None) -> int:
    """For the Category C buildings, or those of them in `receivers`, that have had no offer. Returns how many."""
    found = _findings(appraisal)
    if offered_on > timezone.localdate():
        raise InputError({"offered_on": "This is in the future. Record it once it has happened."})
    if found.behind:
        raise Conflict("Update the appraisal first: which buildings are in Category C may have changed.")
    kept = {each.receiver_id: each for each in appraisal.treatments.active()}
    wanted = {ppf.id for ppf in found.category_c}
    due = [
        kept.get(pk) or BuildingTreatment(project=appraisal.project, appraisal=appraisal, receiver_id=pk)
        for pk in sorted(wanted if receivers is None else wanted & set(receivers))
    ]
    due = [each for each in due if not each.offered_on and not each.answer]
    for treatment in due:
        treatment.offered_on = offered_on
        treatment.save()
    return len(due)


def draft_report(appraisal: Appraisal, user: User) -> RoadReport:
    """If the appraisal already has one, its latest revision."""
    appraisal.check_editable()
    report = RoadReport(project=appraisal.project, appraisal=appraisal, title="Road-traffic noise assessment")
    return report.duplicate_of() or issuing.start(report, user)


def sign_off(report: RoadReport, user: User, reviewer: str, version: int | None = None) -> RoadReport:
    """Record that a specialist has reviewed the report as it now reads. `version` is the one that they read."""
    if report.archived_at or report.status not in OPEN:
        raise Conflict("Only a report that has not been issued or archived can be signed off.")
    if version is not None and version != report.version:
        raise EditConflict
    if changed_inputs(report):
        raise Conflict("This report is out of date. Update it from the project first.")
    if names_nobody(reviewer):
        raise InputError({"reviewer": "Give the name and firm of the specialist who reviewed it."})
    report.reviewer = report.specialist = reviewer.strip()
    report.signed_on, report.signed_by, report.signed_text = timezone.localdate(), user, report.as_signed()
    report.save()
    return report
