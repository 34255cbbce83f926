"""Results and contours for spreadsheets and GIS. Levels are unrounded, and no result is an empty cell."""

import json
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import shapely
from shapely.geometry import mapping

from assessments.documents.spreadsheets import Sheet, workbook
from assessments.methods.decibels import whole_db
from assessments.methods.places import NZTM, to_longitude_latitude
from surfaces.methods.crtn import flags
from surfaces.methods.levels import Level
from surfaces.scenarios import wording
from surfaces.scenarios.results import Calculated, SideBySide

Properties = dict[str, object]
Features = list[tuple[shapely.Geometry, Properties]]

_RECEIVER_HEADINGS = {
    "scenario": "Scenario",
    "label": "Address or name",
    "is_ppf": "PPF",
    "distance_m": "From the road (m)",
    "floor": "Loudest floor (1 is the ground)",
    "laeq_24h_db": "LAeq(24h) (dB)",
    "category": "Category",
    "x": "Easting (NZTM)",
    "y": "Northing (NZTM)",
    "warnings": "Warnings",
    "road_type": "Governing road",
    "category_a_db": "Category A up to (dB)",
    "laeq_24h_2014_db": "With the 2014 corrections (dB)",
}
_ROAD_HEADINGS = {
    "scenario": "Scenario",
    "name": "Section",
    "aadt": "AADT",
    "speed_kmh": "Speed (km/h)",
    "heavy_pct": "Heavy vehicles (%)",
    "surface": "Surface",
    "surface_correction_db": "Correction used (dB)",
    "width_m": "Width (m)",
}


def receiver_row(result: Calculated, level: Level) -> Properties:
    return {
        "scenario": result.scenario.name,
        "receiver": level.id,
        **{name: getattr(level, name) for name in ("label", "is_ppf", "assessed", "distance_m", "floor", "x", "y")},
        "laeq_24h_db": level.level_db,
        "category": level.category() if level.assessed else "",
        "warnings": flags.names(level.flags),
        "road_type": level.road_type,
        "category_a_db": level.criteria[0],
        "laeq_24h_2014_db": level.level_2014_db,
    }


def _road_rows(result: Calculated) -> Iterator[tuple[shapely.Geometry, Properties]]:
    for road in result.site["roads"]:
        named: Properties = {**road, "scenario": result.scenario.name}
        yield shapely.from_wkt(road["geometry"]), {name: named[name] for name in _ROAD_HEADINGS}


def _notes(compared: SideBySide) -> list[str]:
    return [
        "Levels are free-field LAeq(24h) from CRTN, and are judged to the whole decibel, halves up.",
        *compared.cautions,
        *(label["notice"] for label in compared.labels),
        wording.uncertainty(compared.uncertainty_db),
        *filter(None, [wording.with_2014(compared.base.summary)]),
        *(f"{each.title}. {each.reasons}" for each in map(wording.verdict, compared.comparison.applicability)),
        *compared.warnings,
    ]


def spreadsheet(compared: SideBySide) -> bytes:
    results = compared.results
    receivers = (_receiver_cells(result, level) for result in results for level in result.loudest_first())
    floors = (
        [result.scenario.name, receiver.label, floor, level]
        for result in results
        for receiver in result.judged.levels.values()
        for floor, level in enumerate(result.floors_at(receiver.id), start=1)
    )
    roads = (list(row.values()) for result in results for _, row in _road_rows(result))
    bands = ([r.scenario.name, band.low, band.high, round(band.shape.area)] for r in results for band in r.bands)
    checks = (
        [
            r.scenario.name,
            str(c.measurement.receiver),
            c.measurement.free_field_db,
            c.predicted_db,
            c.difference_db,
            c.verdict,
        ]
        for r in results
        for c in r.checks
    )
    check_headings = ["Scenario", "Receiver", "Measured, free field (dB)", "Predicted (dB)", "Difference (dB)", "Check"]
    return workbook(
        [
            _summary_sheet(compared),
            _comparison_sheet(compared),
            Sheet("All receivers", list(_RECEIVER_HEADINGS.values()), receivers),
            Sheet("Floors", ["Scenario", "Address or name", "Floor (1 is the ground)", "LAeq(24h) (dB)"], floors),
            Sheet("Roads", list(_ROAD_HEADINGS.values()), roads),
            Sheet("Contours", ["Scenario", "From (dB)", "To (dB)", "Area mapped (m²)"], bands),
            Sheet("Measurements", check_headings, checks),
            Sheet("Notes", ["Note"], ([note] for note in _notes(compared))),
        ]
    )


