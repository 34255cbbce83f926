"""Each kind of vibration source: what describes it, its ppv, its stated range and its working."""

import dataclasses
import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

from numpy.typing import ArrayLike

from assessments.calculator_kit.spec import Step
from assessments.errors import InputError
from construction.methods.vibration import equations
from construction.methods.vibration.base import Ground, Source, guide_step, outside
from construction.methods.vibration.equations import Floats
from construction.methods.vibration.fwd import Fit, scaled_distance
from construction.methods.vibration.soil import SCALA_RANGE_BLOWS


@dataclass(frozen=True, kw_only=True)
class Blasting(Source):
    charge_kg: float
    site_constant: float | None = None

    title = "Blasting (method A)"
    reference = "equation 12"
    usual_character = "blasting"
    CAUTION: ClassVar[str] = (
        "Blasting predictions are medians: real sites give 0.4 to 4 times the figure. Confirm them by trial blasts."
    )

    def ppv(self, distance_m: ArrayLike, ground: Ground) -> Floats:
        return equations.blasting_ppv(distance_m, self.charge_kg)

    def equation(self, distance_m: float, ground: Ground) -> str:
        return f"1140 × ({distance_m:.4g} / √{self.charge_kg:g})^−1.6"


@dataclass(frozen=True, kw_only=True)
class Roller(Source):
    drums: int
    amplitude_mm: float
    drum_width_m: float
    phase: str = "all"
    """With "all", the higher of steady running and starting up."""

    title = "Vibrating roller (method C)"
    distance_range_m = (2, 110)
    uses_probability = True

    def ppv(self, distance_m: ArrayLike, ground: Ground) -> Floats:
        steady, start_up = self._phases(distance_m, ground)
        return {"steady": steady, "start-up": start_up}.get(self.phase, steady.clip(min=start_up))

    def _phases(self, distance_m: ArrayLike, ground: Ground) -> tuple[Floats, Floats]:
        terms = (distance_m, self.drums, self.amplitude_mm, self.drum_width_m, ground.exceedance_pct)
        return equations.roller_steady_ppv(*terms), equations.roller_start_up_ppv(*terms)

    def equation(self, distance_m: float, ground: Ground) -> str:
        steady, start_up = self._phases(distance_m, ground)
        reach, pct = f"({distance_m:.4g} + {self.drum_width_m:g})", ground.exceedance_pct
        if self.phase == "steady" or (self.phase == "all" and steady >= start_up):
            return f"{equations.ROLLER_STEADY_K[pct]:g} × √{self.drums} × ({self.amplitude_mm:g} / {reach})^1.5, steady"
        return (
            f"{equations.ROLLER_START_UP_K[pct]:g} × √{self.drums} × {self.amplitude_mm:g}^1.5 / {reach}^1.3, start-up"
        )

    def notes(self, ground: Ground) -> list[str]:
        return [
            *outside("The number of drums", self.drums, 1, 2, ""),
            *outside("The amplitude", self.amplitude_mm, 0.4, 1.72, "mm"),
            *outside("The drum width", self.drum_width_m, 0.75, 2.2, "m"),
        ]


@dataclass(frozen=True, kw_only=True)
class PercussivePiling(Source):
    energy_j: float
    toe_depth_m: float
    kp: float

    title = "Impact (percussive) piling (method C)"
    reference = "tables 13 and 14"
    usual_character = "transient"

    def ppv(self, distance_m: ArrayLike, ground: Ground) -> Floats:
        return equations.percussive_piling_ppv(distance_m, self.energy_j, self.toe_depth_m, self.kp)

    def equation(self, distance_m: float, ground: Ground) -> str:
        return f"{self.kp:g} × √{self.energy_j:.0f} / (√({distance_m:.4g}² + {self.toe_depth_m:g}²))^1.3"

    def notes(self, ground: Ground) -> list[str]:
        return [
            *outside("The hammer energy", self.energy_j / 1e3, 1.5, 85, "kJ"),
            *outside("The toe depth", self.toe_depth_m, 0.75, 27, "m"),
            *outside("The factor kp", self.kp, 1, 5, ""),
        ]

    def distance_warnings(self, distance_m: float) -> list[str]:
        return outside("The slope distance from the pile toe", math.hypot(distance_m, self.toe_depth_m), 1, 111, "m")


@dataclass(frozen=True, kw_only=True)
class VibratoryPiling(Source):
    phase: str = "all"
    energy_j: float | None = None
    """Energy per cycle. It is not in the equation, but the range is stated in it."""

    title = "Vibratory piling (method C)"
    distance_range_m = (1, 100)
    uses_probability = True

    def ppv(self, distance_m: ArrayLike, ground: Ground) -> Floats:
        return equations.vibratory_piling_ppv(distance_m, self.phase, ground.exceedance_pct)

    def equation(self, distance_m: float, ground: Ground) -> str:
        k, decay = equations.VIBRATORY_PILING_K[ground.exceedance_pct], equations.VIBRATORY_PILING_DECAY[self.phase]
        return f"{k:g} / {distance_m:.4g}^{decay}"

    def notes(self, ground: Ground) -> list[str]:
        return outside("The energy per cycle", self.energy_j / 1e3, 1.2, 10.7, "kJ") if self.energy_j else []


@dataclass(frozen=True, kw_only=True)
class DynamicCompaction(Source):
    energy_j: float

    title = "Dynamic compaction (method C)"
    usual_character = "transient"
    distance_range_m = (5, 100)

    def ppv(self, distance_m: ArrayLike, ground: Ground) -> Floats:
        return equations.dynamic_compaction_ppv(distance_m, self.energy_j)

    def equation(self, distance_m: float, ground: Ground) -> str:
        return f"0.037 × (√{self.energy_j:.0f} / {distance_m:.4g})^1.7"

    def notes(self, ground: Ground) -> list[str]:
        return outside("The tamper's energy", self.energy_j / 1e6, 1, 12, "MJ")


