"""`roadnoise calc spbi`."""

import math
from typing import Annotated, Literal

from pydantic import Field, field_validator

from assessments.calculator_kit.spec import Calculator, Input, Output, Step
from surfaces.methods.surveys import spbi

_SOURCE = "Queensland Pavement Surface Noise Resource Manual paper (2005), equation 1"
_SPEEDS = {name: f"{name.title()}: cars {car}, trucks {truck} km/h" for name, (car, truck) in spbi.SPEEDS_KMH.items()}
# Thirds typed as 33.3 should pass.
_MIX_SLACK_PCT = 0.11

PassBy = Annotated[float, Field(ge=0, le=140)]


class SpbiInput(Input):
    car_db: PassBy = Field(title="Cars (dB)", description="The maximum level at 7.5 m, at the reference speed.")
    medium_truck_db: PassBy = Field(title="Medium trucks (dB)")
    heavy_truck_db: PassBy = Field(title="Heavy trucks (dB)")
    mix_pct: list[Annotated[float, Field(ge=0, le=100)]] = Field(
        min_length=3, max_length=3, title="Traffic mix (%)", description="Cars, medium trucks and heavy trucks."
    )
    speed: Literal["low", "medium", "high"] = Field(title="Speeds", json_schema_extra={"labels": {**_SPEEDS}})

    @field_validator("mix_pct")
    @classmethod
    def _is_all_the_traffic(cls, mix_pct: list[float]) -> list[float]:
        if not math.isclose(sum(mix_pct), 100, abs_tol=_MIX_SLACK_PCT):
            raise ValueError(f"The three shares add up to {sum(mix_pct):g}, not 100.")
        return mix_pct


class SpbiOutput(Output):
    spbi_db: float = Field(title="Statistical Pass-by Index (dB)")


def calculate(given: SpbiInput) -> SpbiOutput:
    levels = {"Cars": given.car_db, "Medium trucks": given.medium_truck_db, "Heavy trucks": given.heavy_truck_db}
    weighted = zip(levels.items(), spbi.weights(given.mix_pct, given.speed), strict=True)
    return SpbiOutput(
        spbi_db=spbi.spbi_db(list(levels.values()), given.mix_pct, given.speed),
        working=[
            Step(
                term=name, equation=f"{db:g} + 10 lg {w:.4g}", value=db + 10 * math.log10(w), unit="dB", source=_SOURCE
            )
            for (name, db), w in weighted
            if w
        ],
    )


CALCULATOR = Calculator(
    title="Statistical Pass-by Index",
    summary="One figure for a surface's noise under a mix of traffic, from the pass-by levels of cars and trucks.",
    input=SpbiInput,
    output=SpbiOutput,
    calculate=calculate,
    example={"car_db": 79, "medium_truck_db": 82, "heavy_truck_db": 85, "mix_pct": [90, 5, 5], "speed": "medium"},
    answer=lambda result: (
        f"The index is {result.spbi_db:.1f} dB. It is for comparing surfaces, not a level at a house."
    ),
)
