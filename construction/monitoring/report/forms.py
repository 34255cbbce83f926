from datetime import date

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator

from assessments.registers.forms import PlainForm

_YEARS = [
    MinValueValidator(date(1990, 1, 1), "Check the year."),
    MaxValueValidator(date(2100, 1, 1), "Check the year."),
]


class ReportForm(PlainForm):
    first = forms.DateField(label="From", required=False, validators=_YEARS)
    last = forms.DateField(label="To", required=False, validators=_YEARS)

    def clean(self) -> None:
        first, last = self.cleaned_data.get("first"), self.cleaned_data.get("last")
        if first and last and last < first:
            self.add_error("last", "This cannot be before the first day.")
