from dataclasses import asdict, fields
from datetime import date

from django import forms

from assessments.maps.forms import GeometryFormField, GeometryWidget
from assessments.registers.forms import PlainForm
from construction.activities.models import EARLIEST, LATEST, Activity
from construction.activities.wording import DAY_NAMES
from construction.jobs.details import FIELDS, Details
from construction.jobs.drafting import NightCase, Reasons
from construction.plant.ready_made import READY_MADE
from construction.schedules.models import NightRequest

STEPS = {
    "where": ("geometry", "nearest_m", "moves_along", "buildings", "name"),
    "when": ("start_date", "end_date", "weekdays", "shift_start", "shift_end", "works_public_holidays"),
    "plant": ("plant_list", "ready_made", "machine"),
}


def _date(label: str) -> forms.DateField:
    limits = {"min": EARLIEST.isoformat(), "max": LATEST.isoformat()}
    return forms.DateField(label=label, required=False, widget=forms.DateInput(limits, "%Y-%m-%d"))


def _time(label: str) -> forms.TimeField:
    return forms.TimeField(label=label, widget=forms.TimeInput(format="%H:%M"))


class JobForm(PlainForm):
    """The whole page's inputs, sent on every change. A file waits in its field until there is a job to take it."""

    version = forms.IntegerField(required=False, min_value=1, max_value=2**31 - 2)
    name = forms.CharField(label="Name of the job", max_length=200, required=False)
    geometry = GeometryFormField(
        label="The work", kinds=("line", "polygon", "point"), required=False, widget=GeometryWidget(on_page_map=True)
    )
    place_name = forms.CharField(max_length=200, required=False, widget=forms.HiddenInput)
    nearest_m = forms.FloatField(
        label="Or, distance to the nearest home (m)", required=False, min_value=1, max_value=5000
    )
    moves_along = forms.BooleanField(label="The work moves along the line, a section each shift", required=False)
    start_date = _date("First shift")
    end_date = _date("Last shift starts")
    shift_start = _time("From")
    shift_end = _time("To")
    weekdays = forms.TypedMultipleChoiceField(
        label="Days on which a shift starts",
        choices=[(number, name[:3]) for number, name in enumerate(DAY_NAMES)],
        coerce=int,
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": "Choose at least one day."},
    )
    works_public_holidays = forms.BooleanField(label="Shifts start on public holidays too", required=False)
    buildings = forms.FileField(label="Building outlines", required=False)
    plant_list = forms.FileField(label="Plant list", required=False)
    ready_made = forms.ChoiceField(
        label="Or pick a usual crew",
        choices=[("", "Choose a job"), *((key, each.title) for key, each in READY_MADE.items())],
        required=False,
    )

    def adjust(self) -> None:
        """A stored place that is left alone stays as it is, even one in several pieces that could not be drawn."""
        field, stored = self.fields["geometry"], self.initial.get("geometry")
        typed = str(self.data.get("geometry", "")).split()
        if self.is_bound and stored and typed == field.prepare_value(stored).split():
            self.fields["geometry"] = forms.CharField(disabled=True)

    @staticmethod
    def initial_for(activity: Activity | None) -> dict[str, object]:
        if activity:
            return asdict(Details.of(activity))
        return asdict(Details(date.min, date.min)) | {"start_date": None, "end_date": None}

    def details(self) -> Details | None:
        """None until the first date is given. The last is the same unless it is given too."""
        given = {name: self.cleaned_data[name] for name in FIELDS}
        if given["start_date"] is None:
            return None
        tidied = {"end_date": given["end_date"] or given["start_date"], "weekdays": tuple(given["weekdays"])}
        return Details(**given | tidied)

    def problems(self) -> dict[str, list[str]]:
        """By step. One that belongs to no field is shown with the first."""
        found: dict[str, list[str]] = {step: [] for step in STEPS}
        for name, messages in self.errors.items():
            step = next((step for step, names in STEPS.items() if name in names), "where")
            label = f"{self.fields[name].label}: ".removeprefix("Or, ") if name in self.fields else ""
            found[step] += [f"{label[:1].upper()}{label[1:]}{message}" for message in messages]
        return found


def _essay(label: str, help_text: str = "") -> forms.CharField:
    return forms.CharField(
        label=label, help_text=help_text, required=False, max_length=10_000, widget=forms.Textarea({"rows": 2})
    )


class DraftForm(PlainForm):
    description = forms.CharField(label="What is the work?", max_length=10_000, widget=forms.Textarea({"rows": 2}))
    place_name = forms.CharField(
        label="Where is it?",
        max_length=200,
        help_text="As neighbours know it, such as “Main Road, by the school”.",
    )
    reason = forms.ChoiceField(
        label="Why must it be at night?",
        choices=NightRequest.Reason.choices,
        widget=forms.RadioSelect,
        error_messages={"required": "Choose why the work must be done at night."},
    )
    explanation = _essay("The details", "Such as traffic volumes, the closure and safety.")
    options = _essay("Options for avoiding night work")
    feasibility = _essay("Why those options are not feasible")
    stakeholders = _essay("Who was taken into account", "Such as neighbours, freight, buses and council.")

    def fit_to(self, at_night: bool, names_place: bool, not_taken: dict[str, str]) -> None:
        """`not_taken` has each option's wording by its key."""
        if not names_place:
            del self.fields["place_name"]
        for field in () if at_night else fields(NightCase):
            del self.fields[field.name]
        for key, wording in not_taken.items():
            self.fields[f"not:{key}"] = forms.CharField(label=wording, required=False, max_length=300)

    def case_fields(self) -> list[forms.BoundField]:
        return [self[field.name] for field in fields(NightCase)[1:] if field.name in self.fields]

    def option_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.fields if name.startswith("not:")]

    def reasons(self) -> Reasons:
        given = self.cleaned_data
        return Reasons(
            given["description"],
            NightCase(**{field.name: given.get(field.name, "") for field in fields(NightCase)}),
            {name.removeprefix("not:"): words for name, words in given.items() if name.startswith("not:")},
            given.get("place_name", ""),
        )
