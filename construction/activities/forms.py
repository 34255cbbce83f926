from typing import Any

from django import forms

from assessments.registers.forms import RecordForm
from construction.activities.models import Activity, monday_to_friday
from construction.activities.wording import DAY_NAMES

WHEN = ("start_date", "end_date", "weekdays", "shift_start", "shift_end", "works_public_holidays", "night_reason")
WHERE = ("work_area", "moves_along", "method", "use_site_screening")


class ActivityForm(RecordForm):
    weekdays = forms.TypedMultipleChoiceField(
        label="Days on which a shift starts",
        choices=list(enumerate(DAY_NAMES)),
        coerce=int,
        widget=forms.CheckboxSelectMultiple,
        initial=monday_to_friday,
        help_text="Sunday night into Monday morning is a Sunday shift.",
    )
    remove_barriers = forms.BooleanField(label="Remove this activity's own barriers", required=False)

    sections = {"Where": (*WHERE, "remove_barriers"), "When": WHEN}

    class Meta:
        model = Activity
        fields = ["name", "variant_note", "description", *WHERE, *WHEN]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        areas: Any = self.fields["work_area"]
        areas.empty_label = "None: use typed distances"
        if not self.instance.pk and len(only := areas.queryset[:2]) == 1:
            self.initial.setdefault("work_area", only[0].pk)
        self.fields["method"].required = False
        if not self.instance.barriers:
            del self.fields["remove_barriers"]
        if not self.instance.variant_of_id:
            del self.fields["variant_note"]

    def clean_method(self) -> str:
        return self.cleaned_data["method"] or self.instance.method

    def clean(self) -> Any:
        if self.cleaned_data.get("remove_barriers"):
            self.instance.barriers = []
        return super().clean()
