"""What the preview page shows of a file that has been read."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence

from shapely import Geometry, from_wkt
from shapely.geometry import LineString, Polygon, shape

from assessments.imports.comparison import Difference
from assessments.imports.forms import NOT_USED
from assessments.imports.spec import Batch
from assessments.maps.layers import Feature, Layer, Map, Style
from assessments.methods.calendar import wall_clock
from assessments.parsing.cells import quoted
from assessments.parsing.result import BLOCKING, Problem, Reading, Row
from assessments.parsing.spec import Reader

SHOWN_ROWS = 50

_MAPPED_ROWS = 2_000
_NAMED_RECORDS = 12
_FIXABLE_ROWS = 30
_MAPPABLE_COLUMNS = 150
_NOTE_TITLES = {"warning": "Check", "assumed": "Assumed", "converted": "Converted", "skipped": "Skipped"}
_NOT_SHOWN = {"row", "line", "outline", "holes", "parts", "geometry"}
_TITLES = {
    "x": "Easting (NZTM)",
    "y": "Northing (NZTM)",
    "area_m2": "Area (m²)",
    "cell_m": "Cell size (m)",
    "lowest_m": "Lowest (m)",
    "highest_m": "Highest (m)",
    "level_basis": "As given",
}


def preview_context(batch: Batch) -> dict[str, object]:
    reading, reader = batch.reading, batch.upload.importer.reader
    blocking = [problem for problem in reading.problems if problem.level in BLOCKING]
    fixes = _fixes(reading, blocking)
    fixable = {fix["number"] for fix in fixes}
    rows = batch.rows
    if batch.comparison and batch.comparison.changed:
        changed = {change.row["row"] for change in batch.comparison.changed}
        rows = [row for row in rows if row["row"] not in changed]
    return {
        "batch": batch,
        "reading": reading,
        "blocking": [problem for problem in blocking if problem.row not in fixable],
        "has_questions": any(problem.level == "question" for problem in blocking),
        "fixes": fixes,
        "notes": grouped_notes(reading.problems),
        "options": [(option, reading.choices.options.get(key, "")) for key, option in reading.options.items()],
        "wanted_values": [
            (column, reading.choices.values.get(column.key, ""))
            for column in reader.columns
            if column.key in reading.wanted_values
        ],
        "file_columns": _file_columns(reading),
        "meanings": [(column.key, column.title) for column in reader.all_columns],
        "table": _table(reader, reading, rows[:SHOWN_ROWS]) | {"count": len(rows)},
        "compared": compared(batch),
        "map": _map(batch) if reader.place and batch.rows else None,
    }


def compared(batch: Batch) -> dict[str, object] | None:
    """How the file stands against the saved records, if there are any, with the first few of each sort."""
    comparison = batch.comparison
    if not comparison or not comparison.has_saved_records:
        return None
    counts = {"new": len(comparison.new), "changed": len(comparison.changed), "same": comparison.same}
    unlisted = {"missing": comparison.missing, "replaced": comparison.replaced}
    return {
        "counts": counts | {name: len(found) for name, found in unlisted.items()},
        "changed": [
            {"row": row["row"], "id": record.pk, "name": str(record), "differences": list(map(_difference, found))}
            for row, record, found in comparison.changed[:SHOWN_ROWS]
        ],
        **{name: [str(record) for record in found[:_NAMED_RECORDS]] for name, found in unlisted.items()},
    }


def _difference(difference: Difference) -> dict[str, str]:
    field, title, saved, given = difference
    if isinstance(given, Geometry):
        return {
            "field": field,
            "title": title,
            "saved": _size(from_wkt(str(saved))),
            "given": f"Redrawn, {_size(given)}",
        }
    return {"field": field, "title": title, "saved": _shown(saved), "given": _shown(given)}


def _size(drawn: Geometry) -> str:
    if drawn.length:
        return f"{drawn.area:,.0f} m²" if drawn.area else f"{drawn.length:,.0f} m long"
    return f"at {drawn.centroid.x:.0f}, {drawn.centroid.y:.0f}"


def grouped_notes(problems: list[Problem]) -> list[tuple[str, list[Problem]]]:
    groups = [
        (title, [problem for problem in problems if problem.level == level]) for level, title in _NOTE_TITLES.items()
    ]
    return [(title, found) for title, found in groups if found]


def _fixes(reading: Reading, blocking: list[Problem]) -> list[dict[str, object]]:
    by_row = defaultdict(list)
    for problem in blocking:
        if problem.row:
            by_row[problem.row].append(problem)
    fixes = []
    for number, problems in sorted(by_row.items())[:_FIXABLE_ROWS]:
        texts = reading.faulty_cells.get(number, [])
        cells = {
            problem.position: {
                "name": f"cell-{number}:{problem.position}",
                "problem": problem,
                "text": texts[problem.position],
            }
            for problem in problems
            if problem.position is not None and problem.position < len(texts)
        }
        messages = [problem.message for problem in problems if problem.position not in cells]
        glimpse = ", ".join(quoted(text, 30) for text in [text for text in texts if text][:4])
        fixes.append({"number": number, "cells": list(cells.values()), "messages": messages, "glimpse": glimpse})
    return fixes


def _file_columns(reading: Reading) -> list[dict[str, object]]:
    keys = {position: key for key, positions in reading.positions.items() for position in positions}
    asked = {problem.position for problem in reading.problems if problem.level == "question"} | reading.rival_positions
    columns = [
        {
            "position": position,
            "heading": heading,
            "samples": samples,
            "asked": position in asked,
            "key": "" if position in asked else keys.get(position, NOT_USED),
        }
        for position, (heading, samples) in enumerate(zip(reading.headings, reading.samples, strict=True))
        if samples or position in keys
    ]
    return columns[:_MAPPABLE_COLUMNS]


def _table(reader: Reader, reading: Reading, rows: Sequence[Row]) -> dict[str, object]:
    unasked = [each for each in reader.columns if not each.in_template and each.key not in reading.positions]
    hidden = _NOT_SHOWN | {column.key for column in unasked if column.default is not None}
    titles = _TITLES | {column.key: column.title for column in reader.columns} | dict(reader.titles)
    keys = [
        key
        for key in (rows[0] if rows else ())
        if key not in hidden and titles.get(key) != "" and any(_shown(row.get(key)) for row in rows)
    ]
    numeric = {key: any(type(row.get(key)) in (int, float) for row in rows) for key in keys}
    return {
        "headings": [(titles.get(key) or key.replace("_", " ").capitalize(), numeric[key]) for key in keys],
        "rows": [(row.get("row"), [(_shown(row.get(key)), numeric[key]) for key in keys]) for row in rows],
    }


def _shown(value: object) -> str:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, float):
        return f"{value:,.{1 if abs(value) >= 100 else 2 if abs(value) >= 1 else 3}f}".rstrip("0").rstrip(".")
    if isinstance(value, dt.datetime) and value.tzinfo:
        return _shown(wall_clock(value))
    if isinstance(value, dt.date):
        time = f" {value:%H:%M:%S}".removesuffix(":00") if isinstance(value, dt.datetime) else ""
        return f"{value.day} {value:%b %Y}{time}"
    if isinstance(value, dict):
        return ", ".join(f"{name}: {_shown(each)}" for name, each in value.items())
    if isinstance(value, list | tuple):
        return ", ".join(map(_shown, value))
    return "" if value is None else str(value)


def _geometry(row: Row) -> Geometry | tuple[float, float] | None:
    if row.get("x") is not None:
        return row["x"], row["y"]
    makers = {"line": LineString, "outline": Polygon, "geometry": shape}
    return next((make(row[key]) for key, make in makers.items() if row.get(key)), None)


def _map(batch: Batch) -> Map | None:
    rows = batch.rows[:: len(batch.rows) // _MAPPED_ROWS + 1]
    features = [
        Feature(geometry, key=f"row-{row['row']}", label=row.get("label") or row.get("name") or f"Row {row['row']}")
        for row in rows
        if (geometry := _geometry(row)) is not None
    ]
    name = "In this file" if len(rows) == len(batch.rows) else "A sample of this file"
    return Map("Where the file puts them", [Layer(name, Style("#0b4f5c"), features, fit=True)]) if features else None
