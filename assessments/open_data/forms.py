from django import forms

from assessments.maps.forms import GeometryFormField
from assessments.open_data.catalogue import Service
from assessments.registers.forms import PlainForm

LARGEST_RADIUS_M = 1_000_000
"""The limit that matters is on area."""


class FetchForm(PlainForm):
    geometry = GeometryFormField(kinds=("point", "line", "polygon"), required=False)
    radius_m = forms.FloatField(label="Distance", min_value=0, max_value=LARGEST_RADIUS_M)
    label = forms.CharField(required=False)
    keep = forms.BooleanField(required=False)


def correction_form(service: Service) -> type[PlainForm]:
    fields = {"address": forms.CharField(initial=service.address, required=False)} | {
        f"fields.{name}": forms.CharField(label=f"Field for {name.replace('_', ' ')}", initial=own, required=False)
        for name, own in service.fields.items()
    }
    return type("CorrectionForm", (PlainForm,), fields)
