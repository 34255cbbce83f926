"""The step between reading a plant list and saving it, in which a person settles every doubtful row."""

import re
from dataclasses import dataclass
from typing import Any

from django.http import QueryDict
from pydantic import Field

from assessments.calculator_kit.spec import Input, parse
from assessments.errors import InputError
from assessments.imports.spec import Batch, Review
from assessments.parsing.result import Row
from construction.methods.equipment.library import Entry
from construction.methods.equipment.matching import Match, match
from construction.plant import details, services
from construction.plant.forms import entry_label, grouped_choices
from construction.plant.models import PlantItem, entries_for
from construction.plant.validation import MOTION_FIELDS, choose, kind_from_name

NOT_IN_LIBRARY = "none"
MOST_ROWS = 150
"""A form for more would have more fields than the server accepts."""

_FROM_FILE = ("lafmax10_db", "source_height_m", "screening_db", "ppv_10m_mm_s")
_TYPED = ("lp10_db", "quantity", "on_time_pct")
_POSTED = re.compile(r"rows\.(\d{1,9})\.(match|lp10_db|quantity|on_time_pct|on_time_confirmed|leave_out)")


class RowAnswer(Input):
    match: str = Field(default="", description='A library key, "measured-ID", or "none". A sure match needs no answer.')
    lp10_db: float | None = Field(default=None, description="In place of the file's. Null takes the library's.")
    quantity: int | None = None
    on_time_pct: float | None = None
    on_time_confirmed: bool = Field(default=False, description="Needed for an on-time under 100%.")
    leave_out: bool = False


class Answers(Input):
    rows: dict[str, RowAnswer] = Field(default_factory=dict, description="By row number in the file.")
    replace: bool = Field(default=True, description="Replace the activity's plant, rather than add to it.")


@dataclass(frozen=True)
class Line:
    """A row of the file, with what the library makes of its name."""

    row: Row
    found: Match

    @property
    def number(self) -> str:
        return str(self.row["row"])

    @property
    def default_match(self) -> str:
        """A weak match is never taken unasked: with no level of its own, the row must be answered."""
        if self.found.entry and self.found.sure:
            return self.found.entry.key
        return "" if self.found.entry and self.row["lp10_db"] is None else NOT_IN_LIBRARY

    @property
    def movement(self) -> dict[str, Any]:
        """Movement that lacks its figures is taken as stationary, which is the louder."""
        needed = {name: self.row[name] for name in MOTION_FIELDS.get(self.row["motion"], ())}
        return {"motion": self.row["motion"], **needed} if needed and all(needed.values()) else {}


def _lines(batch: Batch, entries: list[Entry]) -> list[Line]:
    return [Line(row, _match(row, entries)) for row in batch.rows]


def _match(row: Row, entries: list[Entry]) -> Match:
    """An exported row already says which entry it has, if any."""
    if (entry := details.stated_entry(row, entries)) or details.is_exported(row):
        return Match(entry, sure=entry is not None)
    return match(row["name"], entries)


def reviewed_items(batch: Batch) -> tuple[list[PlantItem], bool]:
    """The machines to save, and whether they replace those there. Raises `InputError` for every unsettled row."""
    if len(batch.rows) > MOST_ROWS:
        raise InputError(
            {"": f"An activity's list can have up to {MOST_ROWS} rows. Upload each activity's separately."}
        )
    answers, entries = parse(Answers, batch.answers), entries_for(batch.project.pk)
    lines, by_key = _lines(batch, entries), {entry.key: entry for entry in entries}
    errors = {
        f"rows.{number}": ["The file has no such row."] for number in answers.rows.keys() - {x.number for x in lines}
    }
    items = []
    for line in lines:
        answer = answers.rows.get(line.number, RowAnswer())
        try:
            items += [] if answer.leave_out else [_item(batch, line, answer, by_key)]
        except InputError as error:
            where = f"Row {line.number}, {line.row['name']}"
            errors |= {f"rows.{line.number}.{k}": [f"{where}: {said}" for said in v] for k, v in error.errors.items()}
    if errors or not items:
        raise InputError(errors or {"": "Every row is left out, so there is nothing to save."})
    return items, answers.replace


