"""Judging and recording screenings, and carrying what was typed in one forward to the next."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace

from django.db import transaction

from assessments.accounts.models import User
from assessments.errors import InputError
from assessments.methods import tier1, tier2
from assessments.projects.models import Project
from assessments.records.models import Conflict
from assessments.screenings.measuring import OptionFacts, Place, Typed, ppfs_of
from assessments.screenings.models import Part, Tier1Screening, Tier2Screening
from assessments.screenings.wording import metres, nearest_in_words
from assessments.site.models import Alignment, WorkArea

LONGEST_WORKS_M = 3_000_000


@dataclass(frozen=True)
class Earlier:
    """Figures that were typed in an earlier screening."""

    name: str
    ppfs: int | None
    nearest_ppf_m: float

    def __str__(self) -> str:
        return f"An earlier screening, “{self.name}”, put a PPF {metres(self.nearest_ppf_m)} from the work."


def typed_earlier(place: Place) -> Earlier | None:
    """The nearest PPF in the latest figures typed for this place, or for undrawn work that may be the same.

    A maintenance contract has many jobs, so there only the name ties undrawn work to a place.
    """
    project = place.project
    typed: list[Tier1Screening | Tier2Screening] = [
        *Tier1Screening.objects.active_in(project).filter(alignment=None, screening=None),
        *Tier2Screening.objects.active_in(project).filter(typed__has_key="ppfs"),
    ]
    found = []
    for name, record in {_name(each): each for each in sorted(typed, key=lambda each: each.created_at)}.items():
        if isinstance(record, Tier1Screening):
            figures = Typed(option=name, ppfs=record.facts.ppfs, nearest_ppf_m=record.nearest_ppf_m)
        else:
            figures = record.typed
        may_be_this = name == place.name or ("option" in figures and project.kind == Project.Kind.CONSTRUCTION)
        if may_be_this and (nearest_m := figures.get("nearest_ppf_m")) is not None:
            found.append(Earlier(name, figures["ppfs"], nearest_m))
    own = [earlier for earlier in found if earlier.name == place.name]
    return min(own or found, key=lambda earlier: earlier.nearest_ppf_m, default=None)


def _name(screening: Tier1Screening | Tier2Screening) -> str:
    return screening.option if isinstance(screening, Tier1Screening) else screening.covers


def with_earlier_figures(place: Place) -> Place:
    """Where the map does not show the neighbours, what was typed before stands in for it."""
    if place.is_known or not (earlier := typed_earlier(place)):
        return place
    return replace(place, typed=place.typed | Typed(nearest_ppf_m=earlier.nearest_ppf_m))


def check_typed(typed: Typed) -> Typed:
    ppfs, nearest_m = typed.get("ppfs"), typed.get("nearest_ppf_m")
    if ppfs and nearest_m is None:
        raise InputError({"nearest_ppf_m": "Enter how far away the nearest of them is."})
    if ppfs and nearest_m is not None and nearest_m > tier1.SEARCH_RADIUS_M:
        raise InputError({"nearest_ppf_m": "You counted PPFs within 200 m, so the nearest cannot be further."})
    if ppfs == 0 and nearest_m is not None and nearest_m <= tier1.SEARCH_RADIUS_M:
        raise InputError({"ppfs": f"A PPF {metres(nearest_m)} away is within 200 m, so count it."})
    return typed


def judge_tier2(place: Place, answers: Mapping[str, bool], notes: str = "") -> Tier2Screening:
    """Unsaved. An answer that the known facts contradict is refused unless the notes explain it."""
    surroundings, outcome = place.surroundings, tier2.screen(answers)
    if not notes.strip():
        _challenge(place, answers, outcome)
    return Tier2Screening(
        project=place.project,
        alignment=place.alignment,
        work_area=place.work_area,
        typed=place.typed,
        covers=place.name,
        answers={name: answers[name] for name in tier2.QUESTIONS},
        surroundings=asdict(surroundings),
        tier3_required=outcome.tier3_required,
        notes=notes,
    )


def _challenge(place: Place, answers: Mapping[str, bool], outcome: tier2.Tier2Finding) -> None:
    known = place.surroundings
    if contradicted := known.contradicted(answers):
        asked = " ".join(f"“{tier2.QUESTIONS[name].text}”" for name in contradicted)
        fact = "A receiver is recorded as particularly sensitive."
        if "near_ppf" in contradicted and known.nearest_ppf_m is not None:
            fact = f"The nearest PPF is {nearest_in_words(known.nearest_ppf_m, known.nearest_ppf)}."
        raise InputError({"notes": f"{fact} You answered no to: {asked} Change that, or say why in the notes."})
    if outcome.tier3_required or not (earlier := typed_earlier(place)):
        return
    at_stake = [
        question.within_m
        for name, question in tier2.QUESTIONS.items()
        if question.within_m and not answers[name] and earlier.nearest_ppf_m <= question.within_m
    ]
    if any(known.nearest_ppf_m is None or known.nearest_ppf_m > within_m for within_m in at_stake):
        raise InputError({"notes": f"{earlier} This one has none so near. Say in the notes why they differ."})


def judge_tier1(place: Place, rating: int, risk: str, reason: str = "") -> Tier1Screening:
    """Unsaved."""
    facts = place.facts
    if not reason.strip() and (rating, risk) != facts.suggestion:
        raise InputError({"reason": "Say why you differ from the suggestion."})
    return Tier1Screening(
        project=place.project,
        alignment=place.alignment,
        option=place.name,
        **asdict(facts),
        suggested_rating=facts.suggestion.rating,
        rating=rating,
        risk=risk,
        reason=reason.strip() or "The suggested rating was accepted.",
    )


@transaction.atomic
def record(
    screening: Tier2Screening, parts: Sequence[Part], by: User, sets_project_risk: bool = False
) -> Tier2Screening:
    screening.assessor = by
    screening.save()
    for part in parts:
        part.screening, part.assessor = screening, by
        part.save()
        if sets_project_risk and isinstance(part, Tier1Screening):
            _set_risk(part)
    return screening


def record_tier2(
    project: Project,
    by: User,
    answers: Mapping[str, bool],
    work_area: WorkArea | None = None,
    notes: str = "",
    alignment: Alignment | None = None,
    typed: Typed | None = None,
) -> Tier2Screening:
    if alignment and work_area:
        raise InputError({"alignment": "Give a route option or a work area, not both."})
    place = with_earlier_figures(Place(project, alignment, work_area, check_typed(typed or {})))
    return record(judge_tier2(place, answers, notes), [], by)


@transaction.atomic
def record_tier1(screening: Tier1Screening, by: User, sets_project_risk: bool = False) -> Tier1Screening:
    """Takes the facts of its Tier 2 screening or its alignment, or else its typed figures, and saves it."""
    if screening.project.kind == Project.Kind.MAINTENANCE:
        raise Conflict("Maintenance work skips Tier 1. Go straight to Tier 2.")
    if place := place_of(screening):
        facts = place.facts
        screening.alignment, screening.option = place.alignment, place.name
        screening.length_m, screening.ppfs, screening.nearest_ppf_m = facts.length_m, facts.ppfs, facts.nearest_ppf_m
    else:
        _check_undrawn(screening)
    screening.suggested_rating = screening.facts.suggestion.rating
    screening.assessor = by
    screening.save()
    if sets_project_risk:
        _set_risk(screening)
    return screening


def place_of(screening: Tier1Screening) -> Place | None:
    if screening.screening:
        return screening.screening.place
    return Place(screening.project, screening.alignment) if screening.alignment else None


def _set_risk(screening: Tier1Screening) -> None:
    if screening.project.risk != screening.risk:
        screening.project.risk = screening.risk
        screening.project.save()


def _check_undrawn(screening: Tier1Screening) -> None:
    errors = {}
    if not screening.option:
        errors["option"] = "Name the option, or choose one from the map."
    if screening.length_m is None or not 0 < screening.length_m <= LONGEST_WORKS_M:
        errors["length_m"] = "Enter the length in metres, more than 0."
    if screening.ppfs is None:
        errors["ppfs"] = "Enter how many PPFs are within 200 m, or 0."
    if screening.nearest_ppf_m is not None and screening.nearest_ppf_m < 0:
        errors["nearest_ppf_m"] = "A distance cannot be negative."
    if errors:
        raise InputError(errors)


@dataclass(frozen=True)
class Option:
    """A route option as it now measures, with its latest Tier 1 screening."""

    name: str
    alignment: Alignment | None
    facts: OptionFacts
    screening: Tier1Screening | None

    @property
    def changed(self) -> bool:
        return self.screening is not None and self.screening.facts != self.facts


def route_options(project: Project) -> list[Option]:
    """Every drawn alignment, then every other option that was rated."""
    in_force = Tier1Screening.objects.active_in(project).filter(screening__archived_at=None)
    oldest_first = in_force.select_related("screening").reverse()
    latest = {screening.alignment_id or screening.option: screening for screening in oldest_first}
    ppfs, drawn = ppfs_of(project), []
    for alignment in Alignment.objects.active_in(project):
        rated = latest.get(alignment.pk)
        place = Place(project, alignment, typed=rated.screening.typed if rated and rated.screening else {})
        place.ppfs = ppfs
        drawn.append(Option(alignment.name, alignment, place.facts, rated))
    return drawn + [
        Option(rated.option, None, rated.facts, rated) for rated in latest.values() if not rated.alignment_id
    ]
