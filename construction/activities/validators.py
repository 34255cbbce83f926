"""Checks on an activity's JSON fields."""

from typing import Annotated, Any

import pydantic
from django.core.exceptions import ValidationError

from assessments.calculator_kit.spec import Input
from assessments.methods.places import in_new_zealand

MOST_BARRIERS = 100


class _Barrier(Input):
    model_config = pydantic.ConfigDict(extra="allow")

    line: Annotated[
        list[tuple[pydantic.StrictFloat, pydantic.StrictFloat]], pydantic.Field(min_length=2, max_length=5000)
    ]
    height_m: Annotated[pydantic.StrictFloat, pydantic.Field(gt=0, le=30)]


_BARRIERS = pydantic.TypeAdapter(Annotated[list[_Barrier], pydantic.Field(max_length=MOST_BARRIERS)])


def validate_weekdays(value: Any) -> None:
    if not (isinstance(value, list) and value and all(type(day) is int and 0 <= day <= 6 for day in value)):
        raise ValidationError("Give at least one day, from 0 for Monday to 6 for Sunday.")


def validate_barriers(value: Any) -> None:
    try:
        barriers = _BARRIERS.validate_python(value)
    except pydantic.ValidationError:
        raise ValidationError(
            f"Give up to {MOST_BARRIERS} barriers, each with a line of two or more points and a height_m of up to 30."
        ) from None
    if not all(in_new_zealand(barrier.line).all() and len(set(barrier.line)) > 1 for barrier in barriers):
        raise ValidationError("Each barrier must have some length, and lie in New Zealand in NZTM metres.")
