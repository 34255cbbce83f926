import json
import re
from collections.abc import Iterable
from itertools import groupby
from typing import Any

import shapely
from django import forms

from assessments.maps.forms import GeometryFormField, show_site
from assessments.registers.forms import RecordForm
from construction.methods.equipment.library import KINDS, LIBRARY, Entry
from construction.methods.vibration.sources import SOURCES, field_names
from construction.plant.models import Crew, MeasuredPlant, PlantItem, octaves
from construction.plant.validation import SOURCE_FIELDS

MACHINE_FIELDS = ("activity", "name", "library_key", "measured_plant", "quantity", "on_time_pct", "crew", "status")
NOISE_FIELDS = ("lp10_db", "lafmax10_db", "level_source", "source_height_m", "screening_db")
MOVEMENT_FIELDS = ("motion", "traverse_m", "vehicles_per_hour", "speed_kmh", "haul_route", "setback_m")
_EITHER = ("frequency_hz", "character")
VIBRATION_FIELDS = (
    "kind",
    "vibration_source",
    *(name for name in SOURCE_FIELDS if name not in _EITHER),
    *_EITHER,
    "vibration_reference",
)
ITEM_FIELDS = (*MACHINE_FIELDS, *NOISE_FIELDS, *MOVEMENT_FIELDS, "x", "y", *VIBRATION_FIELDS, "octaves_db")


def entry_label(entry: Entry) -> str:
    figures = [f"{entry.lp10_db:g} dB" if entry.lp10_db else "no noise level"]
    figures += [f"{entry.ppv_10m_mm_s:g} mm/s"] if entry.ppv_10m_mm_s else []
    return f"{entry.label} ({', '.join(figures)})"


def grouped_choices(entries: Iterable[Entry]) -> list[tuple[str, list[tuple[str, str]]]]:
    in_order = sorted(entries, key=lambda entry: KINDS[entry.kind])
    return [
        (kind, [(entry.key, entry_label(entry)) for entry in group])
        for kind, group in groupby(in_order, lambda entry: KINDS[entry.kind])
    ]


def reveals(field: forms.Field, by_value: dict[str, Iterable[str]]) -> None:
    """Have the page show each of these fields only while the choice that uses it is made."""
    field.widget.attrs["data-reveals"] = json.dumps({value: list(names) for value, names in by_value.items()})


class OctavesField(forms.CharField):
    """Eight levels, typed or pasted from a meter's report."""

    def prepare_value(self, value: object) -> object:
        return " ".join(f"{band:g}" for band in value) if isinstance(value, list) else value

    def clean(self, value: object) -> list[float] | None:
        try:
            return [float(band) for band in re.findall(r"[^\s,;]+", super().clean(value))] or None
        except ValueError:
            raise forms.ValidationError("Give eight numbers, such as 80 76 73 70 69 66 63 58.") from None


class CrewForm(RecordForm):
    class Meta:
        model = Crew
        fields = ["activity", "name", "starts", "ends", "alongside", "with_every_crew"]

    def adjust(self) -> None:
        self.fields["activity"].disabled = bool(self.instance.pk)


class MeasuredPlantForm(RecordForm):
    octaves_db = OctavesField(label="Octave bands (dB)", required=False, help_text=octaves().help_text)

    class Meta:
        model = MeasuredPlant
        fields = [
            "name",
            "kind",
            "lp10_db",
            "lafmax10_db",
            "octaves_db",
            "ppv_10m_mm_s",
            "frequency_hz",
            "measured_on",
            "notes",
        ]


class PlantItemForm(RecordForm):
    position = GeometryFormField(
        kinds=("point",), required=False, label="Fixed position", help_text="For a machine that stays in one place."
    )

    sections = {
        "Noise": NOISE_FIELDS,
        "Vibration": VIBRATION_FIELDS,
        "Where it works": (*MOVEMENT_FIELDS, "position"),
    }

    class Meta:
        model = PlantItem
        fields = [*MACHINE_FIELDS, *NOISE_FIELDS, *MOVEMENT_FIELDS, *VIBRATION_FIELDS]
        help_texts = {
            "library_key": "Its noise and vibration fill any figures that you leave empty below.",
            "lp10_db": "Leave it empty to use the library's. If the label gives sound power (LWA), take off 28 dB.",
            "kind": "A roller, piling rig or breaker with no vibration data is flagged.",
        }

    class Media:
        js = ["plant/reveal.js"]
        css = {"all": ["plant/reveal.css"]}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        fields: dict[str, Any] = self.fields
        fields["library_key"].choices = [("", "None chosen"), *grouped_choices(LIBRARY.values())]
        no_method = "None" if self.instance.pk else "As the library has it"
        fields["vibration_source"].choices = [("", no_method), *fields["vibration_source"].choices[1:]]
        fields["kind"].choices = [("", "Work it out from the name"), *KINDS.items()]
        fields["measured_plant"].empty_label = "None chosen"
        fields["haul_route"].empty_label = "The activity's work area"
        fields["activity"].disabled = bool(self.instance.pk)
        if not fields["measured_plant"].queryset.exists():
            del fields["measured_plant"]
        fields["status"].required = False
        fields["crew"].empty_label = "None"
        if activity := str(self.data.get("activity") or self.initial.get("activity") or ""):
            activity_id = activity if re.fullmatch("[0-9]{1,18}", activity) else 0
            fields["crew"].queryset = fields["crew"].queryset.filter(activity=activity_id)
        if self.instance.x is not None:
            self.initial["position"] = self.instance.place
        reveals(fields["motion"], {"slow": ["traverse_m"], "fast": ["vehicles_per_hour", "speed_kmh"]})
        reveals(fields["vibration_source"], {name: [*field_names(name), "vibration_reference"] for name in SOURCES})
        show_site(self, self.project)

    def clean_status(self) -> str:
        return self.cleaned_data["status"] or self.instance.status

    def clean(self) -> Any:
        position = self.cleaned_data.get("position")
        self.instance.x, self.instance.y = shapely.from_wkt(position).coords[0] if position else (None, None)
        return super().clean()
