"""The vibration that a neighbour is likely to get, which decides what they are told and offered.

Method D lets a 10 m measurement fall only with the square root of distance and the least attenuation that the soil
could have. That is safe for judging compliance, but would relocate homes a kilometre from a 14 t excavator.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from construction.methods.vibration.assessment import Assessment, assess
from construction.methods.vibration.checks import Machine
from construction.methods.vibration.equations import Floats, floats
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


def likely(assessed: Assessed) -> Assessment:
    """With method D capped at the FTA's rate of decay, unless this site's ground has been tested."""
    rules = assessed.site.rules
    if rules.ground.soil.alpha_per_m is not None or rules.ground.soil.scala_blows is not None:
        return assessed.result
    return assess([_fading(each) for each in assessed.machines], assessed.distances_m, assessed.buildings, rules)
