"""What the equipment library makes of a machine's name."""

from pydantic import Field

from assessments.calculator_kit.spec import Calculator, Input, Output, Step
from construction.methods.equipment.matching import LONGEST_NAME, match


class PlantMatchInput(Input):
    name: str = Field(title="Machine", description="As it is written in a plant list.", max_length=LONGEST_NAME)


class PlantMatchOutput(Output):
    type: str | None = Field(default=None, description="Null if the name is unknown.")
    sure: bool = Field(default=False, description="If false, a person should check the match.")
    key: str | None = Field(default=None, description="The entry's `library_key`.")
    entry: str | None = None
    lp10_db: float | None = None
    lafmax10_db: float | None = Field(default=None, description="Published, or else estimated.")
    lafmax_estimated: bool = False
    vibrates: bool = False
    stand_in: str | None = Field(default=None, description="What it is taken as, if no level is published for it.")


def calculate(given: PlantMatchInput) -> PlantMatchOutput:
    found = match(given.name)
    entry, warnings = found.entry, [found.reason] if found.reason else []
    if entry is None:
        return PlantMatchOutput(warnings=warnings)
    working = [Step(term="Level at 10 m", value=entry.lp10_db, unit="dB", source=entry.level_source)]
    if entry.ppv_10m_mm_s is not None:
        ppv = Step(term="Vibration at 10 m", value=entry.ppv_10m_mm_s, unit="mm/s", source=entry.vibration_reference)
        working.append(ppv)
    return PlantMatchOutput(
        type=entry.type or None,
        sure=found.sure,
        key=entry.key,
        entry=entry.name,
        lp10_db=entry.lp10_db,
        lafmax10_db=entry.maximum_db,
        lafmax_estimated=entry.lafmax10_db is None and entry.lp10_db is not None,
        vibrates=entry.vibrates,
        stand_in=entry.stand_in or None,
        warnings=warnings,
        working=working,
    )


CALCULATOR = Calculator(
    title="Plant match",
    summary="The library's type, noise and vibration for a machine's name, make or model.",
    input=PlantMatchInput,
    output=PlantMatchOutput,
    calculate=calculate,
    page=None,
    example={"name": "Cat 320 with hammer"},
)
