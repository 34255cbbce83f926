"""Tier 2: whether a road needs a full noise assessment, from an unscreened cross-section at the nearest PPF."""

from typing import Literal

from pydantic import Field

from assessments.calculator_kit.spec import Calculator, Input, Output, Step
from assessments.methods.decibels import whole_db
from surfaces.calculators import crtn
from surfaces.methods import nzs6806, road_screening
from surfaces.methods.correction_sets import BUILT_IN
from surfaces.methods.corrections import CorrectionSet

OWN_RULE = "Roadnoise's own rule"
DRAFT_SET = "nz-2022-draft"


class ScreenInput(Input):
    road_type: Literal["new", "altered"] = Field(
        "new", title="Kind of road", description="New where there was no road before, which has the stricter criteria."
    )
    aadt: int = Field(
        title="Daily traffic (vehicles a day)",
        description="The annual average daily traffic (AADT) in the design year, in both directions.",
        ge=1,
        le=1_000_000,
    )
    speed_kmh: float = Field(title="Speed (km/h)", description="The mean speed, or else the speed limit.", ge=1, le=300)
    heavy_pct: float = Field(title="Heavy vehicles (%)", description="Trucks and buses, of all traffic.", ge=0, le=100)
    surface: str = Field(title="Road surface", description="Such as Grade 3/5, SMA-10 or EPA-7 40 mm.", max_length=100)
    distance_m: float = Field(
        title="Distance to the nearest PPF (m)",
        description="From the edge of the traffic lanes to the nearest home, school, marae or hospital.",
        ge=0,
        le=100_000,
    )
    gradient_pct: float = Field(0, title="Gradient (%)", description="5 means a rise of 5 m in 100 m.", ge=0, le=50)


class ScreenOutput(Output):
    tier3_advised: bool = Field(title="A Tier 3 assessment is advised")
    laeq_24h_db: float = Field(title="LAeq(24h) at the nearest PPF (dB)")
    category_a_db: int = Field(title="Category A criterion (dB)")
    correction_set: dict[str, str]


def calculate(given: ScreenInput, corrections: CorrectionSet = BUILT_IN[DRAFT_SET]) -> ScreenOutput:
    correction = corrections.correct(given.surface, given.heavy_pct, given.speed_kmh)
    section = given.model_dump(include={"speed_kmh", "heavy_pct", "distance_m", "gradient_pct"})
    result = crtn.CALCULATOR.run(section | {"flow_18h": given.aadt, "surface_correction_db": correction.correction_db})
    assert result.laeq_24h_db is not None
    limit = nzs6806.criteria(given.road_type, given.aadt).a_db
    label = corrections.label()
    warnings = [label["notice"], *correction.notes, *result.warnings]
    if given.aadt < nzs6806.LOWEST_AADT:
        warnings.append("NZS 6806 applies from 2,000 vehicles a day, so its criteria are only a guide here.")
    threshold = Step(
        term="Tier 3 is advised from",
        equation=f"Category A ({limit} dB) − 3, with hard ground and no screening",
        value=limit - road_screening.TIER3_MARGIN_DB,
        unit="dB",
        source=OWN_RULE,
    )
    return ScreenOutput(
        tier3_advised=road_screening.tier3_advised(result.laeq_24h_db, limit),
        laeq_24h_db=result.laeq_24h_db,
        category_a_db=limit,
        correction_set=label,
        warnings=warnings,
        working=[*result.working, threshold],
    )


def answer(result: ScreenOutput) -> str:
    advice = "A Tier 3 assessment is advised" if result.tier3_advised else "A Tier 3 assessment is not needed"
    level, limit = whole_db(result.laeq_24h_db), result.category_a_db
    return f"{advice}: the nearest PPF would get {level} dB with nothing in the way, against {limit} dB for Category A."


CALCULATOR = Calculator(
    title="Road-traffic Tier 2 screen",
    summary="Whether a road needs a full noise assessment, from its traffic and nearest home. Roadnoise's own rule.",
    input=ScreenInput,
    output=ScreenOutput,
    calculate=calculate,
    answer=answer,
    example={"aadt": 12000, "speed_kmh": 80, "heavy_pct": 10, "surface": "Grade 3/5", "distance_m": 40},
)
