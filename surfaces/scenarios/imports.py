from django.urls import reverse

from assessments.imports.spec import Batch, Importer
from assessments.methods.terrain import Grid
from assessments.parsing.result import Row
from assessments.readers import terrain
from assessments.site.shape_imports import added, held_footprints, parts_of, row_footprint, save_rows
from assessments.site.terrain import ground_of
from surfaces.corrections.services import corrections_for
from surfaces.readers.roads import READER
from surfaces.scenarios.forms import LAYOUT, TRAFFIC
from surfaces.scenarios.models import DEFAULT_WIDTH_M, RoadSection, Scenario
from surfaces.scenarios.services import lay_design_surface


def _section(row: Row, scenario: Scenario) -> RoadSection:
    given = {name: row[name] for name in (*TRAFFIC, *LAYOUT, "surface_correction_db") if row[name] is not None}
    given["road_type"] = row["kind_of_road"] or ""
    given["aadt"] = round(row["aadt"])
    if "gradient_pct" in given:
        given["gradient_pct"] = abs(row["gradient_pct"])
    return RoadSection(
        scenario=scenario, name=row["name"] or f"Section {row['row']}", geometry=parts_of(row)[0], **given
    )


def _save(batch: Batch) -> str:
    scenario = batch.target
    scenario.check_editable()
    corrections = corrections_for(batch.project, scenario.correction_set)

    def check(section: RoadSection) -> None:
        section.check_layout()
        if section.surface:
            section.check_surface(corrections)

    sections = save_rows(batch, lambda row: [_section(row, scenario)], check)
    said = [added(sections, "road section")]
    if narrow := sum(row["width_m"] is None for row in batch.rows):
        said.append(f"Those with no width ({narrow:,}) are taken to be {DEFAULT_WIDTH_M:g} m wide.")
    if bare := sum(not section.surface and section.surface_correction_db is None for section in sections):
        said.append(f"Give a surface to those with none ({bare:,}) before you calculate.")
    return " ".join(said)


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
    Importer(
        kind="roads",
        title="Roads",
        reader=READER,
        save=_save,
        target=Scenario,
        next_url=lambda project, scenario: reverse("scenarios:roads", args=[project.pk, scenario.pk]),
        ground=ground_of,
        identity=lambda row: (row_footprint(row), round(row["aadt"])),
        existing=lambda batch: zip(
            held_footprints(batch.target.sections.active()),
            batch.target.sections.active().values_list("aadt", flat=True),
            strict=True,
        ),
        intro="Road centre lines, each with its daily traffic, speed, share of heavy vehicles and surface.",
    ),
]