@dataclass(frozen=True, kw_only=True)
class StoneColumns(Source):
    title = "Vibrated stone columns (method C)"
    distance_range_m = (8, 100)
    uses_probability = True

    def ppv(self, distance_m: ArrayLike, ground: Ground) -> Floats:
        return equations.stone_columns_ppv(distance_m, ground.exceedance_pct)

    def equation(self, distance_m: float, ground: Ground) -> str:
        return f"{equations.STONE_COLUMNS_K[ground.exceedance_pct]:g} / {distance_m:.4g}^1.4"


@dataclass(frozen=True, kw_only=True)
class Tunnelling(Source):
    tunnel_depth_m: float = 0.0
    """Counts for ground-borne noise only: table 13 measures distance along the surface."""

    title = "Tunnelling (method C)"
    distance_range_m = (10, 100)

    def ppv(self, distance_m: ArrayLike, ground: Ground) -> Floats:
        return equations.tunnelling_ppv(distance_m)

    def equation(self, distance_m: float, ground: Ground) -> str:
        return f"180 / {distance_m:.4g}^1.3"


@dataclass(frozen=True, kw_only=True)
class Measured(Source):
    ppv_10m_mm_s: float

    title = "Measured plant (method D)"
    reference = "equation 20"

    def ppv(self, distance_m: ArrayLike, ground: Ground) -> Floats:
        return equations.measured_ppv(distance_m, self.ppv_10m_mm_s, ground.soil.attenuation(self.frequency_hz)[0])

    def equation(self, distance_m: float, ground: Ground) -> str:
        alpha, _ = ground.soil.attenuation(self.frequency_hz)
        return f"{self.ppv_10m_mm_s:g} × √(10 / {distance_m:.4g}) × e^(−{alpha:.3g} × ({distance_m:.4g} − 10))"

    def notes(self, ground: Ground) -> list[str]:
        soil = ground.soil
        if soil.alpha_per_m is not None:
            return []
        if soil.scala_blows is not None and self.frequency_hz:
            return outside("The Scala reading", soil.scala_blows, *SCALA_RANGE_BLOWS, "blows per 100 mm")
        alpha, how = soil.attenuation(self.frequency_hz)
        return [] if alpha else [f"Soil attenuation is {how}. This overstates vibration beyond 10 m."]

    def working(self, distance_m: float, ground: Ground) -> list[Step]:
        alpha, how = ground.soil.attenuation(self.frequency_hz)
        return [guide_step("Soil attenuation", how, alpha, "1/m", "method D"), *super().working(distance_m, ground)]


@dataclass(frozen=True, kw_only=True)
class Fwd(Source):
    """Piling or compaction of known energy, on ground whose propagation was measured."""

    energy_j: float

    title = "Piling or compaction on ground tested by FWD (method B)"
    reference = "equation 16"
    distance_range_m = (0, 50)

    def ppv(self, distance_m: ArrayLike, ground: Ground) -> Floats:
        return _fit_of(ground).ppv(distance_m, self.energy_j)

    def equation(self, distance_m: float, ground: Ground) -> str:
        line = _fit_of(ground)
        scaled = float(scaled_distance(distance_m, self.energy_j))
        return f"({line.b:.4g} + 1.96 × {line.standard_error_mm_s:.4g}) × {scaled:.4g}^{line.m:.4g}"

    def working(self, distance_m: float, ground: Ground) -> list[Step]:
        line, scaled = _fit_of(ground), float(scaled_distance(distance_m, self.energy_j))
        return [
            guide_step(
                "Fitted constant b", "least squares on lg ppv against lg scaled distance", line.b, "", "equation 15"
            ),
            guide_step("Fitted slope m", "", line.m, "", "equation 15"),
            guide_step("Standard error", "√(Σ residual² / (n − 2))", line.standard_error_mm_s, "mm/s", "equation 16"),
            guide_step("Scaled distance", f"{distance_m:.4g} / √{self.energy_j:.0f}", scaled, "m/√J", "equation 13"),
            *super().working(distance_m, ground),
        ]


def _fit_of(ground: Ground) -> Fit:
    if ground.fwd is None:
        raise InputError({"sensor_ppv_mm_s": "Method B needs the readings from an FWD test."})
    return ground.fwd


SOURCES: dict[str, type[Source]] = {
    "measured": Measured,
    "roller": Roller,
    "percussive-piling": PercussivePiling,
    "vibratory-piling": VibratoryPiling,
    "dynamic-compaction": DynamicCompaction,
    "stone-columns": StoneColumns,
    "tunnelling": Tunnelling,
    "blasting": Blasting,
    "fwd": Fwd,
}


def field_names(name: str) -> list[str]:
    """The values that describe a source of this kind."""
    return [each.name for each in dataclasses.fields(SOURCES[name])]


def source_from(name: str, values: Mapping[str, Any]) -> Source:
    """Build a source from whichever of `values` it uses. Raises `InputError` for any that it needs and lacks."""
    kind = SOURCES[name]
    given = {key: values[key] for key in field_names(name) if values.get(key) not in (None, "")}
    needed = [each.name for each in dataclasses.fields(kind) if each.default is dataclasses.MISSING]
    if missing := [key for key in needed if key not in given]:
        raise InputError(dict.fromkeys(missing, f"This is needed for: {kind.title}."))
    return kind(**given)
