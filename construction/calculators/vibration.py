"""Free-field vibration from one source at one distance, by methods A to D."""

import math
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from assessments.calculator_kit.spec import Calculator, Input, Output, Step
from assessments.errors import InputError
from construction.methods.vibration import fwd
from construction.methods.vibration.criteria import perception
from construction.methods.vibration.equations import GUIDE, compaction_energy_j, drop_energy_j
from construction.methods.vibration.inverse import largest_charge_for_vibration_kg, setback_m
from construction.methods.vibration.soil import CLASS_NAMES, Soil
from construction.methods.vibration.sources import SOURCES, Blasting, Ground, Source, source_from
from construction.methods.vibration.wording import ppv_text, rounded_down

SourceName = Literal[
    "measured",
    "roller",
    "percussive-piling",
    "vibratory-piling",
    "dynamic-compaction",
    "stone-columns",
    "tunnelling",
    "blasting",
    "fwd",
]
SensorValue = Annotated[float, Field(ge=1e-6, le=1e5)]

SOIL_FIELDS = ("alpha_per_m", "soil_class", "scala_blows")
DROP_FIELDS = ("drop_mass_kg", "drop_height_m")
COMPACTION_FIELDS = ("drum_diameter_m", "blows_per_m", "peak_load_kn", "amplitude_mm")
SOURCE_FIELDS: dict[str, tuple[str, ...]] = {
    "measured": ("ppv_10m_mm_s", *SOIL_FIELDS, "frequency_hz"),
    "roller": ("drums", "amplitude_mm", "drum_width_m", "phase"),
    "percussive-piling": ("energy_j", *DROP_FIELDS, "toe_depth_m", "kp"),
    "vibratory-piling": ("phase", "energy_j"),
    "dynamic-compaction": ("energy_j", *DROP_FIELDS),
    "stone-columns": (),
    "tunnelling": (),
    "blasting": ("charge_kg",),
    "fwd": ("sensor_distances_m", "sensor_ppv_mm_s", "test_energy_j", "energy_j", *DROP_FIELDS, *COMPACTION_FIELDS),
}


def optional(title: str, description: str, most: float, least: float = 1e-6) -> float | None:
    return Field(None, title=title, description=description, ge=least, le=most)


class VibrationInput(Input):
    source: SourceName = Field(
        title="Source of vibration",
        description="The kind of work, which sets the method.",
        json_schema_extra={"labels": {name: kind.title for name, kind in SOURCES.items()}},
    )
    distance_m: float = Field(
        title="Distance (m)", description="Along the ground, from the source to the building.", ge=1e-3, le=1e5
    )
    exceedance_pct: Literal[5, 33, 50] = Field(
        5,
        title="Chance of being exceeded (%)",
        description="For rollers, vibratory piling and stone columns. 5% is the cautious choice.",
    )
    charge_kg: float | None = optional("Charge (kg)", "The explosive fired in one delay.", 1e6)
    drums: int | None = Field(None, title="Vibrating drums", description="Usually 1 or 2.", ge=1, le=10)
    amplitude_mm: float | None = optional("Drum amplitude (mm)", "The largest, from the roller's data sheet.", 100)
    drum_width_m: float | None = optional("Drum width (m)", "From the roller's data sheet.", 20)
    phase: Literal["all", "steady", "start-up"] | None = Field(
        None, title="Phase of operation", description="Start-up includes running down. The default is all phases."
    )
    energy_j: float | None = optional("Energy (J)", "Of one blow, drop or cycle. 1 kJ is 1,000 J.", 1e10)
    drop_mass_kg: float | None = optional("Drop mass (kg)", "With the drop height, in place of the energy.", 1e6)
    drop_height_m: float | None = optional("Drop height (m)", "How far the hammer or tamper falls.", 100)
    toe_depth_m: float | None = optional("Pile toe depth (m)", "A shallow toe gives the most vibration.", 500, 0)
    kp: float | None = optional(
        "Ground factor kp", "5 for piles driven to refusal; 3 through hard soil or obstructions; 1 in softer soil.", 100
    )
    ppv_10m_mm_s: float | None = optional("Measured ppv at 10 m (mm/s)", "Peak particle velocity.", 1e4, 0)
    alpha_per_m: float | None = optional("Soil attenuation (1/m)", "If it was measured on this site.", 10, 0)
    soil_class: Literal["I", "II", "III", "IV"] | None = Field(
        None,
        title="Soil class",
        description="Give the class, a Scala reading or the attenuation.",
        json_schema_extra={"labels": dict(CLASS_NAMES)},
    )
    scala_blows: float | None = optional("Scala reading (blows per 100 mm)", "Needs the frequency too.", 1000, 0)
    frequency_hz: float | None = optional("Dominant frequency (Hz)", "Of the machine's vibration.", 1000)
    sensor_distances_m: list[SensorValue] | None = Field(
        None, title="FWD sensor distances (m)", description="From the load plate.", max_length=200
    )
    sensor_ppv_mm_s: list[SensorValue] | None = Field(
        None, title="FWD sensor ppv (mm/s)", description="One for each sensor, in the same order.", max_length=200
    )
    test_energy_j: float | None = optional("FWD test energy (J)", "Drop mass × 9.81 × drop height.", 1e10)
    drum_diameter_m: float | None = optional("Drum diameter (m)", "For compaction energy.", 20)
    blows_per_m: float | None = optional("Blows per metre", "For compaction energy.", 1e4)
    peak_load_kn: float | None = optional("Peak load (kN)", "For compaction energy.", 1e5)
    limit_mm_s: float | None = optional("Limit to meet (mm/s)", "To find the distance at which it is met.", 1e4)


