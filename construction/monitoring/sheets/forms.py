from typing import Any

from django import forms

from assessments.registers.forms import PlainForm, RecordForm
from construction.attachments.forms import AttachingForm, FilesField
from construction.monitoring.models import NoiseSheet, ShortEvent, VibrationSheet

_WHEN = ("starts_at", "duration_minutes", "receiver", "address", "use", "purpose", "surveyor", "kit")
_WORK = ("activity", "work", "work_location", "distance_m")
_MICROPHONE = ("position", "height_m", "on_tripod", "reflections", "building_distance_m")
_LEVELS = ("method", "laeq_db", "lafmax_db", "residual_db", "other_sounds")
_CONDITIONS = ("weather", "wind_speed_m_s", "wind_direction", "check_before_db", "check_after_db")
_TRANSDUCER = ("location", "mounting", "orientation")
_VELOCITIES = ("character", "transverse_mm_s", "vertical_mm_s", "longitudinal_mm_s", "ppv_mm_s", "frequency_hz")


class MeasurementForm(RecordForm):
    """Offers only the right kind of kit, and makes positions a choice that cannot be left on a default."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        fields: dict[str, Any] = self.fields
        fields["kit"].queryset = fields["kit"].queryset.filter(kind=self.instance.kind)
        fields["receiver"].empty_label = "Not in the list"
        for name in fields.keys() & {"position", "location", "method", "alignment"}:
            choices = [choice for choice in fields[name].choices if choice[0]]
            fields[name].widget = forms.RadioSelect(choices=choices)
        for field in fields.values():
            if isinstance(field, forms.FloatField):
                field.widget.attrs["inputmode"] = "decimal"


class SheetForm(MeasurementForm, AttachingForm):
    files = FilesField("Photos of the instrument's position and of the work")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        activity: Any = self.fields["activity"]
        activity.queryset = activity.queryset.filter(variant_of=None)


class NoiseSheetForm(SheetForm):
    sections = {
        "The work": _WORK,
        "The microphone": _MICROPHONE,
        "Levels": _LEVELS,
        "Weather and calibrator checks": _CONDITIONS,
        "Photos and notes": ("files", "notes"),
    }

    class Meta:
        model = NoiseSheet
        fields = [*_WHEN, *_WORK, *_MICROPHONE, *_LEVELS, *_CONDITIONS, "notes"]


class VibrationSheetForm(SheetForm):
    sections = {
        "The work": _WORK,
        "The transducer": _TRANSDUCER,
        "Levels": _VELOCITIES,
        "Photos and notes": ("files", "notes"),
    }

    class Meta:
        model = VibrationSheet
        fields = [*_WHEN, *_WORK, *_TRANSDUCER, *_VELOCITIES, "notes"]


class ShortEventForm(RecordForm):
    class Meta:
        model = ShortEvent
        fields = ["sheet", "description", "laeq_db", "lafmax_db", "duration_s", "count"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        sheet: Any = self.fields["sheet"]
        sheet.queryset = sheet.queryset.filter(method="events").select_related("receiver")


class MachineForm(PlainForm):
    name = forms.CharField(label="Name of the machine", max_length=150, help_text="As it is written in plant lists.")
    event = forms.ModelChoiceField(ShortEvent.objects.none(), label="The event that was this machine")
    distance_m = forms.FloatField(label="Distance from the microphone (m)", min_value=1, max_value=200)
    ppv_10m_mm_s = forms.FloatField(
        label="Vibration on the ground at 10 m (mm/s)", min_value=0, max_value=1000, required=False
    )
    frequency_hz = forms.FloatField(label="Its frequency (Hz)", min_value=0.1, max_value=1000, required=False)

    def __init__(self, *args: Any, sheet: NoiseSheet) -> None:
        super().__init__(*args, initial={"name": sheet.work, "distance_m": sheet.distance_m})
        if sheet.method == "events":
            self.fields["event"].queryset = sheet.events.filter(archived_at=None)  # type: ignore[attr-defined]
        else:
            del self.fields["event"]
