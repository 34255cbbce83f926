"""`roadnoise calc tier2`."""

from typing import Any

from pydantic import Field, create_model

from assessments.calculator_kit.spec import Calculator, Input, Output, Step
from assessments.methods.tier2 import QUESTIONS, SECOND_GROUP_TRIGGER, SOURCE, screen

_ANSWERS: dict[str, Any] = {name: (bool, Field(title=question.text)) for name, question in QUESTIONS.items()}
Tier2Input = create_model("Tier2Input", __base__=Input, **_ANSWERS)


class Tier2Output(Output):
    tier3_required: bool
    triggers: list[str] = Field(description="The answers that require Tier 3.")
    summary: str


def calculate(given: Input) -> Tier2Output:
    outcome = screen(given.model_dump())
    groups = [
        ("first seven", "One or more requires Tier 3", outcome.first_group),
        ("other eight", f"{SECOND_GROUP_TRIGGER} or more require Tier 3", outcome.second_group),
    ]
    return Tier2Output(
        tier3_required=outcome.tier3_required,
        triggers=outcome.triggers,
        summary=outcome.sentence,
        working=[
            Step(term=f"Yes answers among the {group}", equation=rule, value=len(yes), source=SOURCE)
            for group, rule, yes in groups
        ],
    )


CALCULATOR = Calculator(
    title="Tier 2 screen",
    summary="Fifteen questions that say whether works need a detailed assessment. "
    "A PPF is a protected building, such as a home, school, marae or hospital.",
    input=Tier2Input,
    output=Tier2Output,
    calculate=calculate,
    example=dict.fromkeys(QUESTIONS, False) | {"night_work": True, "near_ppf": True},
    answer=lambda result: result.summary,
)
