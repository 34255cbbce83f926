from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from django.urls import reverse

from assessments.imports.comparison import Part
from assessments.imports.spec import Batch, Importer
from assessments.methods.revisions import SAME_ROAD_M
from assessments.methods.terrain import Grid
from assessments.parsing.result import Row
from assessments.readers import terrain
from assessments.records.models import RecordQuerySet
from assessments.site.shape_imports import ShapeImport
from surfaces.corrections.services import corrections_for
from surfaces.methods.corrections import CorrectionSet
from surfaces.readers.roads import READER
from surfaces.scenarios.forms import LAYOUT, TRAFFIC
from surfaces.scenarios.models import DEFAULT_WIDTH_M, RoadSection, Scenario
from surfaces.scenarios.services import lay_design_surface


class Roads(ShapeImport[RoadSection]):
    model, reader = RoadSection, READER
    intro = "Road centre lines, each with its daily traffic, speed, share of heavy vehicles and surface."
    fields = (*TRAFFIC, *LAYOUT, "surface_correction_db")
    worked_from = {"road_type": ("kind_of_road",)}
    placeholder = "Section"
    one_to_a_place = adds_up = True
    reach_m = SAME_ROAD_M

    def held(self) -> RecordQuerySet[RoadSection]:
        return super().held().filter(scenario=self.batch.target).select_related("scenario")

    def values(self, part: Part) -> dict[str, object]:
        row = part.row
        values = super().values(part) | {"road_type": row["kind_of_road"] or "", "aadt": round(row["aadt"])}
        if row["gradient_pct"] is not None:
            values["gradient_pct"] = abs(row["gradient_pct"])
        return values | {"scenario": self.batch.target}

    def revised(self, part: Part, record: RoadSection, has_moved: bool) -> dict[str, object]:
        revised = super().revised(part, record, has_moved)
        if revised.get("surface", record.surface) != record.surface:
            revised.setdefault("surface_correction_db", None)  # One typed for the old surface would hide the new.
        return revised

    @cached_property
    def corrections(self) -> CorrectionSet:
        return corrections_for(self.batch.project, self.batch.target.correction_set)

    def check(self, record: RoadSection) -> None:
        record.check_layout()
        if record.surface:
            record.check_surface(self.corrections)

    def remarks(self, added: Sequence[RoadSection], rows: Sequence[Row]) -> Iterator[str]:
        if narrow := sum(row["width_m"] is None for row in rows):
            yield f"Those with no width ({narrow:,}) are taken to be {DEFAULT_WIDTH_M:g} m wide."
        if bare := sum(not section.surface and section.surface_correction_db is None for section in added):
            yield f"Give a surface to those with none ({bare:,}) before you calculate."


def _save_design_surface(batch: Batch) -> str:
    (row,) = batch.rows
    grid = Grid(row["west"], row["north"], row["cell_m"], batch.reading.arrays["heights"])
    return f"{lay_design_surface(batch.target, batch.upload.name, grid)} now lies over the terrain in {batch.target}."


IMPORTERS = [
    Importer(
        kind="design-surface",
        title="Design surface",
        reader=terrain.READER,
        save=_save_design_surface,
        target=Scenario,
        next_url=lambda project, scenario: scenario.get_absolute_url(),
        repeatable=True,
        intro="A GeoTIFF of the finished earthworks, on the terrain's height datum. Its gaps keep the present ground.",
    ),
    replace(
        Roads.importer(),
        kind="roads",
        title="Roads",
        target=Scenario,
        next_url=lambda project, scenario: reverse("scenarios:roads", args=[project.pk, scenario.pk]),
    ),
]