class VibrationOutput(Output):
    ppv_mm_s: float = Field(title="Vibration on open ground (mm/s ppv)")
    perception: str = Field(title="How that level feels")
    setback_m: float | None = Field(default=None, title="Distance at which the limit is met (m)")
    largest_charge_kg: float | None = Field(default=None, title="Indicative largest charge (kg)")


def source_and_ground(given: VibrationInput) -> tuple[Source, Ground, list[Step]]:
    """The source and ground that the input describes, and the working for any energy derived on the way."""
    values = given.model_dump(exclude_none=True, include=set(SOURCE_FIELDS[given.source]))
    steps = _energy(values) if "drop_mass_kg" in SOURCE_FIELDS[given.source] else []
    if steps:
        values["energy_j"] = steps[0].value
    soil = _soil(given) if given.source == "measured" else Soil()
    line = None
    if given.source == "fwd":
        line = fwd.fit(*_all_of(values, ("sensor_distances_m", "sensor_ppv_mm_s", "test_energy_j"), "method B"))
    return source_from(given.source, values), Ground(soil, line, given.exceedance_pct), steps


def _all_of(values: dict, names: tuple[str, ...], purpose: str) -> list:
    if missing := [name for name in names if name not in values]:
        raise InputError(dict.fromkeys(missing, f"This is needed for {purpose}."))
    return [values[name] for name in names]


def _energy(values: dict) -> list[Step]:
    ways = [way for way in (("energy_j",), DROP_FIELDS, COMPACTION_FIELDS) if values.keys() & set(way)]
    if len(ways) > 1:
        raise InputError({"energy_j": "Give the energy in one way only: in joules, as a drop, or from the roller."})
    if ways == [DROP_FIELDS]:
        mass, height = _all_of(values, DROP_FIELDS, "the energy of a drop")
        equation, energy, number = f"{mass:g} × 9.81 × {height:g}", drop_energy_j(mass, height), 14
    elif ways == [COMPACTION_FIELDS]:
        diameter, blows, load_kn, amplitude_mm = _all_of(values, COMPACTION_FIELDS, "compaction energy")
        terms = (diameter, blows, load_kn * 1e3, amplitude_mm / 1e3)
        equation, energy, number = " × ".join(f"{term:g}" for term in terms), compaction_energy_j(*terms), 17
    else:
        return []
    return [Step(term="Energy", equation=equation, value=energy, unit="J", source=f"{GUIDE}, equation {number}")]


def _soil(given: VibrationInput) -> Soil:
    stated = [name for name in SOIL_FIELDS if getattr(given, name) is not None]
    if len(stated) > 1:
        raise InputError(dict.fromkeys(stated, "Describe the soil in one way only."))
    if given.scala_blows is not None and given.frequency_hz is None:
        raise InputError({"frequency_hz": "A Scala reading needs the machine's dominant frequency."})
    return Soil(given.alpha_per_m, given.scala_blows, given.soil_class or "")


def calculate(given: VibrationInput) -> VibrationOutput:
    source, ground, steps = source_and_ground(given)
    with np.errstate(over="ignore"):
        ppv = float(source.ppv(given.distance_m, ground))
    if not math.isfinite(ppv):
        raise OverflowError
    result = VibrationOutput(
        ppv_mm_s=ppv,
        perception=perception(ppv),
        warnings=[*source.distance_warnings(given.distance_m), *source.notes(ground)],
        working=[*steps, *source.working(given.distance_m, ground)],
    )
    if isinstance(source, Blasting):
        result.working.append(Step(term="Uncertainty", value=source.CAUTION))
    if unused := _unused_fields(given, source):
        result.warnings.append(f"Not used for this source: {', '.join(unused)}.")
    if given.limit_mm_s:
        _answer_inverse(result, source, ground, given.distance_m, given.limit_mm_s)
    return result


def _unused_fields(given: VibrationInput, source: Source) -> list[str]:
    stated = given.model_dump(exclude_defaults=True)
    used = {"source", "distance_m", "limit_mm_s", *SOURCE_FIELDS[given.source]}
    return [name for name in stated if name not in used and not (name == "exceedance_pct" and source.uses_probability)]


def _answer_inverse(result: VibrationOutput, source: Source, ground: Ground, distance_m: float, limit: float) -> None:
    setback = setback_m(source, limit, ground)
    if math.isinf(setback):
        result.warnings.append("The limit is not met at any distance up to 100 km.")
    else:
        result.setback_m = setback
        if setback and source.distance_warnings(setback):
            result.warnings.append("The distance at which the limit is met is outside the method's range.")
    if isinstance(source, Blasting):
        result.largest_charge_kg = float(largest_charge_for_vibration_kg(distance_m, limit))


def answer(result: VibrationOutput) -> str:
    said = f"Vibration on open ground is about {ppv_text(result.ppv_mm_s)} mm/s."
    if result.setback_m is not None:
        said += f" The limit is met from {max(1, math.ceil(result.setback_m)):,} m away."
    if result.largest_charge_kg:
        said += f" At your distance it allows a charge of about {rounded_down(result.largest_charge_kg)} kg."
    return said


CALCULATOR = Calculator(
    title="Ground vibration",
    summary="Vibration from rollers, piling, blasting, tunnelling or a measured machine, and how far it reaches.",
    input=VibrationInput,
    output=VibrationOutput,
    calculate=calculate,
    answer=answer,
    page="vibration-calculators:vibration",
    example={"source": "measured", "ppv_10m_mm_s": 7, "soil_class": "II", "distance_m": 25, "limit_mm_s": 5},
)
