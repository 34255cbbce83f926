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
from construction.methods.vibration.soil import Soil
from construction.methods.vibration.sources import Ground, Measured

FTA_EXPONENT = 1.5
"""FTA, Transit Noise and Vibration Impact Assessment Manual (2018), read second-hand."""


@dataclass(frozen=True, kw_only=True)
class _Fading(Measured):
    def ppv(self, distance_m: ArrayLike, ground: Ground) -> Floats:
        usual = self.ppv_10m_mm_s * (10 / floats(distance_m)) ** FTA_EXPONENT
        return np.minimum(super().ppv(distance_m, ground), usual)


def _fading(machine: Machine, soil: Soil) -> Machine:
    if type(source := machine.source) is not Measured:
        return machine
    # A Scala reading gives an attenuation only with the machine's frequency.
    is_tested = soil.alpha_per_m is not None or (soil.scala_blows is not None and source.frequency_hz)
    return machine if is_tested else replace(machine, source=_Fading(**vars(source)))


def likely_setbacks(assessed: Assessed) -> list[Setbacks | None]:
    """For each machine, on the same footing as `likely`. None for one that could not be assessed."""
    rules, kinds = assessed.site.rules, assessed.buildings.kinds or (Building(),)
    machines = (_fading(each, rules.ground.soil) for each in assessed.machines)
    return [setbacks(each.source, kinds, rules) if each.source else None for each in machines]


def likely(assessed: Assessed) -> Assessment:
    """With method D capped at the FTA's rate of decay, unless its attenuation comes from a test of this site."""
    rules = assessed.site.rules
    machines = [_fading(each, rules.ground.soil) for each in assessed.machines]
    return assess(machines, assessed.distances_m, assessed.buildings, rules)
