"""The level at each address, kept with a revision so that council's questions are answered from what was issued."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from pydantic import JsonValue, TypeAdapter

from assessments.projects.models import Project
from assessments.receivers.models import Receiver
from construction.methods.addresses import comparable
from construction.methods.neighbours import Effect

KEPT_WITHIN_M = 1000
MOST_KEPT = 5000


class Place(NamedTuple):
    address: str
    distance_m: int | None
    level_db: int | None
    limit_db: int | None
    """None if it is not in use during the work."""
    loudest_from: date | None = None
    loudest_to: date | None = None


_PLACES = TypeAdapter(list[Place])


def places_of(project: Project, effects: Sequence[Effect]) -> list[Place]:
    """`effects` are worst first. A building of several households has a place for each."""
    shared = Receiver.objects.active_in(project).exclude(addresses="").only("label", "addresses")
    households = {receiver.pk: receiver.letter_addresses for receiver in shared}
    return [
        Place(
            address,
            None if effect.distance_m is None else round(effect.distance_m),
            effect.level_db,
            None if effect.limit_db is None else round(effect.limit_db),
            min(effect.loud_dates, default=None),
            max(effect.loud_dates, default=None),
        )
        for effect in effects
        if effect.over_noise or (effect.distance_m or 0) <= KEPT_WITHIN_M
        for address in dict.fromkeys([effect.label, *households.get(effect.receiver_id, ())])
    ][:MOST_KEPT]


def searchable(places: Sequence[Place]) -> list[str]:
    return [comparable(place.address) for place in places]


def to_json(places: Sequence[Place]) -> JsonValue:
    stored: JsonValue = _PLACES.dump_python(list(places), mode="json")
    return stored


def from_json(stored: JsonValue) -> list[Place]:
    return _PLACES.validate_python(stored or [])
