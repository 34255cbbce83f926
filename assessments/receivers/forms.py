import shapely
from django import forms

from assessments.maps.fields import to_wkt
from assessments.maps.forms import GeometryFormField
from assessments.receivers.models import DETAILS, OCCUPANCY, VIBRATION, Receiver
from assessments.receivers.services import SHED_AREA_M2
from assessments.registers.forms import PlainForm, RecordForm
from assessments.registers.serializers import Values
from assessments.site.forms import DrawnForm
from assessments.site.models import DEFAULT_BUILDING_HEIGHT_M, USE_CHOICES

_PPF_CHOICES = [("unknown", "Decide from its use"), ("true", "Yes"), ("false", "No")]


class ReceiverForm(DrawnForm):
    place = GeometryFormField(
        kinds=("point",),
        required=False,
        label="Place on the map",
        help_text="1 m outside the wall that faces the work.",
    )

    template_name = "assessments/receivers/_fields.html"
    sections = {
        "Where it is": ("place", "distance_m"),
        "Who is there, and when": ("addresses", *OCCUPANCY),
        "For vibration": VIBRATION,
        "More": ("is_ppf", "height_m", "notes"),
    }

    class Meta:
        model = Receiver
        fields = DETAILS
        labels = {"distance_m": "Or its distance (m)"}

    def adjust(self) -> None:
        super().adjust()
        self.fields["is_ppf"].widget.choices = _PPF_CHOICES
        self.fields["foundation"].choices = [("", "Unknown"), *Receiver.Foundation.choices]  # type: ignore[attr-defined]
        if self.instance.located:
            self.initial["place"] = to_wkt(shapely.Point(self.instance.x, self.instance.y))
        # Shown as following its use while it does, so that changing the use changes this too.
        if self.instance.is_ppf == self.instance.ppf_by_use:
            self.initial["is_ppf"] = None

    def folded_sections(self) -> list[tuple[str, list[forms.BoundField], bool]]:
        """Each with whether it starts open: where it has an error, or the receiver still needs a place."""
        return [
            (heading, fields, any(f.errors or (f.name == "place" and not self.initial.get("place")) for f in fields))
            for heading, fields in self.grouped_fields()
        ]

    def clean(self) -> Values | None:
        self.instance.doubt = ""
        if "place" in self.cleaned_data:
            place = self.cleaned_data["place"]
            self.instance.x, self.instance.y = shapely.from_wkt(place).coords[0] if place else (None, None)
        return super().clean()

    def full_clean(self) -> None:
        super().full_clean()
        # A place that could not be read is the one problem; asking for a distance as well would mislead.
        if self.has_error("place") and not self.data.get("distance_m"):
            self.errors.pop("distance_m", None)


class ClickedForm(RecordForm):
    x = forms.FloatField()
    y = forms.FloatField()

    class Meta:
        model = Receiver
        fields = ["label", "use", "floors", "x", "y", "distance_m"]


class ChangeManyForm(PlainForm):
    use = forms.ChoiceField(choices=[("", "No change"), *USE_CHOICES], required=False)
    floors = forms.IntegerField(min_value=1, max_value=60, required=False)
    occupied_days = forms.ChoiceField(choices=[("", "No change"), *Receiver.Days.choices], required=False)


class FromBuildingsForm(PlainForm):
    shed_area_m2 = forms.FloatField(
        label="Leave out buildings smaller than (m²)",
        initial=SHED_AREA_M2,
        min_value=0,
        max_value=10_000,
        help_text="Unless they have an address, these are taken to be sheds. A double garage is about 36 m².",
    )
    default_height_m = forms.FloatField(
        label="Height where the file gave none (m)",
        initial=DEFAULT_BUILDING_HEIGHT_M,
        min_value=0.5,
        max_value=400,
        help_text="4 m is one storey and 7 m is two. Each floor is assessed.",
    )
    use = forms.ChoiceField(
        label="Use where the file gave none",
        choices=USE_CHOICES,
        initial="dwelling",
        help_text="A dwelling has the strictest limits. Change the exceptions afterwards.",
    )
    within_m = forms.FloatField(
        label="Only within this distance of a route or work area (m)",
        required=False,
        min_value=1,
        max_value=100_000,
        help_text="Leave blank for every building.",
    )
