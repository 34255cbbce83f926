"""The checks that one source must pass at one building, and the frozen inputs that they are made from."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from construction.methods.equipment.library import VIBRATING_KINDS
from construction.methods.vibration import equations
from construction.methods.vibration.buildings import FOUNDATION_FACTORS, worst_floor_factor
from construction.methods.vibration.criteria import AIRBLAST_LIMITS_DB, GROUND_BORNE_LIMITS_DB, Criteria, Limits
from construction.methods.vibration.equations import Floats
from construction.methods.vibration.sound import SURFACE_SITE_CONSTANT
from construction.methods.vibration.sources import Blasting, Ground, Source, Tunnelling, source_from

# Stored results refer to these by position, so add new ones at the end.
CHECKS = {
    "damage": "Building damage",
    "day": "People, by day",
    "night": "People, at night",
    "blasting": "People, blasting",
    "airblast": "Airblast",
    "ground-borne-day": "Ground-borne noise, by day",
    "ground-borne-night": "Ground-borne noise, at night",
}
SOUND_CHECKS = frozenset({"airblast", "ground-borne-day", "ground-borne-night"})


@dataclass(frozen=True)
class Rules:
    """A project's ground and criteria."""

    ground: Ground = field(default_factory=Ground)
    criteria: Criteria = field(default_factory=Criteria)
    storey_rule: str = "compound"


@dataclass(frozen=True)
class Building:
    """What matters about a receiver. The defaults are a home of unknown construction, which is the cautious case."""

    foundation: str = ""
    floors: int = 1
    resonant_floor: bool = True
    structure: str = "light"
    din_class: str = "dwelling"
    is_ppf: bool = True
    by_day: bool = True
    """Whether it is occupied during work between 6:30 am and 8 pm."""
    by_night: bool = True

    @property
    def foundation_factor(self) -> float:
        return FOUNDATION_FACTORS[self.foundation][1]

    def floor_factor(self, rules: Rules) -> float:
        """The worst floor's ppv relative to open ground."""
        return self.foundation_factor * float(worst_floor_factor(self.floors, self.resonant_floor, rules.storey_rule))

    @property
    def periods(self) -> list[str]:
        return [period for period, occupied in (("day", self.by_day), ("night", self.by_night)) if occupied]


@dataclass(frozen=True)
class Machine:
    name: str
    kind: str = "other"
    quantity: int = 1
    source: Source | None = None

    @property
    def lacks_data(self) -> bool:
        return self.source is None and self.kind in VIBRATING_KINDS


def machine_from(values: Mapping[str, Any]) -> Machine:
    """A machine from a plant item's fields. Raises `InputError` if its vibration is only partly described."""
    source = source_from(values["vibration_source"], values) if values.get("vibration_source") else None
    return Machine(values["name"], values.get("kind", "other"), values.get("quantity", 1), source)


@dataclass(frozen=True)
class Check:
    name: str
    limits: Limits
    factor: float = 1.0
    """On the free-field ppv, to give the level that is judged. Sound has none."""


def checks_for(source: Source, building: Building, rules: Rules) -> list[Check]:
    """Everything that applies to this source at this building."""
    character, criteria = source.judged_as, rules.criteria
    damage = criteria.building(building.structure, building.din_class, character, source.frequency_hz)
    checks = [Check("damage", damage, building.foundation_factor)]
    receiver = "occupied-ppf" if building.is_ppf else "occupied-other"
    for period in building.periods[:1] if character == "blasting" else building.periods:
        if limits := criteria.occupants(receiver, period, character):
            inside = building.floor_factor(rules)
            # Table 3 puts the blasting limit inside and the text puts it on the ground outside: judge the higher.
            checks.append(
                Check("blasting", limits, max(inside, 1)) if character == "blasting" else Check(period, limits, inside)
            )
    return checks + _sound_checks(source, building)


def _sound_checks(source: Source, building: Building) -> list[Check]:
    protected = building.periods if building.is_ppf else []
    if isinstance(source, Blasting):
        return [
            Check("airblast", AIRBLAST_LIMITS_DB if protected else Limits(AIRBLAST_LIMITS_DB.b, AIRBLAST_LIMITS_DB.b))
        ]
    if isinstance(source, Tunnelling):
        return [Check(f"ground-borne-{period}", GROUND_BORNE_LIMITS_DB[period]) for period in protected]
    return []


def site_constant_of(source: Blasting) -> float:
    """A charge not known to be confined is taken to be on the surface, which is the loudest."""
    return source.site_constant or SURFACE_SITE_CONSTANT


def sound_db(source: Source, distance_m: ArrayLike) -> Floats:
    """Airblast from blasting or ground-borne noise from tunnelling; NaN for other sources."""
    if isinstance(source, Blasting):
        return equations.airblast_db(distance_m, source.charge_kg, site_constant_of(source))
    if isinstance(source, Tunnelling):
        return equations.ground_borne_noise_db(np.hypot(distance_m, source.tunnel_depth_m))
    return np.full(np.shape(distance_m), math.nan)
