from django.db.models import Count, Q
from django_filters import ChoiceFilter

from assessments.projects.access import Request
from assessments.receivers.forms import ReceiverForm
from assessments.receivers.models import DETAILS, Receiver
from assessments.records.columns import Column
from assessments.records.models import RecordQuerySet
from assessments.registers.filters import RecordFilter
from assessments.registers.register import Context
from assessments.site.models import USE_CHOICES, Building
from assessments.site.registers import MapRegister
from assessments.site.sources import SOURCE_FIELDS


class ReceiverFilter(RecordFilter):
    doubt = ChoiceFilter(label="To confirm", choices=Receiver.Doubt.choices)

    class Meta:
        model = Receiver
        fields = ["use", "doubt"]


def _name(receiver: Receiver) -> str:
    return receiver.label if receiver.located else f"{receiver.label} ({receiver.distance_m:g} m away)"


class Receivers(MapRegister):
    model = Receiver
    form = ReceiverForm
    columns = [Column("Address or name", _name), "use", "is_ppf", "floors", "households"]
    detail_columns = ["label", "x", "y", *DETAILS[1:], *SOURCE_FIELDS]
    search = ["label", "addresses", "sensitivity"]
    filters = ReceiverFilter
    intro = "A receiver is a home or other place where noise and vibration are predicted and judged."
    empty = "Add them on the map, upload a list, or add one by its distance if you have no map."
    list_template = "assessments/receivers/list.html"
    detail_template = "assessments/receivers/detail.html"

    def list_context(self, request: Request, rows: RecordQuerySet[Receiver]) -> Context:
        totals = Receiver.objects.active_in(request.project).aggregate(
            count=Count("pk"), ppfs=Count("pk", Q(is_ppf=True)), unplaced=Count("pk", Q(x__isnull=True))
        )
        has_buildings = Building.objects.active_in(request.project).exists()
        return super().list_context(request, rows) | {
            "totals": totals,
            "has_buildings": has_buildings,
            "uses": USE_CHOICES,
        }
