"""Carrying modelled roads on past the project's ends, so that the last homes hear all of their traffic."""

import math

from django.db import transaction

from assessments.accounts.models import User
from assessments.records.models import Conflict
from surfaces.methods import road_ends, short_roads
from surfaces.methods.snapshot import OUTSIDE
from surfaces.scenarios.models import RoadSection, Scenario
from surfaces.scenarios.results import result_of
from surfaces.scenarios.services import unsaved_copy

_SAME_END_M = 30
_POINTS = ("north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west")


@transaction.atomic
def extend_roads(scenario: Scenario, user: User) -> list[Scenario]:
    """Add a straight length, outside the project, at each end that the result warns of. Gives the scenarios changed.

    Every scenario whose road ends there gets one, with its own traffic: or the extension would pass for a change.
    """
    scenario.check_editable()
    result = result_of(scenario)
    if result.stale_reason or not (short := result.summary.get("short_roads")):
        raise Conflict("The latest result, which must be up to date, names no road that stops short.")
    length_m = short_roads.REACHES_ONWARD * result.summary["reach_m"]
    editable = Scenario.objects.active_in(scenario.project).filter(preferred=False)
    return [each for each in editable if _extend(each, short["ends"], length_m, user)]


def _extend(scenario: Scenario, places: list[list[float]], length_m: float, user: User) -> bool:
    sections = list(scenario.sections.active())
    if not sections:
        return False
    reaches = [section.width_m / 2 + road_ends.JOINED_M for section in sections]
    ends = road_ends.free_ends([section.shape for section in sections], reaches)
    ends = [end for end in ends if any(math.dist((end.x, end.y), place) <= _SAME_END_M for place in places)]
    for end in ends:
        last, towards = sections[end.road], _POINTS[round(math.degrees(math.atan2(end.east, end.north)) / 45) % 8]
        onward = unsaved_copy(
            last, name=f"{last.name[:170]}, onward to the {towards}", geometry=end.onward(length_m), road_type=OUTSIDE
        )
        _unmitigate(onward, scenario)
        onward._history_user = user  # type: ignore[attr-defined]
        onward.save()
    return bool(ends)


def _unmitigate(onward: RoadSection, scenario: Scenario) -> None:
    """An option's quieter surface stops with the project, so the road beyond keeps the one that it was copied with."""
    source = scenario
    while source.kind == Scenario.Kind.MITIGATION and source.copied_from:
        source = source.copied_from
    nearest = min(source.sections.active(), key=lambda section: section.shape.distance(onward.shape), default=None)
    if source is not scenario and nearest:
        onward.surface, onward.surface_correction_db = nearest.surface, nearest.surface_correction_db