def _receiver_cells(result: Calculated, level: Level) -> list[object]:
    worded = receiver_row(result, level) | {"warnings": " ".join(flags.MESSAGES[n] for n in flags.names(level.flags))}
    return [worded[name] for name in _RECEIVER_HEADINGS]


def _summary_sheet(compared: SideBySide) -> Sheet:
    headings = ["Scenario", "Category A", "Category B", "Category C", "No result", "A up to (dB)", "B up to (dB)"]
    rows = [
        [
            result.scenario.name,
            *compared.comparison.counts(result.judged).values(),
            *result.summary["criteria"],
            result.run.finished_at,
            bool(result.stale_reason),
            result.summary["correction_set"]["notice"],
        ]
        for result in compared.results
    ]
    return Sheet("Summary", [*headings, "Calculated", "Out of date", "Surface corrections"], rows)


def _comparison_sheet(compared: SideBySide) -> Sheet:
    comparison = compared.comparison
    parts = ("LAeq(24h) (dB)", "category", f"change from {comparison.base.name} (dB)")

    def row(receiver: int) -> Iterator[object]:
        for cell in (comparison.cell(scenario, receiver) for scenario in comparison.scenarios):
            yield from (None if cell.level_db is None else whole_db(cell.level_db), cell.category, cell.exact_change_db)

    headings = [f"{scenario.name}: {part}" for scenario in comparison.scenarios for part in parts]
    return Sheet("PPFs", ["Address or name", *headings], ([ppf.label, *row(ppf.id)] for ppf in comparison.ppfs))


def _layers(compared: SideBySide) -> dict[str, Features]:
    found: dict[str, Features] = {"contours": [], "changes": [], "roads": [], "receivers": []}
    for result in compared.results:
        label = result.summary["correction_set"]
        about: Properties = {
            "scenario": result.scenario.name,
            "correction_set": label["title"],
            "correction_status": label["status"],
            "out_of_date": bool(result.stale_reason),
        }
        found["contours"] += [(b.shape, about | {"from_db": b.low, "to_db": b.high}) for b in result.bands]
        if result is not compared.base:
            change = about | {"compared_with": compared.base.scenario.name}
            found["changes"] += [
                (b.shape, change | {"from_db": b.low, "to_db": b.high}) for b in compared.change_bands(result)
            ]
        found["roads"] += [(line, about | row) for line, row in _road_rows(result)]
        found["receivers"] += [
            (
                shapely.Point(at.x, at.y),
                about | receiver_row(result, at) | {"warnings": ", ".join(flags.names(at.flags))},
            )
            for at in result.loudest_first()
        ]
    return found


def geojson(compared: SideBySide) -> bytes:
    """In longitude and latitude, as the format requires."""
    features = [
        {
            "type": "Feature",
            "geometry": mapping(shapely.orient_polygons(shapely.transform(shape, _degrees))),
            "properties": {"layer": layer, **properties},
        }
        for layer, own in _layers(compared).items()
        for shape, properties in own
    ]
    collection = {"type": "FeatureCollection", "notes": _notes(compared), "features": features}
    return json.dumps(collection, ensure_ascii=False, allow_nan=False).encode()


def _degrees(points: np.ndarray) -> np.ndarray:
    return to_longitude_latitude(points).round(8)


def geopackage(compared: SideBySide) -> bytes:
    """In NZTM, with a layer for each kind of feature."""
    from pyogrio.raw import write

    with TemporaryDirectory() as folder:
        path = Path(folder) / "results.gpkg"
        for layer, features in _layers(compared).items():
            if features:
                shapes, rows = zip(*features, strict=True)
                columns = [_column([row[name] for row in rows]) for name in rows[0]]
                kind = shapes[0].geom_type
                write(
                    path,
                    shapely.to_wkb(shapes),
                    columns,
                    list(rows[0]),
                    layer=layer,
                    driver="GPKG",
                    geometry_type=kind,
                    crs=NZTM,
                )
        return path.read_bytes()


def _column(values: list[object]) -> np.ndarray:
    if isinstance(values[0], str):
        return np.array(values, dtype=object)
    return np.array(values, dtype=float if None in values else None)
