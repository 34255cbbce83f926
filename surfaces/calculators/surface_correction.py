"""The correction that a surface adds to a CRTN prediction."""

from typing import Literal

from pydantic import Field

from assessments.calculator_kit.spec import Calculator, Input, Output, Step
from surfaces.methods.correction_sets import BUILT_IN
from surfaces.methods.corrections import CorrectionSet
from surfaces.methods.names import LONGEST_NAME


class SurfaceInTraffic(Input):
    surface: str = Field(
        title="Surface",
        description="As you or RAMM would write it, such as 2CHIP 3/5, SMA-10 or 40 mm EPA 7.",
        max_length=LONGEST_NAME,
    )
    heavy_pct: float | None = Field(
        None, title="Heavy vehicles (%)", description="Needed by sets with a value for trucks.", ge=0, le=100
    )
    speed_kmh: float | None = Field(
        None, title="Traffic speed (km/h)", description="Needed by sets with a value for trucks.", ge=1, le=300
    )


class CorrectionInput(SurfaceInTraffic):
    set: Literal["nz-2022-draft", "nz-2014", "nz-2007", "qld-2005"] = Field(
        "nz-2022-draft",
        title="Correction set",
        description="One of the built-in sets. The surface catalogue also has those that an administrator has loaded.",
        json_schema_extra={"labels": {key: each.name for key, each in BUILT_IN.items()}},
    )


class CorrectionOutput(Output):
    correction_db: float = Field(title="Correction added to CRTN (dB)")
    surface: str = Field(title="Surface")
    set: str
    set_title: str = Field(title="Correction set")
    status: str = Field(title="Status of the set")


def explain(corrections: CorrectionSet, given: SurfaceInTraffic) -> CorrectionOutput:
    """A correction from any set, with its working."""
    found = corrections.correct(given.surface, given.heavy_pct, given.speed_kmh)
    whole_flow = found.truck_db is None
    term = found.row if whole_flow else f"Cars on {found.row} (Rc)"
    working = [Step(term=term, value=found.car_db, unit="dB", source=found.source)]
    if not whole_flow:
        equation = "10 lg{[(1 − p/100)·10^(Rc/10) + (p/100 + 5p/V)·10^(Rt/10)] / (1 + 5p/V)}"
        source = "Guide to state highway road surface noise (2014), 2.8"
        mixed_db = found.correction_db - found.offset_db
        working += [
            Step(term=f"Trucks on {found.row} (Rt)", value=found.truck_db, unit="dB", source=found.source),
            Step(term="Cars and trucks together (R)", equation=equation, value=mixed_db, unit="dB", source=source),
        ]
    if found.offset_db:
        working.append(Step(term="From CRTN to the set's reference surface", value=found.offset_db, unit="dB"))
    working.append(Step(term="Correction", value=found.correction_db, unit="dB"))
    return CorrectionOutput(
        correction_db=found.correction_db,
        surface=found.surface,
        set=found.set,
        set_title=found.set_title,
        status=found.status.value,
        warnings=[*filter(None, [corrections.caution]), *found.notes],
        working=working,
    )


def calculate(given: CorrectionInput) -> CorrectionOutput:
    return explain(BUILT_IN[given.set], given)


def answer(result: CorrectionOutput) -> str:
    amount = f"{abs(result.correction_db):.1f}".removesuffix(".0")
    if amount == "0":
        return f"{result.surface} makes no change to the prediction."
    effect = f"adds {amount} dB to" if result.correction_db > 0 else f"takes {amount} dB off"
    return f"{result.surface} {effect} the prediction."


CALCULATOR = Calculator(
    title="Surface correction",
    summary="How many decibels a road surface adds to, or takes from, a road-traffic noise prediction.",
    input=CorrectionInput,
    output=CorrectionOutput,
    calculate=calculate,
    answer=answer,
    page="corrections:calculator",
    example={"set": "nz-2022-draft", "surface": "2CHIP 3/5", "heavy_pct": 10, "speed_kmh": 80},
)
