"""The Category A and B vibration limits for a receiver."""

from typing import Literal

from pydantic import Field

from assessments.calculator_kit.spec import Calculator, Input, Output, Step
from assessments.errors import InputError
from construction.methods.vibration.criteria import OBLIGATIONS, OVER_A, OVER_B, Criteria, frequency_warnings
from construction.methods.vibration.equations import GUIDE


class CriteriaInput(Input):
    receiver: Literal["occupied-ppf", "occupied-other", "building"] = Field(
        title="Receiver",
        description="Protected buildings are homes, schools, marae and hospital wards.",
        json_schema_extra={
            "labels": {
                "occupied-ppf": "People in a home or other protected building",
                "occupied-other": "People in another building",
                "building": "The building itself, for damage",
            }
        },
    )
    period: Literal["day", "night"] | None = Field(
        None, title="Period", description="Day is 6:30 am to 8 pm. Needed for occupied buildings, except for blasting."
    )
    character: Literal["transient", "continuous", "blasting"] = Field(
        "continuous",
        title="Kind of vibration",
        description="Transient comes in separate blows, as from impact piling. Rollers and drilling are continuous.",
    )
    structure: Literal["light", "reinforced"] = Field(
        "light",
        title="Structure",
        description="Light covers houses and light commercial buildings; reinforced covers framed and heavy ones.",
    )
    frequency_hz: float | None = Field(
        None, title="Dominant frequency (Hz)", description="If unknown, the lowest limit is used.", gt=0, le=10_000
    )
    din_class: Literal["commercial", "dwelling", "sensitive"] | None = Field(
        None, title="DIN 4150-3 building class", description="Only where conditions cite DIN 4150-3 for damage."
    )


class CriteriaOutput(Output):
    category_a_mm_s: float = Field(title="Category A (mm/s ppv)")
    category_b_mm_s: float = Field(title="Category B (mm/s ppv)")
    location: str = Field(title="Where it applies")
    over_a: str = Field(default=OBLIGATIONS[OVER_A], title="If Category A is exceeded")
    over_b: str = Field(default=OBLIGATIONS[OVER_B], title="If Category B is exceeded")


def calculate(given: CriteriaInput) -> CriteriaOutput:
    if given.period is None and given.receiver != "building" and given.character != "blasting":
        raise InputError({"period": "Say whether it is day or night."})
    criteria = Criteria(din_4150=given.din_class is not None)
    inside = criteria.occupants(given.receiver, given.period or "day", given.character)
    if inside is None:
        return _for_the_building(given, criteria)
    blasting = given.character == "blasting"
    return CriteriaOutput(
        category_a_mm_s=inside.a,
        category_b_mm_s=inside.b,
        location="Inside the building or on the ground outside, whichever is higher"
        if blasting
        else "Inside the building",
        working=[
            Step(term=f"Category {name}", value=limit, unit="mm/s", source=f"{GUIDE}, table 3")
            for name, limit in zip("AB", inside, strict=True)
        ],
    )


def _for_the_building(given: CriteriaInput, criteria: Criteria) -> CriteriaOutput:
    found = criteria.building(given.structure, given.din_class or "", given.character, given.frequency_hz)
    how = f"at {given.frequency_hz:g} Hz" if given.frequency_hz else "the lowest value, as the frequency is not known"
    continuous = given.character == "continuous"
    if criteria.din_4150:
        how, source = "the long-term value" if continuous else how, "DIN 4150-3"
        warnings = ["The DIN 4150-3 values have not been checked against the standard's text."]
    else:
        how, source = f"{how}; halved for continuous vibration" if continuous else how, f"{GUIDE}, table 4"
        warnings = frequency_warnings(given.frequency_hz)
    working = [
        Step(term="Category A", value=found.a, unit="mm/s", source=f"{GUIDE}, table 3"),
        Step(term="Category B", equation=how, value=found.b, unit="mm/s", source=source),
    ]
    if given.receiver != "building":
        working.insert(0, Step(term="Occupants", value="Table 3 sets no limit for them here: the building's applies."))
    on_top_floor = criteria.din_4150 and continuous
    return CriteriaOutput(
        category_a_mm_s=found.a,
        category_b_mm_s=found.b,
        location="At the foundation and on the top floor" if on_top_floor else "At the foundation",
        warnings=warnings,
        working=working,
    )


CALCULATOR = Calculator(
    title="Vibration limits",
    summary="The Category A and B limits for people and for buildings, and what exceeding each obliges.",
    input=CriteriaInput,
    output=CriteriaOutput,
    calculate=calculate,
    answer=lambda result: (
        f"Keep within {result.category_a_mm_s:.3g} mm/s (Category A). Category B is {result.category_b_mm_s:.3g} mm/s."
    ),
    example={"receiver": "occupied-ppf", "period": "night", "character": "continuous"},
)
