"""What people do with scenarios."""

import copy
from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from django.db import transaction
from django.utils import timezone
from shapely.ops import substring
from simple_history.utils import bulk_create_with_history

from assessments.accounts.models import User
from assessments.errors import InputError
from assessments.runs import services as runs
from assessments.runs.models import Run
from assessments.site.models import Barrier
from surfaces.corrections.services import corrections_for
from surfaces.scenarios.models import RoadSection, Scenario
from surfaces.scenarios.runs import ROAD_NOISE

Copied = TypeVar("Copied", Scenario, RoadSection)
SHORTEST_SECTION_M = 1


def start_run(scenario: Scenario, user: User | None = None) -> Run:
    scenario.check_editable()
    return runs.start(scenario.project, ROAD_NOISE, scenario, user=user)


def unsaved_copy(record: Copied, **changes: Any) -> Copied:
    duplicate = copy.copy(record)
    duplicate._state.adding = True
    duplicate.__dict__.pop("_prefetched_objects_cache", None)
    fresh = {"id": None, "version": 1, "created_at": timezone.now(), "archived_at": None}
    for name, value in (fresh | changes).items():
        setattr(duplicate, name, value)
    return duplicate


@transaction.atomic
def copy_scenario(
    scenario: Scenario,
    user: User | None,
    *,
    name: str,
    kind: str = Scenario.Kind.MITIGATION,
    year: int | None = None,
    surfaces: Mapping[int, str] | None = None,
    barriers: Iterable[Barrier] | None = None,
    sections: Iterable[RoadSection] | None = None,
    **changes: Any,
) -> Scenario:
    """A copy with roads of its own.

    `surfaces` resurfaces sections by their ids in the original. `changes` are those of `change_sections`, and apply
    to `sections` of the original, or else to all. Without `barriers`, it builds the same ones.
    """
    duplicate = unsaved_copy(scenario, name=name[:200], kind=kind, year=year or scenario.year, copied_from=scenario)
    duplicate.save()
    duplicate.barriers.set(scenario.barriers.all() if barriers is None else barriers)
    _check_surface(scenario, changes.get("surface", ""))
    chosen = {section.pk for section in sections or ()}
    copies = []
    for section in scenario.sections.active():
        copies.append(unsaved_copy(section, scenario=duplicate))
        if not chosen or section.pk in chosen:
            _change(copies[-1], **changes)
        _change(copies[-1], surface=(surfaces or {}).get(section.pk, ""))
    bulk_create_with_history(copies, RoadSection, batch_size=500, default_user=user)
    return duplicate


@transaction.atomic
def change_sections(scenario: Scenario, sections: Iterable[RoadSection] | None = None, **changes: Any) -> int:
    """Give `sections`, or else all, a new `surface`, `speed_kmh` or `traffic_change_pct`. Returns how many."""
    scenario.check_editable()
    if not any(changes.values()):
        raise InputError({"": "Give a surface, a speed or a change in traffic."})
    _check_surface(scenario, changes.get("surface", ""))
    chosen = list(sections or scenario.sections.active())
    for section in chosen:
        _change(section, **changes)
        section.save()
    return len(chosen)


def _change(
    section: RoadSection, surface: str = "", speed_kmh: float | None = None, traffic_change_pct: float | None = None
) -> None:
    if surface:
        section.surface, section.surface_correction_db = surface, None
    if speed_kmh:
        section.speed_kmh, section.speed_measured = speed_kmh, False
    section.aadt = round(section.aadt * (1 + (traffic_change_pct or 0) / 100))
    if section.aadt > 1_000_000:
        raise InputError({"traffic_change_pct": f"This would put over a million vehicles a day on {section}."})


def _check_surface(scenario: Scenario, surface: str) -> None:
    if surface:
        corrections_for(scenario.project, scenario.correction_set).correct(surface, 0, 100)


@transaction.atomic
def split_section(section: RoadSection, at_m: float) -> RoadSection:
    """Cut a section `at_m` from its start, so that the two parts can differ. Returns the second."""
    section.check_editable()
    line, name = section.shape, section.name[:190]
    if not SHORTEST_SECTION_M <= at_m <= line.length - SHORTEST_SECTION_M:
        raise InputError({"at_m": f"Give a distance inside the section, which is {line.length:,.0f} m long."})
    second = unsaved_copy(section, name=f"{name} (b)", geometry=substring(line, at_m, line.length))
    section.name, section.geometry = f"{name} (a)", substring(line, 0, at_m)
    section.save()
    second.save()
    return second
