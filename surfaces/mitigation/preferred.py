"""The preferred scenario: do-minimum, with every area's chosen option built."""

from collections.abc import Iterator

import shapely
from django.db import transaction
from django.utils import timezone
from shapely.ops import substring
from simple_history.utils import bulk_create_with_history, bulk_update_with_history

from assessments.accounts.models import User
from assessments.issuing.outline import digest
from surfaces.methods.mitigation import works
from surfaces.mitigation.options import Options
from surfaces.scenarios.models import RoadSection, Scenario
from surfaces.scenarios.services import unsaved_copy

NAME = "Preferred option"


def _recipe(options: Options) -> str:
    minimum = options.minimum
    sections = list(minimum.sections.active().values_list("pk", "version"))
    walls = [*minimum.barriers.values_list("pk", flat=True), *(wall["id"] for wall in options.chosen["barriers"])]
    return digest([minimum.pk, minimum.version, sections, walls, works.identity(options.chosen)])


def is_behind(options: Options) -> bool:
    """Whether the choices, or do-minimum itself, have changed since the scenario was made."""
    appraisal = options.appraisal
    is_wanted = bool(options.roads) and (options.any_chosen or appraisal.preferred_id is not None)
    return is_wanted and appraisal.preferred_from != _recipe(options)


@transaction.atomic
def rebuild(options: Options, user: User) -> None:
    """The scenario keeps its id and its history, and takes new roads."""
    appraisal, minimum = options.appraisal, options.minimum
    scenario = unsaved_copy(minimum, name=NAME, kind=Scenario.Kind.MITIGATION, copied_from=minimum, preferred=True)
    if old := appraisal.preferred:
        scenario.pk, scenario.version, scenario.created_at = old.pk, old.version, old.created_at
        scenario._state.adding, replaced = False, list(old.sections.active())
        for section in replaced:
            section.archived_at = timezone.now()
        bulk_update_with_history(replaced, RoadSection, ["archived_at"], default_user=user)
    scenario.save()
    added = [wall["id"] for wall in options.chosen["barriers"] if wall["id"]]
    scenario.barriers.set([*minimum.barriers.values_list("pk", flat=True), *added])
    bulk_create_with_history(list(_sections(options, scenario)), RoadSection, batch_size=500, default_user=user)
    appraisal.preferred, appraisal.preferred_from = scenario, _recipe(options)
    appraisal.save()


def _sections(options: Options, scenario: Scenario) -> Iterator[RoadSection]:
    originals = options.minimum.sections.in_bulk()
    for road in options.roads:
        parts = list(works.parts(road, options.chosen))
        for start_m, end_m, work in parts:
            section = unsaved_copy(originals[road["id"]], scenario=scenario)
            if len(parts) > 1:
                section.name = f"{road['name'][:170]}, {start_m:,.0f} to {end_m:,.0f} m"
                section.geometry = substring(shapely.LineString(road["line"]), start_m, end_m)
            if work and work["resurfaced"]:
                paving = work["paving"]
                section.surface = paving["surface"]
                section.surface_correction_db = paving["surface_correction_db"] if paving["own_correction"] else None
            if work and work["speed_kmh"]:
                section.speed_kmh, section.speed_measured = work["speed_kmh"], False
            yield section
