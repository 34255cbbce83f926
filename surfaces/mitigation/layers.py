"""Assessment areas and their works on the map."""

from collections.abc import Sequence
from dataclasses import replace

from assessments.maps.layers import Feature, Layer, Map, Style
from assessments.site.backdrop import backdrop_layers
from surfaces.methods.mitigation.pricing import Item
from surfaces.mitigation.findings import AreaFindings, Findings
from surfaces.scenarios import layers

AREA = Style("#3949ab", weight=2, dashed=True, opacity=0.03)
RESURFACED = Style("#7b2cbf", weight=6)
_OPTION_COLOURS = ("#00897b", "#1b6ca8", "#7b2cbf", "#c2185b", "#5d4037", "#7a6a00")


def _outlines(areas: Sequence[AreaFindings], fit: bool) -> Layer:
    features = [
        Feature(area.geometry, f"{area.route}-{area.pk}", area.name, url=area.get_absolute_url(), text=area.name)
        for area in (each.record for each in areas)
    ]
    return Layer("Assessment area", AREA, features, fit)


def _drawn(items: Sequence[Item]) -> list[Feature]:
    return [Feature(item.line, label=item.what, detail=item.where) for item in items]


def appraisal_map(found: Findings) -> Map:
    """The PPFs with what has been chosen so far."""
    chosen = [
        Layer("Chosen road works", RESURFACED, _drawn([item for item in found.schedule if not item.is_barrier])),
        Layer("Chosen barrier", layers.NEW_WALL, _drawn([item for item in found.schedule if item.is_barrier])),
    ]
    appraisal = found.appraisal
    under = [
        *backdrop_layers(appraisal.project),
        _outlines(found.areas, True),
        *layers.road_layers(appraisal.do_minimum),
    ]
    return Map("Assessment areas", [*under, *chosen, *(layers.category_layers(found.final) if found.final else ())])


def area_map(found: Findings, area: AreaFindings) -> Map:
    """The PPFs with no mitigation, and each option's works, the later ones narrower so that all show."""
    options = [
        Layer(
            str(option.record),
            Style(_OPTION_COLOURS[index % len(_OPTION_COLOURS)], weight=max(2, 9 - 2 * index)),
            _drawn(option.items),
        )
        for index, option in enumerate(area.mitigating)
    ]
    roads = layers.road_layers(found.appraisal.do_minimum)
    homes = layers.category_layers(found.minimum) if found.minimum else []
    unfitted = [replace(layer, fit=False) for layer in (*roads, *options, *homes)]
    return Map(area.record.name, [*backdrop_layers(found.appraisal.project), _outlines([area], True), *unfitted])
