"""What every source of vibration has in common."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import Annotated, ClassVar

from numpy.typing import ArrayLike

from assessments.calculator_kit.spec import Step
from construction.methods.storable import DERIVED
from construction.methods.vibration.equations import GUIDE, Floats
from construction.methods.vibration.fwd import Fit
from construction.methods.vibration.soil import Soil


@dataclass(frozen=True)
class Ground:
    """What a prediction takes from the project rather than from the machine."""

    soil: Soil = field(default_factory=Soil)
    fwd: Annotated[Fit | None, DERIVED] = None
    exceedance_pct: int = 5


@dataclass(frozen=True, kw_only=True)
class Source(ABC):
    frequency_hz: float | None = None
    character: str = ""
    """Overrides `usual_character`, for sources that can be either transient or continuous."""

    title: ClassVar[str]
    reference: ClassVar[str] = "table 13"
    usual_character: ClassVar[str] = "continuous"
    distance_range_m: ClassVar[tuple[float, float]] = (0, math.inf)
    uses_probability: ClassVar[bool] = False

    @abstractmethod
    def ppv(self, distance_m: ArrayLike, ground: Ground) -> Floats:
        """Free-field ppv in mm/s. It always falls with distance."""

    @abstractmethod
    def equation(self, distance_m: float, ground: Ground) -> str:
        """The equation with its numbers put in."""

    @property
    def judged_as(self) -> str:
        return "blasting" if self.usual_character == "blasting" else self.character or self.usual_character

    def notes(self, ground: Ground) -> list[str]:
        """Warnings that hold at any distance."""
        return []

    def distance_warnings(self, distance_m: float) -> list[str]:
        return outside("The distance", distance_m, *self.distance_range_m, "m")

    def working(self, distance_m: float, ground: Ground) -> list[Step]:
        chance = f", with a {ground.exceedance_pct}% chance of being exceeded" if self.uses_probability else ""
        ppv = float(self.ppv(distance_m, ground))
        return [guide_step(f"Free-field ppv{chance}", self.equation(distance_m, ground), ppv, "mm/s", self.reference)]


def outside(what: str, value: float, low: float, high: float, unit: str) -> list[str]:
    """A warning that names the range, or nothing when the value is within it."""
    if low <= value <= high:
        return []
    span, unit = f"{low:g} to {high:g}" if low else f"up to {high:g}", f" {unit}".rstrip()
    return [f"{what}, {value:.4g}{unit}, is outside the method's range of {span}{unit}."]


def guide_step(term: str, equation: str, value: float, unit: str, reference: str) -> Step:
    return Step(term=term, equation=equation, value=value, unit=unit, source=f"{GUIDE}, {reference}")
