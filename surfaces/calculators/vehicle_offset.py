"""`roadnoise calc vehicle-offset`."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from assessments.calculator_kit.spec import Calculator, Input, Output, Step
from assessments.errors import InputError
from surfaces.methods.surveys.pass_by import vehicle_offset

_SOURCE = "Road Surface Noise Corrections, Part 2 (2022), section D.3.2"

Levels = Annotated[list[Annotated[float, Field(ge=0, le=140)]], Field(min_length=2, max_length=1000)]


class VehicleOffsetInput(Input):
    fleet_db: Levels = Field(title="The fleet's SEL at each site (dB)", description="Separated by commas.")
    test_vehicle_db: Levels = Field(
        title="The test vehicle's SEL at the same sites (dB)", description="In the same order."
    )

    @model_validator(mode="after")
    def _in_pairs(self) -> Self:
        if len(self.fleet_db) != len(self.test_vehicle_db):
            raise InputError({"test_vehicle_db": f"Give one level for each of the {len(self.fleet_db)} sites."})
        return self


class VehicleOffsetOutput(Output):
    offset_db: float = Field(title="Offset (dB)")
    standard_error_db: float = Field(title="Its standard error (dB)")


def calculate(given: VehicleOffsetInput) -> VehicleOffsetOutput:
    offset_db, error_db = vehicle_offset(given.fleet_db, given.test_vehicle_db)
    pairs = enumerate(zip(given.fleet_db, given.test_vehicle_db, strict=True), start=1)
    return VehicleOffsetOutput(
        offset_db=offset_db,
        standard_error_db=error_db,
        working=[
            Step(term=f"Site {number}", equation=f"{fleet:g} − {own:g}", value=fleet - own, unit="dB", source=_SOURCE)
            for number, (fleet, own) in pairs
        ],
    )


CALCULATOR = Calculator(
    title="Test vehicle offset",
    summary="How much quieter a test vehicle is than the fleet, from the sound exposure levels (SEL) of both.",
    input=VehicleOffsetInput,
    output=VehicleOffsetOutput,
    calculate=calculate,
    example={"fleet_db": [81.0, 76.5, 72.0], "test_vehicle_db": [79.4, 74.3, 70.1]},
    answer=lambda result: f"Add {result.offset_db:+.1f} dB to the test vehicle's SEL to estimate the fleet's.",
)
