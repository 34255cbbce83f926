"""How quickly the ground soaks up vibration, for method D."""

import math
from dataclasses import dataclass

# The lowest attenuation of each class in table 15, in 1/m. Class IV has no row there, so it gets none.
CLASS_ALPHA_PER_M = {"I": 0.01, "II": 0.003, "III": 0.0003, "IV": 0.0}
CLASS_NAMES = {
    "I": "Class I: weak or soft (peat, mud, loose sand, topsoil)",
    "II": "Class II: can be dug with a shovel (most sands, clays, silts, gravel)",
    "III": "Class III: needs a pick (dense sand, dry consolidated clay, some rock)",
    "IV": "Class IV: hard rock",
}
SCALA_RANGE_BLOWS = (0.2, 11.7)


def scala_alpha_per_m(scala_blows: float, frequency_hz: float) -> float:
    """Attenuation from a Scala penetrometer reading, in blows per 100 mm. Equations 18 and 19.

    >>> round(scala_alpha_per_m(0, frequency_hz=10), 4)
    0.0728
    """
    return 0.0364 * math.exp(-0.471 * scala_blows) * frequency_hz / 5


@dataclass(frozen=True)
class Soil:
    """What is known of the ground. The most direct measure given is the one used."""

    alpha_per_m: float | None = None
    scala_blows: float | None = None
    soil_class: str = ""

    def attenuation(self, frequency_hz: float | None) -> tuple[float, str]:
        """The coefficient in 1/m, and how it was found."""
        if self.alpha_per_m is not None:
            return self.alpha_per_m, "as stated"
        if self.scala_blows is not None and frequency_hz:
            how = f"0.0364 × e^(−0.471 × {self.scala_blows:g}) × {frequency_hz:g} / 5 (equations 18 and 19)"
            return scala_alpha_per_m(self.scala_blows, frequency_hz), how
        if self.soil_class == "IV":
            return 0.0, "none, as table 15 has no row for class IV"
        if self.soil_class:
            return CLASS_ALPHA_PER_M[self.soil_class], f"the lowest of class {self.soil_class} in table 15"
        if self.scala_blows is not None:
            return 0.0, "none, as a Scala reading needs the machine's frequency"
        return 0.0, "none, as the soil is not known"
