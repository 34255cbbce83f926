"""What people do with scenarios."""

import copy
import io
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import TypeVar
from uuid import uuid4

import numpy as np
from django.core.files.base import ContentFile
from django.db import transaction
from django.utils import timezone
from shapely.ops import substring
from simple_history.utils import bulk_create_with_history

from assessments.accounts.models import User
from assessments.errors import InputError
from assessments.methods.terrain import Grid
from assessments.receivers.models import Receiver
from assessments.records.models import Conflict
from assessments.runs import services as runs
from assessments.runs.models import Run
from assessments.site.models import Barrier
from surfaces.corrections.services import corrections_for
from surfaces.methods.lanes import along_lanes_m
from surfaces.methods.snapshot import OUTSIDE
from surfaces.scenarios.models import DesignSurface, RoadSection, Scenario
from surfaces.scenarios.results import calculated
from surfaces.scenarios.runs import LEVELS_ONLY, ROAD_NOISE

Copied = TypeVar("Copied", Scenario, RoadSection)
SHORTEST_SECTION_M = 1
MOST_RECEIVERS_TO_WAIT_FOR = 2_000


def start_run(scenario: Scenario, user: User | None = None) -> Run:
    if scenario.archived_at:
        raise Conflict("Restore this from the archive to calculate it.")
    return runs.start(scenario.project, ROAD_NOISE, scenario, user=user)


def start_those_ready(scenarios: Iterable[Scenario], user: User) -> None:
    """One that lacks a road or a surface says so on its own page."""
    for scenario in scenarios:
        with suppress(InputError):
            start_run(scenario, user)


def recalculate(scenario: Scenario, user: User) -> Run:
    """The new levels at once, where that is quick, and then a run that adds the contours."""
    if Receiver.objects.active_in(scenario.project).count() <= MOST_RECEIVERS_TO_WAIT_FOR:
        _cancel_before(runs.run_now(scenario.project, ROAD_NOISE, scenario, user=user, options=LEVELS_ONLY))
    return start_run(scenario, user)


def _cancel_before(run: Run) -> None:
    """An older run that finished later would be passed over, and its contours with it."""
    older = Run.objects.filter(kind=run.kind, subject_type=run.subject_type, subject_id=run.subject_id, pk__lt=run.pk)
    for unfinished in older.filter(finished_at=None):
        runs.cancel(unfinished)


def out_of_date(scenarios: Iterable[Scenario]) -> list[Scenario]:
    """Those with no result, a stale one, or one without its contours."""
    scenarios = list(scenarios)
    results = calculated(scenarios[0].project, scenarios) if scenarios else {}
    return [
        each
        for each in scenarios
        if not (found := results.get(each.pk)) or found.stale_reason or not found.has_contours
    ]


def unsaved_copy(record: Copied, **changes: object) -> Copied:
    duplicate = copy.copy(record)
    duplicate._state.adding = True
    duplicate.__dict__.pop("_prefetched_objects_cache", None)
    fresh = {"id": None, "version": 1, "created_at": timezone.now(), "archived_at": None}
    if isinstance(duplicate, Scenario):
        duplicate.preferred = False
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
    surface: str = "",
    speed_kmh: float | None = None,
    traffic_change_pct: float | None = None,
) -> Scenario:
    """A copy with roads of its own.

    `surfaces` resurfaces sections by their ids in the original. The last three are as for `change_sections`, and
    apply to `sections` of the original, or else to all. Without `barriers`, it builds the same ones.
    """
    duplicate = unsaved_copy(scenario, name=name[:200], kind=kind, year=year or scenario.year, copied_from=scenario)
    duplicate.save()
    duplicate.barriers.set(scenario.barriers.all() if barriers is None else barriers)
    _check_surface(scenario, surface)
    chosen = {section.pk for section in sections or ()}
    copies = []
    for section in scenario.sections.active():
        copies.append(unsaved_copy(section, scenario=duplicate))
        if not chosen or section.pk in chosen:
            _change(copies[-1], surface, speed_kmh, traffic_change_pct, by_name=bool(chosen))
        _change(copies[-1], (surfaces or {}).get(section.pk, ""))
    bulk_create_with_history(copies, RoadSection, batch_size=500, default_user=user)
    return duplicate


@transaction.atomic
def change_sections(
    scenario: Scenario,
    sections: Iterable[RoadSection] | None = None,
    *,
    surface: str = "",
    speed_kmh: float | None = None,
    traffic_change_pct: float | None = None,
) -> int:
    """Change `sections`, or else all. Returns how many."""
    scenario.check_editable()
    if not (surface or speed_kmh or traffic_change_pct):
        raise InputError({"": "Give a surface, a speed or a change in traffic."})
    _check_surface(scenario, surface)
    chosen = list(sections or scenario.sections.active())
    for section in chosen:
        _change(section, surface, speed_kmh, traffic_change_pct, by_name=bool(sections))
        section.save()
    return len(chosen)


def _change(
    section: RoadSection,
    surface: str = "",
    speed_kmh: float | None = None,
    traffic_change_pct: float | None = None,
    by_name: bool = True,
) -> None:
    """Traffic grows on every road, but one outside the project keeps its surface and speed unless it is named."""
    is_ours = by_name or section.road_type != OUTSIDE
    if surface and is_ours:
        section.surface, section.surface_correction_db = surface, None
    if speed_kmh and is_ours:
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


@transaction.atomic
def _check_clear_of_lanes(scenario: Scenario, barrier: Barrier) -> None:
    """A dual carriageway may have one in its median."""
    for section in scenario.sections.active().filter(carriageways=1):
        if inside_m := along_lanes_m(barrier.shape, section.shape, section.width_m):
            raise InputError(
                {
                    "geometry": f"{inside_m:,.0f} m of this line is in the traffic lanes of {section}. Zoom in, and "
                    f"draw it at least {section.width_m / 2:g} m from the centre line."
                }
            )


def build_barrier(scenario: Scenario, barrier: Barrier) -> Barrier:
    """Save a new or changed proposal in this scenario. Any other that builds the same one keeps it as it was."""
    scenario.check_editable()
    _check_clear_of_lanes(scenario, barrier)
    if barrier.pk and barrier.scenarios.filter(archived_at=None).exclude(pk=scenario.pk).exists():
        scenario.barriers.remove(barrier)
        barrier.pk, barrier.version, barrier._state.adding = None, 1, True
    barrier.save()
    scenario.barriers.add(barrier)
    return barrier


def leave_out_barrier(scenario: Scenario, barrier: Barrier) -> None:
    scenario.check_editable()
    scenario.barriers.remove(barrier)


@transaction.atomic
def lay_design_surface(scenario: Scenario, name: str, grid: Grid) -> DesignSurface:
    """Give the scenario these earthworks, and so too the options that were copied from it and have the same ones."""
    scenario.check_editable()
    stored = io.BytesIO()
    np.savez_compressed(stored, heights=grid.heights.astype(np.float32))
    laid = DesignSurface.objects.create(
        project=scenario.project,
        name=name[:200],
        heights=ContentFile(stored.getvalue(), name=f"{uuid4().hex}.npz"),
        west=grid.west,
        north=grid.north,
        cell_m=grid.cell_m,
    )
    options = Scenario.objects.active().filter(
        copied_from=scenario, kind=Scenario.Kind.MITIGATION, design_surface=scenario.design_surface
    )
    for each in (scenario, *options):
        each.design_surface = laid
        each.save()
    return laid
