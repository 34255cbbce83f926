from construction.attachments.forms import AttachingForm, FilesField
from construction.instruments.models import Calibration, Kit


class KitForm(AttachingForm):
    class Meta:
        model = Kit
        fields = ["name", "kind", "meter_class", "wind_shield", "tripod", "wind_meter", "procedure", "notes"]


class CalibrationForm(AttachingForm):
    files = FilesField("Copy of the certificate")

    class Meta:
        model = Calibration
        fields = [
            *("kit", "part", "instrument_type", "serial_number"),
            *("calibrated_on", "valid_until", "certificate", "laboratory"),
        ]
        help_texts = {"kit": "If it is not listed, add the kit first."}
