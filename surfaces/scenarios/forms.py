from typing import Any

from django import forms
from django.urls import reverse

from assessments.maps.forms import show_site
from assessments.registers.forms import PlainForm, RecordForm
from assessments.site.models import Barrier
from surfaces.corrections.services import set_choices
from surfaces.scenarios.models import Measurement, RoadSection, Scenario

SURFACE_INPUT = forms.TextInput({"list": "surface-names", "autocomplete": "off"})
TRAFFIC = ("aadt", "speed_kmh", "speed_measured", "heavy_pct", "surface")
LAYOUT = ("width_m", "gradient_pct", "one_way_downhill", "height_m", "carriageways", "median_m", "level_difference_m")
BUILDABLE = Barrier.objects.filter(status="proposed", kind__in=["wall", "bund"])


def _drop_if_empty(form: forms.BaseForm, name: str) -> None:
    if not form.fields[name].queryset.exists():  # type: ignore[attr-defined]
        del form.fields[name]


class ScenarioForm(RecordForm):
    sections = {"How it is calculated": ("correction_set", "soft_ground_pct", "search_radius_m", "contour_spacing_m")}

    class Meta:
        model = Scenario
        fields = [
            "name",
            "kind",
            "year",
            "road_type",
            "barriers",
            "clears_buildings",
            "correction_set",
            "soft_ground_pct",
            "search_radius_m",
            "contour_spacing_m",
        ]
        widgets = {"barriers": forms.CheckboxSelectMultiple, "correction_set": forms.Select}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        sets = set_choices()
        self.fields["correction_set"].widget.choices = [("", f"The default, now {sets[0][1]}"), *sets]
        _drop_if_empty(self, "barriers")


class SectionForm(RecordForm):
    sections = {"Traffic and surface": TRAFFIC, "Layout": LAYOUT, "For specialists": ("surface_correction_db",)}

    class Meta:
        model = RoadSection
        fields = ["scenario", "name", "geometry", *TRAFFIC, *LAYOUT, "surface_correction_db"]
        widgets = {"surface": SURFACE_INPUT}
        error_messages = {"surface": {"required": "Give the road's surface, such as Grade 3/5."}}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["surface"].required = self["surface_correction_db"].value() in (None, "")
        scenario = str(self.instance.scenario_id or self.initial.get("scenario", ""))
        offered = self.fields["scenario"].queryset  # type: ignore[attr-defined]
        known = scenario.isascii() and scenario.isdigit() and offered.filter(pk=scenario).exists()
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
        help_text="Tick none to change them all.",
    )

    def __init__(self, *args: Any, scenario: Scenario, **kwargs: Any) -> None:
        super().__init__(*args, project=scenario.project, **kwargs)
        self.fields["only"].queryset = scenario.sections.active()  # type: ignore[attr-defined]

    def changes(self) -> dict[str, Any]:
        """As the services take them."""
        return {"sections" if name == "only" else name: value for name, value in self.cleaned_data.items()}


class CopyForm(ChangeForm):
    name = forms.CharField(label="Name of the copy", max_length=200)
    kind = forms.ChoiceField(choices=Scenario.Kind.choices, help_text=Scenario._meta.get_field("kind").help_text)
    year = forms.IntegerField(required=False, min_value=1900, max_value=2200)
    barriers = forms.ModelMultipleChoiceField(
        BUILDABLE, label="Proposed barriers to build", required=False, widget=forms.CheckboxSelectMultiple
    )

    sections = {"What changes": ("surface", "traffic_change_pct", "speed_kmh", "only", "barriers")}

    def __init__(self, *args: Any, scenario: Scenario, **kwargs: Any) -> None:
        kinds = list(Scenario.Kind)
        following = kinds[min(kinds.index(Scenario.Kind(scenario.kind)) + 1, len(kinds) - 1)]
        initial = {"kind": following, "year": scenario.year, "barriers": list(scenario.barriers.all())}
        super().__init__(*args, scenario=scenario, initial=initial, **kwargs)
        _drop_if_empty(self, "barriers")


class SplitForm(PlainForm):
    at_m = forms.FloatField(label="Split at (m from the section's start)")


class CompareForm(PlainForm):
    scenarios = forms.ModelMultipleChoiceField(Scenario.objects.all(), widget=forms.CheckboxSelectMultiple)
    base = forms.ModelChoiceField(Scenario.objects.all(), label="Show changes from", required=False, empty_label=None)
    shown = forms.ModelChoiceField(Scenario.objects.all(), label="Map the change for", required=False, empty_label=None)
