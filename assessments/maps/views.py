"""The administrator's choice of tile layer."""

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from assessments.maps.layers import Map
from assessments.maps.models import Basemap
from assessments.projects.access import Request, administrators_only
from assessments.registers.forms import PlainForm


class BasemapForm(PlainForm, forms.ModelForm):
    sections = {
        "For LINZ Basemaps": ("api_key",),
        "For another layer": ("url", "attribution", "attribution_url", "max_zoom"),
    }

    attribution_url = forms.URLField(label="Link for the credit", max_length=300, required=False, assume_scheme="https")

    class Meta:
        model = Basemap
        fields = ["enabled", "provider", "name", "api_key", "url", "attribution", "attribution_url", "max_zoom"]


@administrators_only
def basemap_page(request: Request) -> HttpResponse:
    form = BasemapForm(request.POST or None, instance=Basemap.chosen())
    if form.attempt(form.save):
        messages.success(request, f"Maps now show {Basemap.in_use() or 'no background'}.")
        return redirect("basemap")
    preview = Map("Preview", []) if Basemap.in_use() else None
    return render(request, "assessments/maps/basemap.html", {"form": form, "preview": preview})
