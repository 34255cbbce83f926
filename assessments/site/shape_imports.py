"""Saves a file of things on the map. What is already saved is updated, and never added again."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import ClassVar, Generic

import numpy as np
import shapely
from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils.text import capfirst
from shapely import Geometry
from shapely.geometry import shape as from_mapping

from assessments.errors import InputError
from assessments.imports.comparison import ON_MATCH, Change, Comparison, Difference, Part
from assessments.imports.spec import Batch, Importer
from assessments.methods.addressing import Shapes
from assessments.methods.counting import counted
from assessments.methods.revisions import MOVED_ROAD_M, Things, apart_m, drawn_over, pair_up
from assessments.methods.wording import some_of
from assessments.parsing.result import Option, Row
from assessments.parsing.spec import Reader
from assessments.records.models import ProjectRecord, RecordQuerySet
from assessments.site.sources import Saved, create_all, update_all
from assessments.site.terrain import ground_of

BESIDE = Option(
    "beside",
    "Where the file runs beside a saved road that it leaves out",
    {"keep": "Keep both: it is another carriageway or road", "replace": "Archive the saved road: it has moved"},
)

_MOST_ERRORS = 20
_MOVED_M = 0.05
_REDRAWN = 0.9
_BESIDE = 0.5
_MOST_NAMED = 5


def parts_of(row: Row) -> list[Geometry]:
    """A row's place as single points, lines or areas, the largest first."""
    if "line" in row:
        return [shapely.LineString(row["line"])]
    if "parts" in row:
        parts = [shapely.Polygon(part["outline"], part["holes"]) for part in row["parts"]]
    else:
        parts = list(shapely.get_parts(from_mapping(row["geometry"])))
    return sorted(parts, key=lambda part: -part.area)


def _array(shapes: Iterable[Geometry | None]) -> Shapes:
    return np.fromiter(shapes, dtype=object)


