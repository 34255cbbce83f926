from collections.abc import Mapping
from typing import cast

from django import forms
from django.db.models import QuerySet
from django.urls import reverse

from assessments.maps.forms import GeometryWidget, show_site
from assessments.registers.forms import PlainForm, RecordForm
from assessments.site.models import Barrier
from surfaces.corrections.services import set_choices
from surfaces.scenarios.models import Measurement, RoadSection, Scenario

SURFACE_INPUT = forms.TextInput({"list": "surface-names", "autocomplete": "off"})
TRAFFIC = ("aadt", "speed_kmh", "speed_measured", "heavy_pct", "surface")
LAYOUT = ("width_m", "gradient_pct", "one_way_downhill", "height_m", "carriageways", "median_m", "level_difference_m")
CALCULATION = ("correction_set", "soft_ground_pct", "ends_as_drawn", "search_radius_m", "contour_spacing_m")
BUILDABLE = Barrier.objects.filter(status="proposed", kind__in=["wall", "bund"])
Posted = Mapping[str, object] | None


def records_field(form: forms.BaseForm, name: str) -> forms.ModelChoiceField:
    return cast(forms.ModelChoiceField, form.fields[name])


def offered(form: forms.BaseForm, name: str) -> QuerySet:
    return cast(QuerySet, records_field(form, name).queryset)


def drop_if_empty(form: forms.BaseForm, *names: str) -> None:
    for name in names:
        if not offered(form, name).exists():
            del form.fields[name]


class ScenarioForm(RecordForm):
    sections = {"How it is calculated": CALCULATION}

    class Meta:
        model = Scenario
        fields = ["name", "kind", "year", "road_type", "barriers", "design_surface", "clears_buildings", *CALCULATION]
        widgets = {"barriers": forms.CheckboxSelectMultiple, "correction_set": forms.Select}

    def adjust(self) -> None:
        sets = set_choices()
        self.fields["correction_set"].widget.choices = [("", f"The default, now {sets[0][1]}"), *sets]
        drop_if_empty(self, "barriers", "design_surface")


class SectionForm(RecordForm):
    sections = {"Traffic and surface": TRAFFIC, "Layout": LAYOUT, "For specialists": ("surface_correction_db",)}

    class Meta:
        model = RoadSection
        fields = ["scenario", "name", "geometry", "road_type", *TRAFFIC, *LAYOUT, "surface_correction_db"]
        widgets = {"surface": SURFACE_INPUT}
        error_messages = {"surface": {"required": "Give the road's surface, such as Grade 3/5."}}

    def adjust(self) -> None:
        self.fields["surface"].required = self["surface_correction_db"].value() in (None, "")
        kinds = cast(forms.ChoiceField, self.fields["road_type"])
        kinds.choices = [("", "As for the scenario"), *RoadSection.ROAD_TYPES]
        scenario = str(self.instance.scenario_id or self.initial.get("scenario", ""))
        known = scenario.isascii() and scenario.isdigit() and offered(self, "scenario").filter(pk=scenario).exists()
        if self.project:
            show_site(
                self, self.project, reverse("scenarios:roads-data", args=[self.project.pk, scenario]) if known else ""
            )


class MeasurementForm(RecordForm):
    class Meta:
        model = Measurement
        fields = ["scenario", "receiver", "floor", "level_db", "at_facade", "measured_on", "notes"]


class ChangeForm(PlainForm):
    surface = forms.CharField(label="New surface", required=False, max_length=100, widget=SURFACE_INPUT)
    traffic_change_pct = forms.FloatField(
        label="Change in traffic (%)", required=False, min_value=-100, max_value=1000, help_text="25 adds a quarter."
    )
    speed_kmh = forms.FloatField(label="New speed (km/h)", required=False, min_value=1, max_value=300)
    only = forms.ModelMultipleChoiceField(
        RoadSection.objects.all(),
        label="Only on these sections",
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="Tick none to change them all. A road outside the project then changes only in traffic.",
    )

    def __init__(self, data: Posted, scenario: Scenario, initial: Posted = None) -> None:
        super().__init__(data, project=scenario.project, initial=initial)
        records_field(self, "only").queryset = scenario.sections.active()

    def clean(self) -> None:
        self.cleaned_data["sections"] = self.cleaned_data.pop("only", None)  # As the services call it.


class CopyForm(ChangeForm):
    name = forms.CharField(label="Name of the copy", max_length=200)
    kind = forms.ChoiceField(choices=Scenario.Kind.choices, help_text=Scenario._meta.get_field("kind").help_text)
    year = forms.IntegerField(required=False, min_value=1900, max_value=2200)
    barriers = forms.ModelMultipleChoiceField(
        BUILDABLE, label="Proposed barriers to build", required=False, widget=forms.CheckboxSelectMultiple
    )

    sections = {"What changes": ("surface", "traffic_change_pct", "speed_kmh", "only", "barriers")}

    def __init__(self, data: Posted, scenario: Scenario) -> None:
        kinds = list(Scenario.Kind)
        following = kinds[min(kinds.index(Scenario.Kind(scenario.kind)) + 1, len(kinds) - 1)]
        initial = {"kind": following, "year": scenario.year, "barriers": list(scenario.barriers.all())}
        super().__init__(data, scenario, initial)
        drop_if_empty(self, "barriers")


class WallForm(RecordForm):
    class Meta:
        model = Barrier
        fields = ["geometry", "name", "height_m", "kind", "absorptive"]
        help_texts = {"geometry": "", "height_m": "Solid, with no gaps."}

    def adjust(self) -> None:
        line = self.fields["geometry"].widget
        assert isinstance(line, GeometryWidget)
        line.on_page_map = True
        line.attrs["data-snap"] = "off"  # A wall is drawn close beside a road, and would jump onto its centre line.
        cast(forms.ChoiceField, self.fields["kind"]).choices = [("wall", "Wall"), ("bund", "Bund")]


class SplitForm(PlainForm):
    at_m = forms.FloatField(label="Split at (m from the section's start)")


class CompareForm(PlainForm):
    scenarios = forms.ModelMultipleChoiceField(Scenario.objects.all(), widget=forms.CheckboxSelectMultiple)
    base = forms.ModelChoiceField(Scenario.objects.all(), label="Show changes from", required=False, empty_label=None)
    shown = forms.ModelChoiceField(Scenario.objects.all(), label="Map the change for", required=False, empty_label=None)
