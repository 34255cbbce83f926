from typing import cast

from django import forms

from assessments.calculator_kit.forms import NumberListField
from assessments.methods.premises import PPF_MEANING
from assessments.registers.forms import PlainForm, RecordForm
from assessments.site.forms import DrawnForm
from surfaces.choice.models import RoadFeature, SurfaceComparison, Treatment, usual_heights
from surfaces.choice.rates import read_rates, write_rates
from surfaces.methods.candidates import candidate_names
from surfaces.methods.economics import OwnRate
from surfaces.scenarios.forms import offered, records_field
from surfaces.scenarios.models import RoadSection, Scenario

PRICES = ("base_rate_per_m2", "house_price", "discount_pct", "period_years", "own_rates")
LIMITS = ("polymer", "strengthening", "ruled_out", "ruled_out_reason")
STRESS = ("advisory_speed_kmh", "gradient_pct", "braking_area", "trucks_a_lane")
TARGET = ("target", "budget", "cost_basis", "minimum_length_m")
BARRIERS = ("barriers", "heights_m", "barrier_rate_per_m2")


class RatesField(forms.CharField):
    widget = forms.Textarea

    def prepare_value(self, value: object) -> object:
        return write_rates(value) if isinstance(value, list) else value

    def clean(self, value: object) -> list[OwnRate]:
        return read_rates(super().clean(value))


class PricesForm(RecordForm):
    """Prices are typed once a project: a new record starts with the last ones."""

    own_rates = RatesField(
        label="Your own rates",
        required=False,
        help_text="One surface a line, with dollars a m² and perhaps a life, as in “PA-7 40 mm: 45” or "
        "“RACK 2/4: 6, 10 years”. The quietest surfaces, PA-7 40 mm and PA-10 50 mm, have no published cost.",
    )

    def adjust(self) -> None:
        if not self.instance.pk:
            self.initial.update(self.last_prices())

    def last_prices(self) -> dict[str, object]:
        studies = [model.objects.filter(project=self.project) for model in (SurfaceComparison, Treatment)]
        latest = [row for rows in studies for row in rows.order_by("-updated_at").values("updated_at", *PRICES)[:1]]
        return dict(max(latest, key=lambda row: row["updated_at"], default={}))


class StudyForm(PricesForm):
    ruled_out = forms.MultipleChoiceField(
        label="Surfaces to rule out",
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="Nothing is ruled out for you. Consider skid resistance, stress and pavement strength.",
    )

    class Media:
        css = {"all": ["corrections/surfaces.css"]}

    def adjust(self) -> None:
        super().adjust()
        own = self.instance.own_rates or cast(list[OwnRate], self.last_prices().get("own_rates", []))
        cast(forms.ChoiceField, self.fields["ruled_out"]).choices = [(name, name) for name in candidate_names(own)]


class SurfaceComparisonForm(StudyForm):
    sections = {"Stress on the surface": STRESS, "Prices": PRICES, "Engineering limits": LIMITS}

    class Meta:
        model = SurfaceComparison
        fields = ["section", *STRESS, *PRICES, *LIMITS]
        help_texts = {"house_price": f"Each decibel less at each PPF is valued at 1.2% of this. {PPF_MEANING}"}

    def adjust(self) -> None:
        super().adjust()
        section = records_field(self, "section")
        section.queryset = offered(self, "section").filter(scenario__archived_at=None).select_related("scenario")
        section.label_from_instance = _section_label  # type: ignore[method-assign, assignment]


def _section_label(section: RoadSection) -> str:
    return f"{section.scenario}: {section.name} ({section.surface or 'no surface'})"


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

    def adjust(self) -> None:
        super().adjust()
        self.initial["name"] = self.initial.get("name") or "Best treatment"
        if not offered(self, "barriers").exists():
            self.fields[
                "barriers"
            ].help_text = "None is drawn yet. To try one, add a proposed wall or bund to the site first."


class RoadFeatureForm(DrawnForm):
    class Meta:
        model = RoadFeature
        fields = ["name", "kind", "naasra", "surface", "geometry"]


class ScenarioChoiceForm(PlainForm):
    scenario = forms.ModelChoiceField(Scenario.objects.all(), empty_label=None)


class PlanForm(PlainForm):
    plan = forms.IntegerField()
