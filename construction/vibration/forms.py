from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile

from assessments.calculator_kit.forms import NumberListField
from assessments.parsing.result import BLOCKING, Reading
from assessments.registers.forms import PlainForm, RecordForm
from construction.methods.vibration.criteria import BUILDING_CATEGORY_A_MM_S, OCCUPANT_LIMITS_MM_S
from construction.readers import fwd
from construction.vibration.models import LIMIT_ROWS, GroundConditions, VibrationCriteria

SOIL_FIELDS = ("soil_class", "scala_blows", "alpha_per_m")
FWD_FIELDS = ("sensor_distances_m", "sensor_ppv_mm_s", "test_energy_j")
LIMIT_FIELDS = tuple(f"{row}_{category}_mm_s" for row in LIMIT_ROWS for category in "ab")
HISTORY_HELP = (
    "One drop, as CSV or Excel: a “Time (ms)” column, and a column of displacements for each sensor, "
    "headed with its distance in millimetres, such as “D300 (µm)”."
)


def read_history(upload: UploadedFile) -> Reading:
    return fwd.READER.read(upload.read(fwd.READER.max_bytes + 1), upload.name or "")


class HistoryField(forms.FileField):
    """Cleans to the file's `Reading`."""

    def clean(self, *args: Any) -> Reading | None:
        if not (upload := super().clean(*args)):
            return None
        reading = read_history(upload)
        if not reading.ok:
            raise forms.ValidationError([str(each) for each in reading.problems if each.level in BLOCKING][:10])
        return reading


class FwdHistoryForm(PlainForm):
    history = HistoryField(label="Displacement history", help_text=HISTORY_HELP)
    test_energy_j = forms.FloatField(
        label="FWD test energy (J)", help_text="Drop mass (kg) × 9.81 × drop height (m).", min_value=1, max_value=1e8
    )
    energy_j = forms.FloatField(
        label="Energy of the piling or compaction (J)",
        help_text="Of one blow. The next page can work it out from the hammer or roller instead.",
        min_value=1,
        max_value=1e10,
    )
    distance_m = forms.FloatField(label="Distance to the building (m)", min_value=0.1, max_value=1e5)


class GroundForm(RecordForm):
    history = HistoryField(
        label="Displacement history", help_text=f"{HISTORY_HELP} It replaces the readings below.", required=False
    )
    sensor_distances_m = NumberListField(
        label="Sensor distances (m)", help_text="From the load plate, separated by commas.", required=False
    )
    sensor_ppv_mm_s = NumberListField(label="Sensor ppv (mm/s)", help_text="In the same order.", required=False)

    sections = {
        "Soil, for measured plant": SOIL_FIELDS,
        "Falling weight deflectometer (FWD) test, for method B": ("history", *FWD_FIELDS),
    }

    class Meta:
        model = GroundConditions
        fields = [*SOIL_FIELDS, *FWD_FIELDS]

    def clean(self) -> Any:
        given = self.cleaned_data
        if history := given.get("history"):
            given |= history.summary
        for name in given.keys() & {"sensor_distances_m", "sensor_ppv_mm_s"}:
            given[name] = given[name] or []
            setattr(self.instance, name, given[name])
        return super().clean()


class CriteriaForm(RecordForm):
    sections = {"The project's own limits": ("authority", *LIMIT_FIELDS), "Method": ("exceedance_pct", "storey_rule")}

    class Meta:
        model = VibrationCriteria
        fields = ["din_4150", "authority", *LIMIT_FIELDS, "exceedance_pct", "storey_rule"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for (receiver, period), limits in OCCUPANT_LIMITS_MM_S.items():
            row = period if receiver == "occupied-ppf" else "other"
            for category, limit in zip("ab", limits, strict=True):
                self.fields[f"{row}_{category}_mm_s"].help_text = f"If empty, the guide's {limit:g}."
        self.fields["building_a_mm_s"].help_text = f"If empty, the guide's {BUILDING_CATEGORY_A_MM_S:g}."
        self.fields["building_b_mm_s"].help_text = "If empty, it follows the structure and the frequency."
