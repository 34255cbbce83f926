"""Which receivers are at which building."""

from collections import defaultdict
from collections.abc import Sequence

import shapely

from assessments.methods import addressing
from assessments.methods.addressing import Shapes
from assessments.projects.models import Project
from assessments.receivers.models import DETAILS, FURTHEST_FROM_BUILDING_M, Receiver
from assessments.site.models import Building

_AT_A_WALL_M = 1.5
_FURTHEST_MOVED_M = 1000
_SHARED_DETAILS = [name for name in DETAILS if name not in ("label", "addresses")]


def occupants_of(project: Project, buildings: Sequence[Building], outlines: Shapes) -> dict[int, list[Receiver]]:
    """Receivers by the index of their building. An archived one counts, so that a building left out stays out."""
    by_pk: dict[int | None, int] = {building.pk: index for index, building in enumerate(buildings)}
    by_source = {building.source_id: index for index, building in enumerate(buildings) if building.source_id}
    west, south, east, north = shapely.box(*shapely.total_bounds(outlines)).buffer(_FURTHEST_MOVED_M).bounds
    nearby = Receiver.objects.filter(project=project, x__range=(west, east), y__range=(south, north))
    unplaced = Receiver.objects.filter(project=project, x__isnull=True).exclude(source_id="")
    found, loose = defaultdict(list), []
    for receiver in (nearby | unplaced).select_for_update():
        if (index := by_pk.get(receiver.building_id, by_source.get(receiver.source_id))) is not None:
            found[index].append(receiver)
        elif receiver.located and not receiver.archived_at:
            loose.append(receiver)
    for own, index in _homes_of(loose, outlines).items():
        found[index].append(loose[own])
    return {index: sorted(receivers, key=lambda receiver: receiver.pk) for index, receivers in found.items()}


def _homes_of(loose: list[Receiver], outlines: Shapes) -> dict[int, int]:
    """An address may lie anywhere on its section. Anything else was put where it is on purpose."""
    if not loose:
        return {}
    points = shapely.points([(receiver.x, receiver.y) for receiver in loose])
    owners = addressing.owners(points, outlines)
    return (
        addressing.nearest_within(points, outlines, FURTHEST_FROM_BUILDING_M)
        | {own: index for own, index in owners.items() if _is_address_point(loose[own])}
        | addressing.nearest_within(points, outlines, _AT_A_WALL_M)
    )


def _is_address_point(receiver: Receiver) -> bool:
    return receiver.building_id is None and addressing.is_address(receiver.label)


def absorb_households(receivers: list[Receiver]) -> list[Receiver]:
    """Make one building's plain addresses households of the first, and return those that it now stands for."""
    first, *others = receivers
    alike = [
        other
        for other in others
        if other.version == 1
        and addressing.is_address(other.label)
        and all(getattr(other, name) == getattr(first, name) for name in _SHARED_DETAILS)
    ]
    if not alike or not addressing.is_address(first.label):
        return []
    addresses = addressing.in_street_order([line for each in (first, *alike) for line in each.letter_addresses])
    first.addresses, first.households = "\n".join(addresses), len(addresses)
    return alike
