"""The report's contour and difference maps."""

from collections.abc import Iterator

import shapely

from assessments.documents.location_plan import Layer, location_plan
from assessments.documents.model import Block, Figure, Heading, Paragraph
from assessments.maps.layers import band_name
from assessments.site.backdrop import plan_layers
from surfaces.scenarios import wording
from surfaces.scenarios.layers import CHANGE_COLOURS, LEVEL_COLOURS, category_name, change_name
from surfaces.scenarios.results import Calculated, SideBySide


def blocks(compared: SideBySide) -> Iterator[Block]:
    backdrop = plan_layers(compared.base.scenario.project)
    roads = [shapely.from_wkt(line) for result in compared.results for line in result.outcome.roads]
    frame = shapely.GeometryCollection([*roads, *(shapely.Point(ppf.x, ppf.y) for ppf in compared.comparison.ppfs)])
    yield Heading("Noise maps")
    yield Paragraph(wording.contour_extent(compared.base.summary["reach_m"]))
    for result in compared.results:
        bands = [Layer(band_name(b), [b.shape], "band", colour=LEVEL_COLOURS[b.low]) for b in result.bands]
        yield Figure(
            location_plan([*bands, *backdrop, *_overlay(result)], frame),
            alt=f"Noise contours for {result.scenario}. {wording.headline(result.summary)}",
            caption=f"{result.scenario}: LAeq(24h) at 1.5 m above the ground, and each PPF's category",
        )
    for result in compared.others:
        changes = compared.change_bands(result)
        if bands := [Layer(change_name(b), [b.shape], "band", colour=CHANGE_COLOURS[b.low]) for b in changes]:
            yield Figure(
                location_plan([*bands, *backdrop, *_overlay(result)], frame),
                alt=f"Map of the change in noise. {wording.change(compared.comparison, result.outcome)}",
                caption=f"{result.scenario}: change from {compared.base.scenario}, where it is 1 dB or more",
            )


def _overlay(result: Calculated) -> list[Layer]:
    outcome = result.outcome
    ppfs = [level for level in outcome.levels.values() if level.assessed]
    return [
        Layer("Road", shapely.from_wkt(list(outcome.roads)), "road", colour="#37474f"),
        Layer("Barrier", [shapely.from_wkt(barrier["geometry"]) for barrier in result.site["barriers"]], "barrier"),
        *(
            Layer(
                category_name(category, outcome.criteria),
                [shapely.Point(ppf.x, ppf.y) for ppf in ppfs if outcome.category(ppf.id) == category],
                wording.TONES[category],
            )
            for category in "ABC"
        ),
    ]
