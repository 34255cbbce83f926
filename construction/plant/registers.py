from dataclasses import replace
from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from assessments.documents.responses import download
from assessments.documents.spreadsheets import workbook
from assessments.projects.access import Request
from assessments.records.columns import Column, sheet
from assessments.registers.filters import RecordFilter
from assessments.registers.register import Register
from construction.plant import descriptions
from construction.plant.forms import ITEM_FIELDS, CrewForm, MeasuredPlantForm, PlantItemForm
from construction.plant.models import Crew, MeasuredPlant, PlantItem
from construction.readers._plant_details import HEADINGS


class PlantFilter(RecordFilter):
    class Meta:
        model = PlantItem
        fields = ["activity"]


class PlantItems(Register):
    model = PlantItem
    form = PlantItemForm
    columns = [
        "name",
        "activity",
        "crew",
        "status",
        "quantity",
        "lp10_db",
        "stand_in",
        "on_time_pct",
        Column("Vibration", descriptions.vibration),
    ]
    detail_columns = ["name", *(name for name in ITEM_FIELDS if name != "name")]
    related = ["activity", "crew", "haul_route", "measured_plant"]
    search = ["name"]
    filters = PlantFilter
    intro = "Every machine in every activity."
    empty = "Add an activity, then upload its plant list or add machines one at a time."
    list_template = "construction/plant/list.html"
    detail_template = "construction/plant/detail.html"
    form_template = "construction/plant/form.html"

    def spreadsheet(self, rows: Any) -> HttpResponse:
        """Headed so that the plant list reader takes every column back."""
        named = zip(self.detail_columns, self.all_columns(), strict=True)
        columns = [replace(column, heading=HEADINGS.get(str(name), column.heading)) for name, column in named]
        return download(workbook([sheet("Plant", columns, rows.select_related(*self.related))]), "Plant.xlsx")

    def chosen_rows(self, request: Request) -> tuple[Any, RecordFilter | None]:
        rows, filters = super().chosen_rows(request)
        return rows.filter(activity__archived_at__isnull=True), filters

    def _form_page(self, request: Request, record: Any, initial: dict[str, Any] | None) -> HttpResponse:
        """After saving, go back to the activity, which is where its plant is managed."""
        response = super()._form_page(request, record, initial)
        if response.status_code != 302:
            return response
        activity_id = record.activity_id if record else int(request.POST["activity"])
        if "another" in request.POST:
            return redirect(reverse("plant:add", args=[request.project.pk], query={"activity": activity_id}))
        return redirect("activities:detail", request.project.pk, activity_id)

    def archive(self, request: Request, pk: int) -> HttpResponse:
        super().archive(request, pk)
        return redirect(self.rows(request).get(pk=pk).activity)


class Crews(Register[Crew]):
    model = Crew
    form = CrewForm
    columns = ["name", "activity", "starts", "ends", "alongside", "with_every_crew"]
    related = ["activity"]
    intro = "A crew is the plant that works together. Crews take turns, and each period is judged on its loudest."
    empty = "Crews are proposed when you upload a plant list."
    list_template = "construction/plant/list.html"


class MeasuredMachines(Register):
    model = MeasuredPlant
    form = MeasuredPlantForm
    columns = ["name", "lp10_db", "lafmax10_db", "ppv_10m_mm_s", "measured_on"]
    search = ["name"]
    intro = (
        "A measurement of your own machine is better than any library figure, and uploads match these first. "
        "A machine already in an activity keeps the figures that it was given."
    )
    empty = "Measure a machine at work from 10 m away, and add it here."
    list_template = "construction/plant/list.html"
