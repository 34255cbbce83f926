"""The inverse questions for a whole site: each machine's setback, and the largest charge."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from construction.methods.vibration import inverse
from construction.methods.vibration.assessment import NEAREST_M, Buildings
from construction.methods.vibration.checks import SOUND_CHECKS, Building, Check, Rules, checks_for, site_constant_of
from construction.methods.vibration.equations import Floats
from construction.methods.vibration.sources import Blasting, Source, Tunnelling

WORST_SITE_FACTOR = 4.0
"""Real blasts give up to this many times the median."""


@dataclass(frozen=True)
class Setbacks:
    """Whole metres, rounded up, beyond which every building is within a limit. None when over 100 km."""

    category_a_m: int | None
    category_b_m: int | None
    survey_m: int | None
    """For Category A for building damage alone."""


@lru_cache(maxsize=1024)
def setbacks(source: Source, kinds: tuple[Building, ...], rules: Rules) -> Setbacks:
    """
    >>> from construction.methods.vibration.sources import Measured
    >>> setbacks(Measured(ppv_10m_mm_s=5.1), (Building(by_night=False),), Rules())
    Setbacks(category_a_m=1041, category_b_m=42, survey_m=11)
    """
    checks = {check for kind in kinds for check in checks_for(source, kind, rules)}
    damage = [check for check in checks if check.name == "damage"]
    asked = ((checks, 0), (checks, 1), (damage, 0))
    return Setbacks(*(_setback_m(source, some, category, rules) for some, category in asked))


def _setback_m(source: Source, checks: Iterable[Check], category: int, rules: Rules) -> int | None:
    allowed = min(check.limits[category] / check.factor for check in checks if check.name not in SOUND_CHECKS)
    distance = inverse.setback_m(source, allowed, rules.ground)
    if limits_db := [check.limits[category] for check in checks if check.name in SOUND_CHECKS]:
        distance = max(distance, _sound_setback_m(source, min(limits_db)))
    return None if math.isinf(distance) else math.ceil(distance)


def _sound_setback_m(source: Source, limit_db: float) -> float:
    if isinstance(source, Blasting):
        return inverse.airblast_setback_m(source.charge_kg, limit_db, site_constant_of(source))
    depth_m = source.tunnel_depth_m if isinstance(source, Tunnelling) else 0
    return math.sqrt(max(0, inverse.ground_borne_setback_m(limit_db) ** 2 - depth_m**2))


@dataclass(frozen=True)
class LargestCharge:
    """The charge in one delay that keeps every receiver within Category A. It is indicative until trial blasts."""

    charge_kg: float
    cautious_kg: float
    """If the site gives four times the median vibration."""
    receiver: int
    limited_by: str


def largest_charge(source: Blasting, distances_m: Floats, buildings: Buildings, rules: Rules) -> LargestCharge | None:
    if np.isnan(distances_m).all():
        return None
    distance = np.maximum(distances_m, NEAREST_M)
    checks = [checks_for(source, kind, rules) for kind in buildings.kinds]
    allowed_mm_s = [min(c.limits.a / c.factor for c in each if c.name != "airblast") for each in checks]
    allowed_db = [min(c.limits.a for c in each if c.name == "airblast") for each in checks]
    shaking = inverse.largest_charge_for_vibration_kg(distance, buildings.spread(allowed_mm_s))
    cautious = inverse.largest_charge_for_vibration_kg(distance, buildings.spread(allowed_mm_s) / WORST_SITE_FACTOR)
    airblast = inverse.largest_charge_for_airblast_kg(distance, buildings.spread(allowed_db), site_constant_of(source))
    charges = np.minimum(shaking, airblast)
    receiver = int(np.nanargmin(charges))
    return LargestCharge(
        charge_kg=float(charges[receiver]),
        cautious_kg=float(np.nanmin(np.minimum(cautious, airblast))),
        receiver=receiver,
        limited_by="airblast" if airblast[receiver] < shaking[receiver] else "vibration",
    )
