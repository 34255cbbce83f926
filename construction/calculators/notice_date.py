"""The last day on which council can be given a schedule."""

import datetime as dt
from itertools import groupby

from pydantic import Field, field_validator

from assessments.calculator_kit.spec import Calculator, Input, Output, Step
from assessments.methods.wording import day
from construction.methods.working_days import COUNCIL_NOTICE_WORKING_DAYS, why_not_working, working_days_before

_SOURCE = "Resource Management Act 1991, working day (unchecked)"
_LAST_MATARIKI_SET = 2052


class NoticeInput(Input):
    start: dt.date = Field(
        title="First day of the work",
        description="This day is not counted.",
        ge=dt.date(1995, 1, 1),
        le=dt.date(2099, 12, 31),
    )
    working_days: int = Field(
        COUNCIL_NOTICE_WORKING_DAYS,
        title="Notice (working days)",
        description="The model designation conditions ask for five. Check your project's own.",
        ge=0,
        le=1000,
    )

    @field_validator("start", "working_days", mode="before")
    @classmethod
    def _not_true_or_false(cls, value: object) -> object:
        if isinstance(value, bool):
            raise ValueError("True or false is not accepted here.")
        return value


class NoticeOutput(Output):
    date: dt.date = Field(title="Council must have it by")


def calculate(given: NoticeInput) -> NoticeOutput:
    due = working_days_before(given.start, given.working_days)
    days = [due + dt.timedelta(days=offset) for offset in range((given.start - due).days)]
    working = []
    for reason, group in groupby(days, why_not_working):
        run = list(group)
        span = " to ".join(day(each, weekday=True) for each in sorted({run[0], run[-1]}))
        verdict = f"{reason}: not counted" if reason else "Counted"
        working.append(Step(term=span, equation=verdict, value=0 if reason else len(run), unit="days", source=_SOURCE))
    warnings = []
    if given.start.year > _LAST_MATARIKI_SET:
        warnings.append(f"Matariki's dates are set only to {_LAST_MATARIKI_SET}, so later ones are not allowed for.")
    return NoticeOutput(date=due, working=working, warnings=warnings)


CALCULATOR = Calculator(
    title="Notice to council",
    summary="Count working days back from the start of work, leaving out weekends, holidays and the summer break.",
    input=NoticeInput,
    output=NoticeOutput,
    calculate=calculate,
    answer=lambda result: f"Council must have it by {day(result.date, weekday=True)}.",
    example={"start": "2027-06-28", "working_days": 5},
)
