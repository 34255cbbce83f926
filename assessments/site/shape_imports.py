"""What importers of anything with a shape have in common."""

from collections.abc import Callable, Hashable, Iterable, Sized

import shapely
from django.core.exceptions import ValidationError
from django.template.defaultfilters import pluralize
from shapely.geometry import shape as from_mapping

from assessments.errors import InputError
from assessments.imports.spec import Batch
from assessments.maps.fields import shapes
from assessments.parsing.result import Row
from assessments.records.models import ProjectRecord, RecordQuerySet
from assessments.site.sources import Saved, create_all

_MOST_ERRORS = 20


def parts_of(row: Row) -> list[shapely.Geometry]:
    """A row's place as single points, lines or areas, the largest first."""
    if "line" in row:
        return [shapely.LineString(row["line"])]
    if "parts" in row:
        parts = [shapely.Polygon(part["outline"], part["holes"]) for part in row["parts"]]
    else:
        parts = list(shapely.get_parts(from_mapping(row["geometry"])))
    return sorted(parts, key=lambda part: -part.area)


def footprint(shape: shapely.Geometry) -> Hashable:
    """The same for a shape as it was read and as it was stored, to the millimetre that storage keeps."""
    return shapely.to_wkt(shape.normalize(), rounding_precision=3)


def row_footprint(row: Row) -> Hashable:
    return footprint(parts_of(row)[0])


def held_footprints(records: RecordQuerySet[Saved]) -> Iterable[Hashable]:
    return map(footprint, shapes(records))


def save_rows(
    batch: Batch, records_of: Callable[[Row], Iterable[Saved]], check: Callable[[Saved], None] | None = None
) -> list[Saved]:
    """Build, check and save every row's records, or else none, naming the rows at fault."""
    records, errors = [], []
    for row in batch.rows:
        for record in records_of(row):
            record.project = batch.project
            try:
                record.clean_fields(exclude=[field.name for field in record._meta.fields if field.is_relation])
                check(record) if check else record.clean()
            except ValidationError as error:
                errors += _worded(row, record, error)
            records.append(record)
    if errors:
        raise InputError({"": errors[:_MOST_ERRORS]})
    create_all(records, batch.user)
    return records


def _worded(row: Row, record: ProjectRecord, error: ValidationError) -> list[str]:
    names = {field.name: f", {field.verbose_name}" for field in record._meta.fields}
    by_field = error.message_dict if hasattr(error, "error_dict") else {"": error.messages}
    return [f"Row {row['row']}{names.get(field, '')}: {' '.join(said)}" for field, said in by_field.items()]


def added(records: Sized, noun: str) -> str:
    return f"Added {len(records):,} {noun}{pluralize(len(records))}."
