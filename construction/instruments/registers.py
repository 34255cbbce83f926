from django.utils import timezone

from assessments.projects.access import Request
from assessments.records.columns import Column, cells, columns_of
from assessments.records.models import RecordQuerySet
from assessments.registers.filters import RecordFilter
from assessments.registers.register import Context, Register
from construction.instruments.forms import CalibrationForm, KitForm
from construction.instruments.models import Calibration, Kit


class CalibrationFilter(RecordFilter):
    class Meta:
        model = Calibration
        fields = ["kit", "part"]


def _lapsed(kit: Kit) -> bool:
    return bool(kit.lapses(timezone.localdate()))


class Calibrations(Register):
    model = Calibration
    form = CalibrationForm
    columns = ["part", "kit", "instrument_type", "serial_number", "calibrated_on", "valid_until", "certificate"]
    related = ["kit"]
    search = ["instrument_type", "serial_number", "certificate"]
    filters = CalibrationFilter
    intro = "Every certificate, past and present. Add each new one, and leave the old: earlier surveys rely on it."
    empty = "Add a kit first, then a calibration for each instrument in it."
    list_template = "construction/quality/list.html"
    detail_template = "construction/instruments/calibration.html"


class Kits(Register):
    model = Kit
    form = KitForm
    columns = [
        "name",
        "kind",
        "meter_class",
        Column(
            "Today",
            lambda kit: "Not in calibration" if _lapsed(kit) else "In calibration",
            tone=lambda kit: "bad" if _lapsed(kit) else "good",
        ),
    ]
    intro = "Describe each kit once. A survey then only names its kit, and is checked against its calibrations."
    empty = "Add the kit that you own or hire, then its calibration certificates."
    list_template = "construction/quality/list.html"
    detail_template = "construction/instruments/kit.html"

    def rows(self, request: Request) -> RecordQuerySet[Kit]:
        return super().rows(request).prefetch_related("calibrations")

    def detail_context(self, request: Request, record: Kit) -> Context:
        columns = columns_of(Calibration, [name for name in Calibrations.columns if name != "kit"])
        held = [each for each in record.calibrations.all() if not each.archived_at]
        return {
            "warnings": record.lapses(timezone.localdate()),
            "columns": columns,
            "table": [(each, cells(columns, each)) for each in held],
        }