class ShapeImport(Generic[Saved]):
    """One upload of one kind. A subclass says how its rows become records."""

    model: type[Saved]
    reader: ClassVar[Reader]
    intro: ClassVar[str]
    fields: ClassVar[Sequence[str]] = ()
    """Those that a row gives under the same key, and that a revised file can change."""
    worked_from: ClassVar[Mapping[str, Sequence[str]]] = {}
    """Other fields that it can change, and the keys of the row that they come from."""
    name_field: ClassVar[str] = "name"
    placeholder: ClassVar[str] = ""
    """What unnamed rows are called, before their number, if not after the model."""
    sort_field: ClassVar[str] = ""
    """Two records in one place are different things if they differ in this."""
    one_to_a_place: ClassVar[bool] = False
    """Whether a new name in the same place is the same thing, and not another option."""
    adds_up: ClassVar[bool] = False
    """Whether two lines along one another would each make noise."""
    reach_m: ClassVar[float] = 25
    """How far a thing can move and still be known by its name."""

    def __init__(self, batch: Batch) -> None:
        self.batch = batch
        self.noun = str(self.model._meta.verbose_name)
        self.unnamed = self.placeholder or capfirst(self.noun)

    @classmethod
    def importer(cls) -> Importer:
        route = cls.model.route
        return Importer(
            kind=route,
            title=capfirst(str(cls.model._meta.verbose_name_plural)),
            reader=cls.reader,
            save=lambda batch: cls(batch).save(),
            compare=lambda batch: cls(batch).compare(),
            next_url=lambda project, target: reverse(f"{route}:list", args=[project.pk]),
            intro=cls.intro,
            ground=ground_of,
        )

    def held(self) -> RecordQuerySet[Saved]:
        return self.model.objects.active_in(self.batch.project)

    def parts(self) -> list[Part]:
        return [Part(row, shape) for row in self.batch.reading.rows for shape in parts_of(row)]

    def name_in(self, row: Row) -> str:
        name = row[self.name_field]
        return "" if name == f"{self.unnamed} {row['row']}" else name

    def shape_of(self, record: Saved) -> Geometry | None:
        return getattr(record, "shape", None)

    def values(self, part: Part) -> dict[str, object]:
        """A new record's fields."""
        given = {field: part.row[field] for field in self.fields if part.row[field] is not None}
        return {"name": self.name_in(part.row) or f"{self.unnamed} {part.row['row']}", "geometry": part.shape, **given}

    def revised(self, part: Part, record: Saved, has_moved: bool) -> dict[str, object]:
        """What the file says of a saved record. A blank, or a column that it lacks, changes nothing."""
        sources = {field: (field,) for field in self.fields} | dict(self.worked_from)
        stated = {field for field, keys in sources.items() if any(self.states(part.row, key) for key in keys)}
        if self.name_in(part.row):
            stated.add(self.name_field)
        if has_moved:
            stated |= {"geometry", "x", "y"}
        return {field: value for field, value in self.values(part).items() if field in stated}

    def states(self, row: Row, key: str) -> bool:
        return row[key] not in (None, "") and key not in self._defaulted

    @cached_property
    def _defaulted(self) -> set[str]:
        found = self.batch.reading.positions
        return {column.key for column in self.reader.columns if column.default is not None and column.key not in found}

    def check(self, record: Saved) -> None:
        record.clean()

    def remarks(self, added: Sequence[Saved], rows: Sequence[Row]) -> Iterable[str]:
        """Anything more to say about the new records."""
        return ()

    def compare(self) -> Comparison:
        parts, records = self.parts(), list(self.held().order_by("id"))
        if not records:
            return Comparison(parts)
        given = self._given(parts)
        held = self._held(records, given)
        pairs = pair_up(given, held, one_to_a_place=self.one_to_a_place, reach_m=self.reach_m)
        apart = apart_m(given.shapes[list(pairs)], held.shapes[list(pairs.values())])
        changes = {}
        for (own, other), gap_m in zip(pairs.items(), apart, strict=True):
            part, record = parts[own], records[other]
            has_moved = part.shape is not None and not gap_m <= _MOVED_M
            if differences := self._differences(record, self.revised(part, record, has_moved)):
                changes[own] = Change(part.row, record, differences)
        answer = self.batch.reading.option(ON_MATCH) if changes else ""
        added_too = changes.keys() if answer == "add" else set()
        paired = set(pairs.values())
        comparison = Comparison(
            new=[part for own, part in enumerate(parts) if own not in pairs or own in added_too],
            changed=[] if answer in ("keep", "add") else [changes[own] for own in sorted(changes)],
            missing=[record for other, record in enumerate(records) if other not in paired],
        )
        comparison.same = len(parts) - len(comparison.new) - len(comparison.changed)
        if self.adds_up:
            redrawn = [part.shape for own, part in enumerate(parts) if own not in pairs or own in changes]
            self._find_replaced(comparison, _array(redrawn))
            self._find_moved(comparison, _array(part.shape for part in comparison.new))
        return comparison

    def _given(self, parts: Sequence[Part]) -> Things:
        sort = self.sort_field
        return Things(
            [self.name_in(row) for row, _ in parts],
            _array(shape for _, shape in parts),
            [row[sort] if sort and self.states(row, sort) else "" for row, _ in parts],
        )

    def _held(self, records: Sequence[Saved], given: Things) -> Things:
        """A name such as "Barrier 2" is no name, unless the file's own names are like that."""
        numbered = re.compile(rf"{self.unnamed} \d+").fullmatch
        numbers_are_names = any(map(numbered, given.names))
        names = (getattr(record, self.name_field) for record in records)
        return Things(
            ["" if numbered(name) and not numbers_are_names else name for name in names],
            _array(map(self.shape_of, records)),
            [getattr(record, self.sort_field, "") for record in records],
        )

    def _differences(self, record: Saved, values: Mapping[str, object]) -> list[Difference]:
        return [
            Difference(field, self._titles[field], saved, value)
            for field, value in values.items()
            if not _is_same(saved := getattr(record, field), value)
        ]

    @cached_property
    def _titles(self) -> dict[str, str]:
        return {field.name: capfirst(str(field.verbose_name)) for field in self.model._meta.fields}

    def _find_replaced(self, comparison: Comparison, redrawn: Shapes) -> None:
        missing = comparison.missing
        covered = drawn_over(_array(getattr(record, "shape", None) for record in missing), redrawn)
        comparison.replaced = [missing[index] for index, share in covered.items() if share >= _REDRAWN]
        comparison.missing = [record for index, record in enumerate(missing) if covered.get(index, 0) < _REDRAWN]
        for index, share in covered.items():
            if share < _REDRAWN:
                said = f"The file runs along part of “{missing[index]}”, which is saved. Both will count there."
                self.batch.reading.note("warning", f"{said} Shorten or archive one of them.")

    def _find_moved(self, comparison: Comparison, redrawn: Shapes) -> None:
        """A design that has shifted looks just like a second carriageway, so only the person can say."""
        missing, reading = comparison.missing, self.batch.reading
        covered = drawn_over(_array(getattr(record, "shape", None) for record in missing), redrawn, MOVED_ROAD_M)
        moved = [missing[index] for index, share in covered.items() if share >= _BESIDE]
        answer = reading.option(BESIDE) if moved else "keep"
        if answer == "replace":
            comparison.replaced += moved
            comparison.missing = [record for record in missing if record not in moved]
        elif not answer:
            names = some_of([f"“{record}”" for record in moved], _MOST_NAMED)
            said = f"The file runs beside {names}, saved before. Both will count, so their noise adds up."
            reading.note("warning", f"{said} If the road has only moved, archive what was saved.")

    def save(self) -> str:
        """Build, check and save every record, or else none, naming the rows at fault."""
        batch, comparison = self.batch, self.batch.comparison or Comparison()
        added = [self.model(project=batch.project, **self.values(part)) for part in comparison.new]
        changed = [record for _, record, _ in comparison.changed if isinstance(record, self.model)]
        for _, record, differences in comparison.changed:
            record.check_editable()
            for difference in differences:
                setattr(record, difference.field, difference.given)
        rows = [part.row for part in comparison.new] + [change.row for change in comparison.changed]
        errors = [
            said for row, record in zip(rows, added + changed, strict=True) for said in _faults(row, record, self.check)
        ]
        if errors:
            raise InputError({"": errors[:_MOST_ERRORS]})
        create_all(added, batch.user)
        update_all(changed, batch.user)
        archived = comparison.replaced + (comparison.missing if batch.archives_missing else [])
        for record in archived:
            record.archive()
        done = {"Added": len(added), "Updated": len(changed), "Archived": len(archived)}
        said = [f"{verb} {counted(count, self.noun)}." for verb, count in done.items() if count]
        return " ".join([*said, *(self.remarks(added, rows[: len(added)]) if added else ())])


def _is_same(saved: object, given: object) -> bool:
    if isinstance(saved, int | float) and isinstance(given, int | float):
        return abs(saved - given) < 1e-6
    return saved == given


def _faults(row: Row, record: Saved, check: Callable[[Saved], None]) -> list[str]:
    try:
        record.clean_fields(exclude=[field.name for field in record._meta.fields if field.is_relation])
        check(record)
    except ValidationError as error:
        return _worded(row, record, error)
    return []


def _worded(row: Row, record: ProjectRecord, error: ValidationError) -> list[str]:
    names = {field.name: f", {field.verbose_name}" for field in record._meta.fields}
    by_field = error.message_dict if hasattr(error, "error_dict") else {"": error.messages}
    return [f"Row {row['row']}{names.get(field, '')}: {' '.join(said)}" for field, said in by_field.items()]
