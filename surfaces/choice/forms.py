from typing import Any

from django import forms

from assessments.calculator_kit.forms import NumberListField
from assessments.methods.premises import PPF_MEANING
from assessments.registers.forms import PlainForm, RecordForm
from assessments.site.forms import DrawnForm
from surfaces.choice.models import RoadFeature, SurfaceComparison, Treatment, usual_heights
from surfaces.choice.rates import read_rates, write_rates
from surfaces.methods.candidates import candidate_names
from surfaces.scenarios.models import Scenario

PRICES = ("base_rate_per_m2", "house_price", "discount_pct", "period_years", "own_rates")
LIMITS = ("polymer", "strengthening", "ruled_out", "ruled_out_reason")
STRESS = ("advisory_speed_kmh", "gradient_pct", "braking_area", "trucks_a_lane")
TARGET = ("target", "budget", "cost_basis", "minimum_length_m")
BARRIERS = ("barriers", "heights_m", "barrier_rate_per_m2")


class RatesField(forms.CharField):
    widget = forms.Textarea

    def prepare_value(self, value: Any) -> Any:
        return write_rates(value) if isinstance(value, list) else value

    def clean(self, value: Any) -> Any:
        return read_rates(super().clean(value))


class StudyForm(RecordForm):
    own_rates = RatesField(
        label="Your own rates",
        required=False,
        help_text="One surface a line, with dollars a m² and perhaps a life, as in “PA-7 40 mm: 45” or "
        "“RACK 2/4: 6, 10 years”. The quietest surfaces, PA-7 40 mm and PA-10 50 mm, have no published cost.",
    )
    ruled_out = forms.MultipleChoiceField(
        label="Surfaces to rule out",
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="Nothing is ruled out for you. Consider skid resistance, stress and pavement strength.",
    )

    class Media:
        css = {"all": ["corrections/surfaces.css"]}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not self.instance.pk:
            self.initial.update(self._last_prices())
        own = self.instance.own_rates or self._last_prices().get("own_rates", [])
        self.fields["ruled_out"].choices = [(name, name) for name in candidate_names(own)]  # type: ignore[attr-defined]

    def _last_prices(self) -> dict[str, Any]:
        """Prices are typed once a project."""
        studies = [model.objects.filter(project=self.project) for model in (SurfaceComparison, Treatment)]
        latest = [row for rows in studies for row in rows.order_by("-updated_at").values("updated_at", *PRICES)[:1]]
        return max(latest, key=lambda row: row["updated_at"], default={})


class SurfaceComparisonForm(StudyForm):
    sections = {"Stress on the surface": STRESS, "Prices": PRICES, "Engineering limits": LIMITS}

    class Meta:
        model = SurfaceComparison
        fields = ["section", *STRESS, *PRICES, *LIMITS]
        help_texts = {"house_price": f"Each decibel less at each PPF is valued at 1.2% of this. {PPF_MEANING}"}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        section: Any = self.fields["section"]
        section.queryset = section.queryset.filter(scenario__archived_at=None).select_related("scenario")
        section.label_from_instance = lambda each: f"{each.scenario}: {each.name} ({each.surface or 'no surface'})"


class TreatmentForm(StudyForm):
    heights_m = NumberListField(
        label="Barrier heights to try (m)", initial=usual_heights, required=False, help_text="With commas between."
    )

    sections = {"Target": TARGET, "Prices": PRICES, "Barriers": BARRIERS, "Engineering limits": LIMITS}

    class Meta:
        model = Treatment
        fields = ["name", "scenario", *TARGET, *PRICES, *BARRIERS, *LIMITS]
        widgets = {"barriers": forms.CheckboxSelectMultiple}
        help_texts = {
            "scenario": "Usually do-minimum. Limits set in a comparison of one of its sections apply too.",
            "target": f"{PPF_MEANING} Category A is NZS 6806's preferred outdoor level.",
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["name"] = self.initial.get("name") or "Best treatment"
        barriers: Any = self.fields["barriers"]
        if not barriers.queryset.exists():
            barriers.help_text = "None is drawn yet. To try one, add a proposed wall or bund to the site first."


class RoadFeatureForm(DrawnForm):
    class Meta:
        model = RoadFeature
        fields = ["name", "kind", "naasra", "surface", "geometry"]


class ScenarioChoiceForm(PlainForm):
    scenario = forms.ModelChoiceField(Scenario.objects.all(), empty_label=None)


class PlanForm(PlainForm):
    plan = forms.IntegerField()
