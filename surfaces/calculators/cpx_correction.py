"""`roadnoise calc cpx-correction`."""

from typing import Literal

from pydantic import Field

from assessments.calculator_kit.spec import Calculator, Input, Output, Step
from surfaces.methods.surveys import cpx, pass_by, uncertainty

_REPORT = "Road Surface Noise Corrections, Part 2 (2022)"
_FAMILIES = {"porous": "Porous asphalt", "chipseal": "Chipseal or slurry", "dense": "SMA or asphaltic concrete"}


class CpxCorrectionInput(Input):
    cpx_db: float = Field(
        ge=60, le=130, title="CPX level (dB)", description="P1 tyre at 80 km/h. For a surface, use its upper quartile."
    )
    family: Literal["porous", "chipseal", "dense"] = Field(
        title="Kind of surface", json_schema_extra={"labels": {**_FAMILIES}}
    )


class CpxCorrectionOutput(Output):
    sel_db: float = Field(title="Sound exposure level (SEL) of one passing car, adjusted (dB)")
    correction_db: float = Field(title="Correction to CRTN (dB)")
    uncertainty_db: float = Field(title="Uncertainty of the correction, at 95% (± dB)")


def calculate(given: CpxCorrectionInput) -> CpxCorrectionOutput:
    line = cpx.PUBLISHED[given.family]
    sel_db, table = line.sel_db(given.cpx_db), f"{_REPORT}, table 4-2"
    return CpxCorrectionOutput(
        sel_db=pass_by.adjusted_sel_db(sel_db),
        correction_db=pass_by.correction_db(sel_db),
        uncertainty_db=uncertainty.expanded(uncertainty.CORRECTION),
        warnings=[warning] if (warning := line.range_warning(given.cpx_db)) else [],
        working=[
            Step(term="SEL", equation=line.equation, value=sel_db, unit="dB", source=f"{_REPORT}, {line.source}"),
            *(Step(term=term, value=db, unit="dB", source=table) for term, db in pass_by.ADJUSTMENTS_DB.items()),
            Step(term="Less CRTN's own SEL for a car", value=-pass_by.CRTN_CAR_SEL_DB, unit="dB", source=table),
        ],
    )


CALCULATOR = Calculator(
    title="Correction from a CPX level",
    summary="Turns the level measured beside a trailer's tyre (close-proximity, or CPX) into a surface correction.",
    input=CpxCorrectionInput,
    output=CpxCorrectionOutput,
    calculate=calculate,
    example={"cpx_db": 100.8, "family": "chipseal"},
    answer=lambda result: f"Add {result.correction_db:+.1f} dB to CRTN, by the 2022 draft method for light vehicles.",
)
