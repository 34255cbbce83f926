"""Results as map layers. A verdict shows in a marker's shape as well as its colour."""

from collections.abc import Callable, Sequence
from datetime import date
from typing import Any

from django.urls import reverse

from assessments.maps.layers import Feature, Layer, Map, Style, band_layers
from assessments.methods.decibels import whole_db
from assessments.site import backdrop
from construction.methods.prediction.inputs import Work
from construction.noise.diversions import Effect
from construction.noise.exposure import ExposureTable
from construction.noise.inputs import standing_barriers
from construction.noise.results import NoiseResult, NoiseResults

FAR_OVER_DB = 10
_MOST_IN_FIRST_VIEW = 30
"""With more than this over, an activity's map opens on the work, where the worst of them are."""
_FAR_OVER, _OVER = f"More than {FAR_OVER_DB} dB over", f"Up to {FAR_OVER_DB} dB over"
_STYLES = {
    "Not in use or not assessed": Style("#6f7f86", marker="diamond", radius=4),
    "Within the limit": Style("#166534", radius=4),
    _OVER: Style("#c2610c", marker="square", radius=5),
    _FAR_OVER: Style("#9b1c12", marker="triangle", radius=7),
}


def _group(row: Any) -> str:
    if row.over:
        return _FAR_OVER if (row.excess_db or 0) > FAR_OVER_DB else _OVER
    return "Not in use or not assessed" if row.excess_db is None else "Within the limit"


def _verdict_layers(rows: Sequence[Any], url: str, detail: Callable[[Any], str], fit: bool = True) -> list[Layer]:
    """`rows` are worst first, and `url` is for receiver 0."""
    features: dict[str, list[Feature]] = {name: [] for name in _STYLES}
    before, _, after = url.rpartition("/0/")
    for row in rows:
        if row.x is not None:
            key, link = f"receiver-{row.receiver_id}", f"{before}/{row.receiver_id}/{after}"
            features[_group(row)].append(Feature((row.x, row.y), key, row.label, detail(row), link))
    fitted = (_OVER, _FAR_OVER) if fit else ()
    return [Layer(name, style, features[name], fit=name in fitted) for name, style in _STYLES.items()]


def places_of(work: Work) -> list[Any]:
    return list(dict.fromkeys(place for place in (work.place, *(plant.place for plant in work.plant)) if place))


def _screens(result: NoiseResult) -> list[Layer]:
    standing = standing_barriers(result.results.project) if result.work.use_site_screening else []
    own = [Feature(screen.shape, detail=f"{screen.height_m:g} m high") for screen in result.work.barriers]
    return [*backdrop.barrier_layers(standing), Layer("This activity's barrier", backdrop.PROPOSED_BARRIER, own)]


def activity_map(result: NoiseResult, contours: bool) -> Map:
    project, work, rows = result.results.project, result.work, result.rows()

    def detail(row: Any) -> str:
        return row.verdict if row.excess_db is None else f"{row.level_db} dB against {row.limit_db} dB: {row.verdict}"

    street, buildings = backdrop.site_layers(project, barriers=False, work_areas=False, alignments=False)
    places = [Feature(place) for place in places_of(work)]
    url = reverse("predictions:working", args=[project.pk, result.activity.pk, 0])
    return Map(
        "Who is over the limit",
        [
            street,
            *(band_layers(result.contours()) if contours else []),
            buildings,
            Layer("Work", backdrop.WORK, places, fit=True),
            *_screens(result),
            *_verdict_layers(rows, url, detail, fit=result.over <= _MOST_IN_FIRST_VIEW),
        ],
    )


def contour_map(results: NoiseResults, day: date, night: bool) -> Map:
    street, *rest = backdrop.site_layers(results.project, alignments=False, work_areas=False)
    places = [Feature(place, label=work.name) for work in results.under_way(day, night) for place in places_of(work)]
    layers = [street, *band_layers(results.contours(day, night)), *rest, Layer("Work", backdrop.WORK, places, fit=True)]
    return Map("All the work together", layers)


def programme_map(results: NoiseResults) -> Map:
    table, url = ExposureTable(results), reverse("predictions:receiver", args=[results.project.pk, 0])
    verdicts = _verdict_layers(table.rows_at(table.order()), url, lambda row: row.verdict)
    return Map("Each receiver at its worst", [*backdrop.site_layers(results.project, alignments=False), *verdicts])


def diversion_map(effect: Effect) -> Map:
    def homes(noticeable: bool) -> list[Feature]:
        return [
            Feature((each.x, each.y), f"receiver-{each.receiver_id}", each.label, f"{whole_db(each.rise_db)} dB louder")
            for each in effect.receivers
            if each.noticeable == noticeable
        ]

    return Map(
        "Homes beside the detour",
        [
            *backdrop.site_layers(effect.diversion.project, barriers=False, work_areas=False),
            Layer("Detour", Style("#0b57d0", weight=4), [Feature(effect.diversion.geometry)], fit=True),
            Layer("Rise under 3 dB", _STYLES["Within the limit"], homes(False), fit=True),
            Layer("Rise of 3 dB or more", _STYLES[_OVER], homes(True), fit=True),
        ],
    )