def _item(batch: Batch, line: Line, answer: RowAnswer, entries: dict[str, Entry]) -> PlantItem:
    row, errors = line.row, {}
    values = {name: row[name] for name in (*_FROM_FILE, *_TYPED) if row[name] is not None} | line.movement
    values |= answer.model_dump(include=set(_TYPED), exclude_none=True)
    if "lp10_db" in answer.model_fields_set and answer.lp10_db is None:
        values.pop("lp10_db", None)
    values |= details.details(row, batch.project.pk)
    item = PlantItem(project=batch.project, activity=batch.target, name=row["name"], **values)
    item.frequency_hz = row["frequency_hz"] or None
    _credit_level(item, row["lp10_db"], f"Plant list {batch.upload.name[:200]}, row {line.number}")
    if 0 < item.on_time_pct < 100 and not answer.on_time_confirmed:
        errors["on_time_confirmed"] = (
            f"Confirm that it runs for only {item.on_time_pct:g}% of the loudest 15 minutes, or enter 100."
        )
    try:
        _give_entry(item, answer.match or line.default_match, line, entries)
        services.check(item)
    except InputError as error:
        errors |= {name: _labelled(name, said) for name, said in error.errors.items()}
    if errors:
        raise InputError(errors)
    return item


def _credit_level(item: PlantItem, in_file_db: float | None, file_row: str) -> None:
    """The page shows the file's level to two places, so one within that is still the file's."""
    if item.lp10_db is not None and in_file_db is not None and abs(item.lp10_db - in_file_db) < 0.01:
        item.lp10_db, item.level_source = in_file_db, item.level_source or file_row
    else:
        item.level_source = ""


def _give_entry(item: PlantItem, key: str, line: Line, entries: dict[str, Entry]) -> None:
    if key in entries:
        choose(item, entries[key])
    elif key not in ("", NOT_IN_LIBRARY):
        raise InputError({"match": "The library has no such entry."})
    elif item.lp10_db is not None or item.kind:
        item.kind = item.kind or kind_from_name(item.name)
    elif line.found.entry and not key:
        raise InputError({"match": f"Choose a library entry, perhaps “{line.found.entry.name}”, or give its level."})
    else:
        raise InputError({"lp10_db": "Give its level at 10 m, or choose a library entry."})


def _labelled(name: str, said: list[str]) -> str:
    """A fault in a column that the review does not show must say which column that is."""
    shown = name in ("", "match", "lp10_db")
    return " ".join(said if shown else [f"{PlantItem._meta.get_field(name).verbose_name}:", *said])  # type: ignore[union-attr]


class PlantReview(Review):
    template = "construction/plant/_review.html"

    def anchor(self, error_key: str) -> str:
        return f"row-{error_key.split('.')[1]}" if error_key.startswith("rows.") else ""

    def describe(self, batch: Batch) -> dict[str, Any]:
        entries = entries_for(batch.project.pk)
        typed = batch.answers.get("rows", {})
        too_many = len(batch.rows) > MOST_ROWS
        # Such a list cannot be saved, so no one is asked to settle its rows.
        lines = [] if too_many else _lines(batch, entries)
        rows = [self._describe(line, typed.get(line.number, {})) for line in lines]
        measured = [(entry.key, entry_label(entry)) for entry in entries if entry.key.startswith("measured-")]
        library = grouped_choices(entries[len(measured) :])
        return {
            "rows": rows,
            "to_settle": sum(bool(row["to_settle"]) for row in rows),
            "too_many": too_many and MOST_ROWS,
            "already_listed": len(batch.target.current_plant()),
            "replace": batch.answers.get("replace") not in (False, "false"),
            "choices": [("Measured on this project", measured), *library] if measured else library,
            "answers_schema": Answers.model_json_schema(),
        }

    def _describe(self, line: Line, typed: dict[str, Any]) -> dict[str, Any]:
        row, found = line.row, line.found
        entry = found.entry if found.sure else None
        needs_level = row["lp10_db"] is None and not (entry and entry.has_noise_data)
        to_settle = ["level"] * needs_level + ["on-time"] * (row["on_time_pct"] < 100)
        shown = {name: "" if row[name] is None else f"{round(row[name], 2):g}" for name in _TYPED}
        return {
            "row": row["row"],
            "name": row["name"],
            "activity": row["activity"],
            "level_basis": row["level_basis"],
            "sure": found.sure,
            "doubt": found.reason,
            "offers": [(each.key, entry_label(each)) for each in (found.entry, *found.others) if each],
            "taken_as_stationary": row["motion"] in MOTION_FIELDS and not line.movement,
            "to_settle": to_settle,
            "answer": shown | {"match": line.default_match} | typed,
        }

    def answers(self, post: QueryDict) -> dict[str, Any]:
        rows: dict[str, dict[str, Any]] = {}
        for key in post:
            if field := _POSTED.fullmatch(key):
                value = str(post[key]).strip()
                rows.setdefault(field[1], {})[field[2]] = value if value or field[2] == "match" else None
        return {"rows": rows, "replace": post.get("replace") != "false"}
