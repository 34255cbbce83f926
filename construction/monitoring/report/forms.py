from django import forms

from assessments.registers.forms import PlainForm


class ReportForm(PlainForm):
    first = forms.DateField(label="From", required=False)
    last = forms.DateField(label="To", required=False)

    def clean(self) -> None:
        first, last = self.cleaned_data.get("first"), self.cleaned_data.get("last")
        if first and last and last < first:
            self.add_error("last", "This cannot be before the first day.")
