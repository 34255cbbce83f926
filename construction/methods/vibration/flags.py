"""What the general limits do not cover, so that a specialist must assess it individually."""

from dataclasses import dataclass

import numpy as np
import shapely

from construction.methods.vibration.assessment import NEAREST_M
from construction.methods.vibration.criteria import BUILDING_CATEGORY_A_MM_S
from construction.methods.vibration.site import Assessed
from construction.methods.vibration.wording import ppv_text

WITHIN_M = 50.0
# The reason, and how near the work it must be to matter. The guide gives no distance for the last two.
CONCERNS = {
    "historic": ("Historic or fragile building", WITHIN_M),
    "sensitive": ("Particularly sensitive", WITHIN_M),
    "multi-storey": ("More than one storey", WITHIN_M),
    "instruments": ("Sensitive instruments", np.inf),
    "settlement": ("History of settlement: ask a geotechnical engineer", np.inf),
}


@dataclass(frozen=True)
class Flag:
    label: str
    reason: str
    distance_m: float
    free_field_mm_s: float | None
    receiver: int | None = None
    service: int | None = None

    @property
    def level_text(self) -> str:
        return "Not assessed" if self.free_field_mm_s is None else f"{ppv_text(self.free_field_mm_s)} mm/s"


def flags(assessed: Assessed) -> list[Flag]:
    """Nearest first. Machines with no data count too, since they may shake as much as any."""
    return sorted([*_buildings(assessed), *_services(assessed)], key=lambda flag: flag.distance_m)


def _buildings(assessed: Assessed) -> list[Flag]:
    site, nearest_m = assessed.site, np.fmin.reduce(assessed.distances_m)
    reach_m = np.array([max((CONCERNS[key][1] for key in each.concerns), default=0) for each in site.premises])
    found = []
    for at in np.flatnonzero(nearest_m <= reach_m[site.index]):
        concerns = (CONCERNS[key] for key in site.premises[site.index[at]].concerns)
        reason = "; ".join(words for words, within_m in concerns if nearest_m[at] <= within_m)
        ppv = _number(assessed.result.free_field_mm_s[at])
        found.append(Flag(site.receivers.labels[at], reason, float(nearest_m[at]), ppv, int(site.receivers.ids[at])))
    return found


def _services(assessed: Assessed) -> list[Flag]:
    """Those within 50 m, or further off where the ground shakes more than Category A allows a building."""
    site, job = assessed.site, assessed.job
    if not site.services:
        return []
    apart = {text: shapely.distance(shape, site.service_shapes) for text, shape in job.places.items() if text}
    nearest_m, highest = np.full((2, len(site.services)), np.nan)
    for placed, machine in zip(job.plant, assessed.machines, strict=True):
        if placed.place:
            nearest_m = np.fmin(nearest_m, apart[placed.place])
        if placed.place and machine.source:
            highest = np.fmax(
                highest, machine.source.ppv(np.maximum(apart[placed.place], NEAREST_M), site.rules.ground)
            )
    return [
        Flag(
            service.name,
            "Underground service: ask its owner for a limit",
            float(distance),
            _number(ppv),
            None,
            service.id,
        )
        for service, distance, ppv in zip(site.services, nearest_m, highest, strict=True)
        if distance <= WITHIN_M or ppv > BUILDING_CATEGORY_A_MM_S
    ]


def _number(value: float) -> float | None:
    return None if np.isnan(value) else float(value)
