"""The guideline noise limits at a given time."""

from datetime import datetime

from pydantic import Field, field_validator

from assessments.calculator_kit.spec import Calculator, Input, Output, Step
from assessments.errors import InputError
from assessments.methods.calendar import REGIONS, holiday_name, region_named, wall_clock
from construction.methods.noise_criteria import TABLE_1, Criteria, Use
from construction.methods.periods import period_at, working_date

# Matariki's dates are set in law only this far ahead.
LAST_KNOWN_YEAR = 2052


class NoiseCriteriaInput(Input):
    at: datetime = Field(title="Date and time", description="New Zealand local time.")
    use: Use = Field(
        title="Kind of receiver",
        description="Residential also covers schools, marae and hospital wards while they are occupied.",
    )
    duration_days: float = Field(
        gt=0,
        le=36_500,
        title="Duration of the works (days)",
        description="From the first to the last day of all the works that affect this receiver.",
    )
    region: str | None = Field(
        None,
        title="Region",
        description="Its anniversary day counts as a Sunday.",
        json_schema_extra={"enum": [*REGIONS], "labels": {region: region for region in REGIONS}},
    )

    @field_validator("at", mode="before")
    @classmethod
    def _has_a_time_of_day(cls, value: object) -> object:
        if not isinstance(value, datetime) and not (isinstance(value, str) and ":" in value):
            raise ValueError("Give a date and a time of day, such as 2027-03-03T22:00.")
        return value

    @field_validator("at")
    @classmethod
    def _is_local(cls, value: datetime) -> datetime:
        if not 1900 <= value.year <= 2200:
            raise ValueError("Give a year from 1900 to 2200.")
        return wall_clock(value)

    @field_validator("region")
    @classmethod
    def _is_a_region(cls, value: str | None) -> str | None:
        try:
            return region_named(value) if value else None
        except InputError as error:
            raise ValueError(error.errors["region"][0]) from None


class NoiseCriteriaOutput(Output):
    laeq_db: int = Field(title="Limit on the 15-minute average, LAeq (dB)")
    lafmax_db: int | None = Field(title="Limit on the loudest moment, LAFmax (dB)")
    period: str = Field(title="Period")


def calculate(given: NoiseCriteriaInput) -> NoiseCriteriaOutput:
    period = period_at(given.at, given.region)
    criteria = Criteria()
    limit, column = criteria.limit(period, given.use, given.duration_days), int(criteria.columns(given.duration_days))
    working = [
        Step(term="Period", value=str(period), source=TABLE_1),
        Step(term="Duration of the works", value=criteria.column_names[column], source=TABLE_1),
    ]
    if holiday := holiday_name(working_date(given.at), given.region):
        working.insert(0, Step(term="Public holiday, which counts as a Sunday", value=holiday))
    warnings = []
    if given.at.year > LAST_KNOWN_YEAR:
        warnings.append(f"Public holidays are known only up to {LAST_KNOWN_YEAR}.")
    return NoiseCriteriaOutput(
        laeq_db=limit.laeq_db, lafmax_db=limit.lafmax_db, period=str(period), working=working, warnings=warnings
    )


def answer(result: NoiseCriteriaOutput) -> str:
    maximum = f", and {result.lafmax_db} dB at the loudest moment" if result.lafmax_db else ""
    return f"The limit is {result.laeq_db} dB averaged over 15 minutes{maximum}."


CALCULATOR = Calculator(
    title="Construction noise limits",
    summary="The guideline limits for a receiver at a given time, allowing for weekends and public holidays.",
    input=NoiseCriteriaInput,
    output=NoiseCriteriaOutput,
    calculate=calculate,
    example={"at": "2027-03-03T22:00", "use": "residential", "duration_days": 30, "region": "Wellington"},
    answer=answer,
)
