from collections.abc import Mapping
from typing import Any

from django import forms

from assessments.errors import InputError
from assessments.registers.forms import PlainForm, RecordForm
from construction.methods.monitoring.combining import LENGTHS_MINUTES
from construction.monitoring.logs.services import JUDGED_MINUTES
from construction.monitoring.logs.viewing import View
from construction.monitoring.models import Exclusion, Log
from construction.monitoring.models.base import plausible
from construction.monitoring.sheets.forms import MeasurementForm

_NOT_FOR = {"noise": ("location", "character"), "vibration": ("position",)}


class LogForm(MeasurementForm):
    class Meta:
        model = Log
        fields = [
            *("name", "receiver", "address", "use", "position", "location", "character", "kit"),
            *("alignment", "only_programmed", "weather", "notes"),
        ]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in _NOT_FOR[self.instance.kind]:
            del self.fields[name]


class ExclusionForm(RecordForm):
    class Meta:
        model = Exclusion
        fields = ["log", "starts_at", "ends_at", "reason"]
        widgets = {name: forms.DateTimeInput({"step": 1}, "%Y-%m-%dT%H:%M:%S") for name in ("starts_at", "ends_at")}


def _length(**options: Any) -> forms.TypedChoiceField:
    choices = [(minutes, f"{minutes} minute{'s' if minutes > 1 else ''}") for minutes in LENGTHS_MINUTES]
    return forms.TypedChoiceField(label="Length of periods", choices=choices, coerce=int, **options)


class ViewForm(PlainForm):
    minutes = _length()
    starts = forms.DateTimeField(label="From", required=False, validators=[plausible])
    ends = forms.DateTimeField(label="To", required=False, validators=[plausible])
    only_over = forms.BooleanField(label="List only exceedances", required=False)

    def __init__(self, query: Mapping[str, object]) -> None:
        super().__init__({"minutes": JUDGED_MINUTES, **{name: query[name] for name in query}})

    def clean(self) -> None:
        starts, ends = self.cleaned_data.get("starts"), self.cleaned_data.get("ends")
        if starts and ends and ends <= starts:
            self.add_error("ends", "This must be after the start.")

    def view(self, log: Log) -> View:
        if not self.is_valid():
            raise InputError({name: list(map(str, said)) for name, said in self.errors.items()})
        return View(log, **self.cleaned_data)


class _Ticked(forms.TypedMultipleChoiceField):
    def valid_value(self, value: object) -> bool:
        return True


class ExcludeForm(PlainForm):
    periods = _Ticked(coerce=int, error_messages={"required": "Tick the periods to exclude."})
    minutes = _length()
    reason = forms.CharField(max_length=200, error_messages={"required": "Say why those periods are spurious."})
