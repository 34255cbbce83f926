"""Recording screenings, and telling when the map has moved on from one."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass

from django.db import transaction

from assessments.accounts.models import User
from assessments.errors import InputError
from assessments.methods import tier2
from assessments.projects.models import Project
from assessments.records.models import Conflict
from assessments.screenings.measuring import OptionFacts, option_facts, ppfs_of, surroundings_of
from assessments.screenings.models import Tier1Screening, Tier2Screening
from assessments.site.models import Alignment, WorkArea

LONGEST_WORKS_M = 3_000_000


@transaction.atomic
def record_tier1(screening: Tier1Screening, by: User, sets_project_risk: bool = False) -> Tier1Screening:
    """Measures the screening's alignment, or takes its typed figures if it has none, and saves it."""
    project = screening.project
    if project.kind == Project.Kind.MAINTENANCE:
        raise Conflict("Maintenance work skips Tier 1. Go straight to Tier 2.")
    if screening.alignment:
        facts = option_facts(screening.alignment)
        screening.option = screening.alignment.name
        screening.length_m, screening.ppfs, screening.nearest_ppf_m = facts.length_m, facts.ppfs, facts.nearest_ppf_m
    else:
        facts = typed_facts(screening.option, screening.length_m, screening.ppfs, screening.nearest_ppf_m)
    screening.suggested_rating = facts.suggestion.rating
    screening.assessor = by
    screening.save()
    if sets_project_risk and project.risk != screening.risk:
        project.risk = screening.risk
        project.save()
    return screening


def typed_facts(option: str, length_m: float | None, ppfs: int | None, nearest_ppf_m: float | None) -> OptionFacts:
    errors = {}
    if not option:
        errors["option"] = "Name the option, or choose one from the map."
    if length_m is None or not 0 < length_m <= LONGEST_WORKS_M:
        errors["length_m"] = "Enter the length in metres, more than 0."
    if ppfs is None:
        errors["ppfs"] = "Enter how many PPFs are within 200 m, or 0."
    if nearest_ppf_m is not None and nearest_ppf_m < 0:
        errors["nearest_ppf_m"] = "A distance cannot be negative."
    if errors or length_m is None or ppfs is None:
        raise InputError(errors)
    return OptionFacts(length_m, ppfs, nearest_ppf_m)


@dataclass(frozen=True)
class Option:
    """A route option as it now measures, with its latest screening."""

    name: str
    alignment: Alignment | None
    facts: OptionFacts
    screening: Tier1Screening | None

    @property
    def changed(self) -> bool:
        return self.screening is not None and facts_recorded(self.screening) != self.facts


def facts_recorded(screening: Tier1Screening) -> OptionFacts:
    return OptionFacts(screening.length_m or 0, screening.ppfs or 0, screening.nearest_ppf_m)


def route_options(project: Project) -> list[Option]:
    """Every drawn alignment, then every option that was screened from typed figures."""
    oldest_first = Tier1Screening.objects.active().filter(project=project).select_related("assessor").reverse()
    latest = {screening.alignment_id or screening.option: screening for screening in oldest_first}
    ppfs = ppfs_of(project)
    drawn = [
        Option(alignment.name, alignment, option_facts(alignment, ppfs), latest.get(alignment.pk))
        for alignment in Alignment.objects.active().filter(project=project)
    ]
    return drawn + [Option(s.option, None, facts_recorded(s), s) for s in latest.values() if not s.alignment_id]


def check_against_map(surroundings: tier2.Surroundings, answers: Mapping[str, bool], notes: str) -> tier2.Tier2Finding:
    """The outcome, provided that any "no" which the receivers contradict is explained in the notes."""
    if not notes.strip() and (contradicted := surroundings.contradicted(answers)):
        asked = " ".join(f"“{tier2.QUESTIONS[name].text}”" for name in contradicted)
        raise InputError({"notes": f"The receivers show yes where you answered no: {asked} Change that, or say why."})
    return tier2.screen(answers)


def record_tier2(
    project: Project, by: User, answers: Mapping[str, bool], work_area: WorkArea | None = None, notes: str = ""
) -> Tier2Screening:
    surroundings = surroundings_of(project, work_area)
    outcome = check_against_map(surroundings, answers, notes)
    return Tier2Screening.objects.create(
        project=project,
        assessor=by,
        work_area=work_area,
        covers=work_area.name if work_area else "The whole project",
        answers={name: answers[name] for name in tier2.QUESTIONS},
        surroundings=asdict(surroundings),
        tier3_required=outcome.tier3_required,
        notes=notes,
    )


def map_has_changed(screening: Tier1Screening | Tier2Screening) -> bool:
    if isinstance(screening, Tier2Screening):
        return surroundings_of(screening.project, screening.work_area) != screening.measured
    if screening.alignment is None:
        return False
    return option_facts(screening.alignment) != facts_recorded(screening)
