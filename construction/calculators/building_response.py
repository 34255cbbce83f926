"""Vibration at a building's foundation and on a floor, from the level on open ground."""

from typing import Literal

from pydantic import Field

from assessments.calculator_kit.spec import Calculator, Input, Output, Step
from construction.methods.vibration import buildings
from construction.methods.vibration.criteria import perception
from construction.methods.vibration.equations import GUIDE
from construction.methods.vibration.wording import ppv_text


class ResponseInput(Input):
    ppv_mm_s: float = Field(
        title="Vibration on open ground (mm/s ppv)", description="The free-field level at the building.", ge=0, le=1e5
    )
    foundation: Literal["slab", "single-family", "low-rise", "masonry-footings", "masonry-piles"] = Field(
        title="Foundation",
        description="If unsure, a slab is the most cautious.",
        json_schema_extra={"labels": dict(buildings.FOUNDATION_NAMES)},
    )
    storeys: int = Field(0, title="Storeys above the foundation", description="The ground floor is 0.", ge=0, le=200)
    resonant_floor: bool = Field(
        True, title="The floor can resonate", description="Timber floors and suspended concrete slabs can."
    )
    storey_rule: Literal["compound", "guide-example"] = Field(
        "compound",
        title="Rule for storeys",
        description="The guide's example amplifies vibration, though its table and text reduce it.",
        json_schema_extra={"labels": dict(buildings.STOREY_RULES)},
    )


class ResponseOutput(Output):
    foundation_mm_s: tuple[float, float] = Field(title="At the foundation, low to high (mm/s ppv)")
    floor_mm_s: tuple[float, float] = Field(title="On the floor, low to high (mm/s ppv)")
    perception: str = Field(title="How the higher level feels")


def calculate(given: ResponseInput) -> ResponseOutput:
    coupling = buildings.FOUNDATION_FACTORS[given.foundation]
    storey = [
        float(buildings.storey_factor(each, given.storeys, given.storey_rule)) for each in buildings.STOREY_FACTORS
    ]
    resonance = buildings.RESONANCE_FACTOR if given.resonant_floor else 1.0
    low, high = (given.ppv_mm_s * factor for factor in coupling)
    floor = (low * storey[0] * resonance, high * storey[1] * resonance)
    return ResponseOutput(
        foundation_mm_s=(low, high),
        floor_mm_s=floor,
        perception=perception(floor[1]),
        working=[
            Step(
                term="Foundation factor",
                equation=buildings.FOUNDATION_NAMES[given.foundation],
                value=f"{coupling[0]:g} to {coupling[1]:g}",
                source=f"{GUIDE}, table 9",
            ),
            Step(
                term=f"Factor for storey {given.storeys}",
                equation=buildings.STOREY_RULES[given.storey_rule],
                value=f"{storey[0]:.3g} to {storey[1]:.3g}",
                source=f"{GUIDE}, tables 10 and 11",
            ),
            Step(term="Floor resonance factor", value=resonance, source=f"{GUIDE}, table 10"),
        ],
    )


CALCULATOR = Calculator(
    title="Vibration inside a building",
    summary="Turns vibration on open ground into the level at a building's foundation and on its floors.",
    input=ResponseInput,
    output=ResponseOutput,
    calculate=calculate,
    answer=lambda result: (
        f"Allow for {ppv_text(result.foundation_mm_s[1])} mm/s at the foundation "
        f"and {ppv_text(result.floor_mm_s[1])} mm/s on the floor."
    ),
    example={"ppv_mm_s": 1.5, "foundation": "low-rise", "storeys": 1},
)
