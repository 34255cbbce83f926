from collections.abc import Mapping

from django import forms
from django.urls import reverse
from django.utils import timezone

from assessments.accounts.models import User
from assessments.issuing.forms import RevisionForm
from assessments.maps.forms import show_site
from assessments.records.models import EditConflict
from assessments.registers.forms import PlainForm, RecordForm
from surfaces.choice.forms import PricesForm
from surfaces.choice.models import Treatment
from surfaces.mitigation import services
from surfaces.mitigation.findings import AreaFindings
from surfaces.mitigation.models import SCORES, Appraisal, AssessmentArea, BuildingTreatment, RoadReport
from surfaces.scenarios.forms import drop_if_empty, offered

SCENARIOS = ("do_minimum", "do_nothing", "existing")
PRICES = ("base_rate_per_m2", "barrier_rate_per_m2", "house_price", "own_rates")
WHOLE_OF_LIFE = ("discount_pct", "period_years", "polymer", "strengthening")
TREATMENT = ("offered_on", "answer", "works", "completed_on", "reduction_db", "notes")


class LinesField(forms.CharField):
    widget = forms.Textarea({"rows": 7})

    def prepare_value(self, value: object) -> object:
        return "\n".join(value) if isinstance(value, list) else value

    def clean(self, value: object) -> list[str]:
        return [line for line in super().clean(value).splitlines() if line.strip()]


class AppraisalForm(PricesForm):
    criteria = LinesField(label="What the team scores", required=False, help_text="One on each line.")

    sections = {"Prices, which can wait until there are options": (*PRICES, *WHOLE_OF_LIFE), "Matrix": ("criteria",)}

    class Meta:
        model = Appraisal
        fields = [*SCENARIOS, *PRICES, *WHOLE_OF_LIFE, "criteria"]

    def adjust(self) -> None:
        super().adjust()
        if not self.instance.pk:
            searches = Treatment.objects.filter(project=self.project).exclude(barrier_rate_per_m2=None)
            self.initial["barrier_rate_per_m2"] = searches.values_list("barrier_rate_per_m2", flat=True).first()
            for name in SCENARIOS:
                self.initial[name] = self.initial.get(name) or offered(self, name).first()
        drop_if_empty(self, "existing")


class AreaForm(RecordForm):
    class Meta:
        model = AssessmentArea
        fields = ["appraisal", "name", "geometry"]
        widgets = {"appraisal": forms.HiddenInput}
        help_texts = {
            "geometry": "Keep to one side of the road. A PPF belongs to the smallest area that holds its loudest wall."
        }

    def adjust(self) -> None:
        appraisals = {str(each.pk): each for each in offered(self, "appraisal")}
        appraisal = appraisals.get(str(self["appraisal"].value())) or next(iter(appraisals.values()), None)
        self.initial["appraisal"] = appraisal and appraisal.pk
        url = reverse("appraisals:map-data", args=[appraisal.project_id, appraisal.pk]) if appraisal else ""
        show_site(self, self.project, url)


