"""Tier 1: how likely a project is to have a road-traffic noise problem."""

from pydantic import Field

from assessments.calculator_kit.spec import Calculator, Input, Output, Step
from surfaces.methods import road_screening

SOURCE = "Road-traffic Tier 1 (unchecked)"


class RiskInput(Input):
    aadt: int = Field(
        title="Daily traffic in the opening year",
        description="The annual average daily traffic (AADT) when the road opens, in both directions.",
        ge=0,
        le=1_000_000,
    )
    ppfs: int = Field(
        title="PPFs within 200 m",
        description="Protected premises and facilities: homes, schools, marae and hospital wards.",
        ge=0,
        le=1_000_000,
    )


class RiskOutput(Output):
    risk: str = Field(title="Risk of a road-traffic noise problem")
    traffic_risk: str = Field(title="From the traffic")
    ppf_risk: str = Field(title="From the number of PPFs")


def calculate(given: RiskInput) -> RiskOutput:
    traffic, ppfs = road_screening.traffic_risk(given.aadt), road_screening.ppf_risk(given.ppfs)
    risk = road_screening.overall_risk(traffic, ppfs)
    rules = [
        ("Traffic", "Low, medium and high above 2,000, 10,000 and 50,000 vehicles a day in the opening year", traffic),
        ("PPFs", "Low, medium and high above 0, 50 and 200 PPFs", ppfs),
        ("Overall", "Not applicable if either is; else high if either is, low if both are, otherwise medium", risk),
    ]
    working = [Step(term=term, equation=rule, value=value, source=SOURCE) for term, rule, value in rules]
    return RiskOutput(risk=risk, traffic_risk=traffic, ppf_risk=ppfs, working=working)


def answer(result: RiskOutput) -> str:
    if result.risk == road_screening.NOT_APPLICABLE:
        return "A road-traffic noise assessment does not apply, because there is too little traffic or no PPF nearby."
    return f"The risk of a road-traffic noise problem is {result.risk}."


CALCULATOR = Calculator(
    title="Road-traffic Tier 1 risk",
    summary="Rate a new or altered road's noise risk from its traffic and the number of homes nearby.",
    input=RiskInput,
    output=RiskOutput,
    calculate=calculate,
    answer=answer,
    example={"aadt": 12000, "ppfs": 80},
)
