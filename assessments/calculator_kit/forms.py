"""A web form made from a calculator's input definition. The calculator alone decides what is valid."""

import re
from collections.abc import Iterable
from typing import Any

from django import forms
from django.http import QueryDict
from pydantic import BaseModel

from assessments.calculator_kit.spec import AnyCalculator
from assessments.errors import InputError
from assessments.registers.forms import PlainForm
from assessments.registers.serializers import Values

_YES_NO = {"true": "Yes", "false": "No"}


class NumberListField(forms.CharField):
    def prepare_value(self, value: object) -> object:
        return ", ".join(map(str, value)) if isinstance(value, list | tuple) else value

    def clean(self, value: object) -> list[float] | None:
        try:
            return [float(number) for number in re.split(r"[\s,;]+", super().clean(value)) if number] or None
        except ValueError:
            raise forms.ValidationError("Enter numbers separated by commas.") from None


class YesNoField(forms.TypedChoiceField):
    """A choice rather than a tick box, so that "no" and "not answered" stay apart in a link."""

    def prepare_value(self, value: object) -> object:
        return str(value).lower() if isinstance(value, bool) else value


def fields_for(model: type[BaseModel], only: Iterable[str] | None = None) -> dict[str, forms.Field]:
    """Form fields for a model's numbers, choices, dates, text and lists of numbers.

    A choice's wording comes from `json_schema_extra={"labels": {value: label}}`.
    """
    schema = model.model_json_schema()
    fields = {}
    for name in only or schema["properties"]:
        described = _flatten(schema["properties"][name], schema.get("$defs", {}))
        if field := _field(described, name in schema.get("required", ())):
            fields[name] = field
    return fields


def _flatten(described: dict[str, Any], definitions: dict[str, Any]) -> dict[str, Any]:
    inner = next((option for option in described.get("anyOf", ()) if option.get("type") != "null"), described)
    if "$ref" in inner:
        inner = definitions[inner["$ref"].rsplit("/", 1)[1]]
    return inner | described


def _field(described: dict[str, Any], required: bool) -> forms.Field | None:
    kind, default = described.get("type"), described.get("default")
    common = {
        "label": described.get("title"),
        "help_text": described.get("description", ""),
        "required": required,
        "initial": default,
    }
    blank = [("", "Choose…")] if default is None else []
    if "enum" in described:
        values = {str(value): value for value in described["enum"]}
        labels = {str(value): label for value, label in described.get("labels", {}).items()}
        choices = [(text, labels.get(text, text[:1].upper() + text[1:].replace("-", " "))) for text in values]
        return forms.TypedChoiceField(choices=blank + choices, coerce=values.get, empty_value=None, **common)
    if kind == "boolean":
        return YesNoField(choices=[*blank, *_YES_NO.items()], coerce="true".__eq__, empty_value=None, **common)
    if kind == "array":
        items = described.get("items") or described.get("prefixItems", [{}])[0]
        return NumberListField(**common) if items.get("type") in ("number", "integer") else None
    if described.get("format") == "date-time":
        return forms.CharField(widget=forms.DateTimeInput, **common)
    simple = {"number": forms.FloatField, "integer": forms.IntegerField, "string": forms.CharField}
    field_class = forms.DateField if described.get("format") == "date" else simple.get(kind or "")
    return field_class(**common) if field_class else None


class CalculatorForm(PlainForm):
    """Bound to a page's query string, so that the page's address reproduces the calculation."""

    def __init__(self, calculator: AnyCalculator, query: QueryDict, only: Iterable[str] | None = None) -> None:
        self.calculator = calculator
        self.base_fields = fields_for(calculator.input, only)  # type: ignore[misc]
        asked = query.keys() & self.base_fields.keys()
        super().__init__(query if asked else None, initial=calculator.example)

    def given(self) -> Values:
        return {name: value for name, value in self.cleaned_data.items() if value not in (None, "")}

    def calculate(self, **fixed: object) -> Any:
        """The result, or None with the reasons on the form. `fixed` adds input that has no field."""
        if not self.is_valid():
            return None
        try:
            return self.calculator.run(self.given() | fixed)
        except InputError as error:
            for path, messages in error.errors.items():
                name = path.split(".")[0]
                self.add_error(name if name in self.fields else None, messages)
            return None