class MatrixForm(PlainForm):
    """One area's scores, and its choice."""

    version = forms.IntegerField(widget=forms.HiddenInput)
    scored_by = forms.CharField(
        label="Who scored the options", max_length=300, required=False, help_text="Their names and disciplines."
    )
    option = forms.TypedChoiceField(
        label="Best practicable option", coerce=int, widget=forms.RadioSelect, required=False, empty_value=None
    )
    reason = forms.CharField(
        label="Why",
        widget=forms.Textarea,
        max_length=5_000,
        required=False,
        help_text="Needed with a choice. The report quotes it.",
    )
    chosen_by = forms.CharField(max_length=200, required=False, help_text="Leave blank if it is you.")

    def __init__(self, data: Mapping[str, object] | None, area: AreaFindings) -> None:
        self.area, record = area, area.record
        shown = {name: getattr(record, name) for name in ("version", "scored_by", "reason", "chosen_by")}
        super().__init__(data, initial=shown | {"option": record.chosen_id if area.is_settled else None})
        choices = [(option.record.pk, str(option.record)) for option in area.options]
        self.fields["option"].choices = choices  # type: ignore[attr-defined]
        for option in area.mitigating:
            own = option.record
            fields: dict[str, forms.Field] = {
                f"score_{index}": forms.TypedChoiceField(
                    label=name, choices=[("", "–"), *SCORES.items()], coerce=int, empty_value=None, initial=score
                )
                for index, (name, score) in enumerate(zip(option.criteria, option.scores, strict=True))
            }
            fields["other_cost"] = forms.FloatField(
                label="Other costs ($)", min_value=0, max_value=1e10, initial=f"{own.other_cost:.0f}"
            )
            fields["notes"] = forms.CharField(
                label="Comments", max_length=2_000, widget=forms.Textarea({"rows": 3}), initial=own.notes
            )
            for name, field in fields.items():
                field.required, field.label = False, f"{field.label}, {own}"
                field.widget.attrs["aria-label"] = field.label
                self.fields[f"{name}_{own.pk}"] = field

    def rows(self) -> list[tuple[str, list[forms.BoundField | None]]]:
        """Under a column for each option. Doing nothing is what the others are scored against."""
        names = {f"score_{index}": name for index, name in enumerate(self.area.record.appraisal.criteria)}
        names |= {"other_cost": "Other costs, such as land ($)", "notes": "Comments"}
        return [
            (heading, [self[f"{name}_{each.record.pk}"] if each.items else None for each in self.area.options])
            for name, heading in names.items()
        ]

    def save(self, user: User) -> AssessmentArea:
        values, area = self.cleaned_data, self.area.record
        area.check_editable()
        if values["version"] != area.version:
            raise EditConflict
        for option in self.area.mitigating:
            own = option.record
            scores = ((name, values[f"score_{index}_{own.pk}"]) for index, name in enumerate(option.criteria))
            typed = (
                {name: score for name, score in scores if score is not None},
                values[f"other_cost_{own.pk}"] or 0,
                values[f"notes_{own.pk}"].replace("\r\n", "\n"),
            )
            if typed != (own.scores, own.other_cost, own.notes):
                own.scores, own.other_cost, own.notes = typed
                own.save()
        area.scored_by = values["scored_by"]
        if chosen := next((each.record for each in self.area.options if each.record.pk == values["option"]), None):
            services.choose(area, user, chosen, values["reason"].replace("\r\n", "\n"), values["chosen_by"])
        else:
            area.reason, area.chosen_by = values["reason"], values["chosen_by"]
            area.save()
        return area

    def show_conflict(self, conflict: Exception) -> None:
        """Saving again overrules the other person, now that this one knows."""
        self.add_error(None, str(conflict))
        self.data = self.data.copy()  # type: ignore[attr-defined]
        self.data["version"] = AssessmentArea.objects.get(pk=self.area.record.pk).version


class TreatmentForm(RecordForm):
    class Meta:
        model = BuildingTreatment
        fields = ["appraisal", "receiver", *TREATMENT]
        widgets = {"appraisal": forms.HiddenInput}

    def adjust(self) -> None:
        self.initial["appraisal"] = self.initial.get("appraisal") or offered(self, "appraisal").first()


class OffersForm(PlainForm):
    offered_on = forms.DateField(label="Offers sent on", initial=timezone.localdate)


class ReportForm(RevisionForm):
    class Meta:
        model = RoadReport
        fields = ["title", "change_note", "introduction", "noise", "recommendation", "conclusion"]


class SignOffForm(PlainForm):
    version = forms.IntegerField(widget=forms.HiddenInput)
    reviewer = forms.CharField(
        label="Reviewed by", max_length=200, help_text="The acoustics specialist's name, qualification and firm."
    )
