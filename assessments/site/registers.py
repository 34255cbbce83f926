"""The pages of each kind of site record: a map beside the usual table."""

import re
from typing import Any

from django.db.models import Max
from django.db.models.functions import Length
from django.http import HttpResponse
from django.urls import URLResolver, include, path, reverse

from assessments.documents.responses import download
from assessments.documents.spreadsheets import LONGEST_CELL, workbook
from assessments.maps.layers import Map
from assessments.projects.access import Request
from assessments.records.columns import Column, sheet
from assessments.registers.register import Register
from assessments.site import forms, models
from assessments.site.sources import SOURCE_FIELDS

_LONGEST_VERTEX = 100
LENGTH = Column("Length (m)", lambda record: round(record.length_m), numeric=True)
AREA = Column("Area (m²)", lambda record: round(record.shape.area), numeric=True)
_SHAPE_NAMES = {"Point": "Point", "LineString": "Line", "Polygon": "Area"}


def site_map(request: Request, title: str, focus: str = "") -> Map:
    """The whole site, fitted to one register's route or one record's key."""
    return Map(title, [], url=reverse("site:map-data", args=[request.project.pk], query={"focus": focus}))


def nested(register: URLResolver, folder: str) -> URLResolver:
    """A register's routes moved to `folder`, so that the project menu marks the page that they are reached from."""
    return path(f"projects/<int:project_id>/{folder}/", include((register.url_patterns, str(register.namespace))))


def _geometry_columns(longest: int) -> list[Column]:
    """A shape too long for one cell carries on in the next, and uploads join them again."""

    def piece(index: int) -> Column:
        heading = f"Geometry, continued {index}" if index else "Geometry (WKT)"
        return Column(heading, lambda record: _pieces(record.geometry)[index : index + 1])

    return [piece(index) for index in range(longest // (LONGEST_CELL - _LONGEST_VERTEX) + 1)]


def _pieces(wkt: str) -> list[str]:
    """Each ends at a comma, so that trimming a cell's spaces cannot join two numbers."""
    return re.findall(rf".{{1,{LONGEST_CELL}}}(?:$|(?<=,))", wkt)


class MapRegister(Register):
    list_template = "assessments/site/list.html"
    detail_template = "assessments/site/detail.html"
    search = ["name"]

    def list_context(self, request: Request, rows: Any) -> dict[str, Any]:
        title = f"Map of {self.model._meta.verbose_name_plural}"
        return {"map": site_map(request, title, self.model.route), "map_prefix": self.model.route}

    def detail_context(self, request: Request, record: Any) -> dict[str, Any]:
        return {"map": site_map(request, f"Map of {record}", f"{record.route}-{record.pk}")}

    def all_columns(self) -> list[Column]:
        columns = super().all_columns()
        drawn = [field.verbose_name.lower() for field in self.model._meta.fields if field.name == "geometry"]
        kept = [column for column in columns if column.heading.lower() not in drawn]
        return kept + [column for column in self.columns if column in (LENGTH, AREA)]

    def spreadsheet(self, rows: Any) -> HttpResponse:
        title = str(self.model._meta.verbose_name_plural).capitalize()
        columns = self.all_columns()
        if hasattr(self.model, "geometry"):
            columns += _geometry_columns(rows.aggregate(longest=Max(Length("geometry")))["longest"] or 0)
        rows = rows.select_related(*self.related) if self.related else rows
        return download(workbook([sheet(title, columns, rows.iterator(2000))]), f"{title}.xlsx")


class Alignments(MapRegister):
    model = models.Alignment
    form = forms.AlignmentForm
    columns = ["name", LENGTH, Column("Preferred", lambda option: option.preferred)]
    intro = "The centre line of each route that is being considered. Tier 1 measures and compares them."
    empty = "Draw the highway's centre line, or upload it."


class WorkAreas(MapRegister):
    model = models.WorkArea
    form = forms.WorkAreaForm
    columns = ["name", Column("Shape", lambda area: _SHAPE_NAMES[area.shape.geom_type]), "description"]
    intro = "Where plant will work. Noise is predicted from the point of each that is nearest to a receiver."
    empty = "Draw one for each place where work happens, or upload them."


class Barriers(MapRegister):
    model = models.Barrier
    form = forms.BarrierForm
    columns = ["name", "kind", "status", "height_m", LENGTH]
    intro = "Walls, earth bunds and temporary hoardings that screen noise."
    empty = "Draw any that stand now or are proposed."


class Buildings(MapRegister):
    model = models.Building
    form = forms.BuildingForm
    columns = ["name", AREA, "height_m", "height_assumed"]
    detail_columns = ["name", "height_m", "height_assumed", "floors", "use", *SOURCE_FIELDS]
    intro = "Buildings screen noise, and their outlines can become receivers."
    empty = "Upload outlines, such as NZ Building Outlines from the LINZ Data Service, or draw them."


class GroundAreas(MapRegister):
    model = models.GroundArea
    form = forms.GroundAreaForm
    columns = ["name", "soft_pct", AREA]
    intro = "Grass and fields absorb road-traffic noise, while paving and water reflect it."
    empty = "Draw any that differ from the rest of the site."


class Services(MapRegister):
    model = models.Service
    form = forms.ServiceForm
    columns = ["name", "kind", "depth_m", "owner"]
    intro = "Pipes and cables near vibrating plant are flagged for individual assessment."
    empty = "Draw any that run near the works."


class Streets(MapRegister):
    model = models.Street
    form = forms.StreetForm
    columns = ["name", "width_m", LENGTH]
    detail_columns = ["name", "width_m", *SOURCE_FIELDS]
    intro = "Streets help people to find their way on maps and plans. They make no noise in any calculation."
    empty = "Upload road centre lines, or draw the main ones."


class Highways(MapRegister):
    model = models.Highway
    form = forms.HighwayForm
    columns = ["name", "aadt", "heavy_pct", "speed_kmh", LENGTH]
    detail_columns = ["name", "aadt", "heavy_pct", "speed_kmh", "width_m", "lanes", "one_way", *SOURCE_FIELDS]
    intro = "The state highway as it is today. Screenings and road scenarios start from its traffic."
    empty = "They arrive with the site's surroundings, from open data."


class Terrains(MapRegister):
    model = models.Terrain
    form = forms.TerrainForm
    columns = ["name", "cell_m", "lowest_m", "highest_m"]
    detail_columns = [*columns, *SOURCE_FIELDS]
    intro = "Ground heights let hills and cuttings screen road-traffic noise. Without them the ground is flat."
    empty = "Upload a GeoTIFF elevation model (DEM), such as those from the LINZ Data Service."
    without = ["add"]


REGISTERS = [Alignments(), WorkAreas(), Buildings(), Barriers(), GroundAreas(), Terrains(), Streets(), Services()]
"""Those that can be uploaded."""
