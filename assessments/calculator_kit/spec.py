"""One definition of a calculator's fields, shared by the command line, the API and the pages."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar, get_args

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from assessments.errors import InputError


class Input(BaseModel):
    """A calculator's input. A misspelt field is refused, because ignoring it would give a wrong answer quietly."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, frozen=True)

    @model_validator(mode="before")
    @classmethod
    def _true_is_not_one(cls, data: object) -> object:
        for name, value in data.items() if isinstance(data, dict) else ():
            if value is True or value is False:
                annotation = cls.model_fields[name].annotation if name in cls.model_fields else bool
                if bool not in (annotation, *get_args(annotation)):
                    raise InputError({name: "This cannot be true or false."})
        return data


class Step(BaseModel):
    """One line of working."""

    term: str
    equation: str = ""
    value: float | str | None = None
    unit: str = ""
    source: str = ""


class Output(BaseModel):
    """A calculator's unrounded result. Fields with a `title` are the ones that its page shows."""

    warnings: list[str] = Field(default_factory=list)
    working: list[Step] = Field(default_factory=list)


In = TypeVar("In", bound=Input)
Out = TypeVar("Out", bound=Output)


@dataclass(frozen=True)
class Calculator(Generic[In, Out]):
    title: str
    summary: str
    input: type[In]
    output: type[Out]
    calculate: Callable[[In], Out]
    example: dict[str, Any]
    """A valid input, shown in the API schema and as the page's starting values."""
    page: str | None = ""
    """The route name of a page of its own; "" for the standard page; None for no page."""
    answer: Callable[[Out], str] | None = None
    """The result as a sentence in plain words, which its page leads with."""

    def run(self, data: object) -> Out:
        """Validate and calculate. Raises `InputError`."""
        try:
            return self.calculate(parse(self.input, data))
        except OverflowError:
            raise InputError({"": "A number is too large to calculate with."}) from None

    def run_json(self, data: object) -> object:
        """One JSON object in and one out, or a list of each. An error in a list starts with the item's index."""
        if not isinstance(data, list):
            return self.run(data).model_dump(mode="json")
        results = []
        for index, item in enumerate(data):
            try:
                results.append(self.run(item).model_dump(mode="json"))
            except InputError as error:
                raise InputError({f"{index}.{name}".rstrip("."): said for name, said in error.errors.items()}) from None
        return results


AnyCalculator = Calculator[Any, Any]
"""For code that handles every calculator alike."""


def parse(model: type[In], data: object) -> In:
    """Validate `data`, naming each bad field by its path. Validators may raise `InputError` to name a sibling."""
    if not isinstance(data, dict):
        raise InputError({"": "The input must be a JSON object."})
    try:
        return model.model_validate(data)
    except ValidationError as invalid:
        errors: dict[str, list[str]] = {}
        for error in invalid.errors(include_url=False, include_input=False):
            cause = error.get("ctx", {}).get("error")
            said = cause.errors if isinstance(cause, InputError) else {"": [str(cause or error["msg"])]}
            for field, messages in said.items():
                path = ".".join(str(part) for part in (*error["loc"], field) if part != "")
                errors.setdefault(path, []).extend(messages)
        raise InputError(errors) from None
