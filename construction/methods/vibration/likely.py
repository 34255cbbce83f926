"""The vibration that a neighbour is likely to get, which decides what they are told and offered.

Method D lets a 10 m measurement fall only with the square root of distance and the least attenuation that the soil
could have. That is safe for judging compliance, but would relocate homes a kilometre from a 14 t excavator.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from construction.methods.vibration.assessment import Assessment, assess
from construction.methods.vibration.checks import Building, Machine
from construction.methods.vibration.equations import Floats, floats
from construction.methods.vibration.reach import Setbacks, setbacks
from construction.methods.vibration.site import Assessed
from construction.methods.vibration.sources import Ground, Measured

FTA_EXPONENT = 1.5
"""FTA, Transit Noise and Vibration Impact Assessment Manual (2018), read second-hand."""


@dataclass(frozen=True, kw_only=True)
class _Fading(Measured):
    def ppv(self, distance_m: ArrayLike, ground: Ground) -> Floats:
        usual = self.ppv_10m_mm_s * (10 / floats(distance_m)) ** FTA_EXPONENT
        return np.minimum(super().ppv(distance_m, ground), usual)


def _fading(machine: Machine) -> Machine:
    return replace(machine, source=_Fading(**vars(machine.source))) if type(machine.source) is Measured else machine


def _is_tested(ground: Ground) -> bool:
    return ground.soil.alpha_per_m is not None or ground.soil.scala_blows is not None


def likely_setbacks(assessed: Assessed) -> list[Setbacks | None]:
    """For each machine, on the same footing as `likely`. None for one that could not be assessed."""
    rules, kinds = assessed.site.rules, assessed.buildings.kinds or (Building(),)
    machines = assessed.machines if _is_tested(rules.ground) else map(_fading, assessed.machines)
    return [setbacks(each.source, kinds, rules) if each.source else None for each in machines]


def likely(assessed: Assessed) -> Assessment:
    """With method D capped at the FTA's rate of decay, unless this site's ground has been tested."""
    rules = assessed.site.rules
    if _is_tested(rules.ground):
        return assessed.result
    return assess([_fading(each) for each in assessed.machines], assessed.distances_m, assessed.buildings, rules)
