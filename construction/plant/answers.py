"""Turns a plant list, with what a person said of its rows, into saved machines."""

from typing import Literal

from pydantic import Field

from assessments.calculator_kit.spec import Input, parse
from assessments.errors import InputError
from assessments.imports.spec import Batch
from assessments.methods.counting import counted
from construction.methods.equipment.crews import LONGEST_NAME
from construction.methods.equipment.entries import Entry
from construction.plant import corrections, details, services
from construction.plant.lines import MOST_ROWS, NOT_IN_LIBRARY, Line, lines_of
from construction.plant.lists import Member, save_plant_list
from construction.plant.models import PlantItem, entries_for
from construction.plant.validation import choose, kind_from_name

_FROM_FILE = ("lafmax10_db", "source_height_m", "screening_db", "ppv_10m_mm_s", "quantity", "on_time_pct")


class RowAnswer(Input):
    match: str = Field(default="", description='An entry\'s key, or "none". A sure match needs no answer.')
    lp10_db: float | None = Field(default=None, description="In place of the file's. Null takes the library's.")
    quantity: int | None = None
    on_time_pct: float | None = None
    on_time_confirmed: bool = Field(default=False, description="Needed for an on-time under 100%.")
    leave_out: bool = False
    crew: str | None = Field(default=None, max_length=LONGEST_NAME, description='A name, or "" for no crew.')
    status: Literal["working", "standby", "delivery", "parked"] | None = None


class Answers(Input):
    rows: dict[str, RowAnswer] = Field(default_factory=dict, description="By row number in the file.")
    replace: bool = Field(default=True, description="Replace the activity's plant, rather than add to it.")
    alongside: list[str] | None = Field(default=None, description="The crews that work at the same time.")
    accept_suggestions: bool = Field(
        default=False, description="Take the proposed matches, crews and movement. Otherwise all work at once."
    )


def save_reviewed(batch: Batch) -> str:
    answers, entries = parse(Answers, batch.answers), entries_for(batch.project.pk)
    if len(batch.rows) > MOST_ROWS:
        raise InputError({"": f"An activity's list can have up to {MOST_ROWS} rows. Upload each one's separately."})
    lines = lines_of(batch, entries)
    members, errors = settle(batch, lines, answers, entries)
    if errors or not members:
        raise InputError(errors or {"": "Every row is left out, so there is nothing to save."})
    save_plant_list(batch.target, members, batch.user, replace=answers.replace, alongside=answers.alongside)
    for line in lines:
        if line.number in answers.rows and not line.is_exported:
            _remember(batch, line, answers.rows[line.number])
    crews = {member.crew for member in members if member.crew}
    in_crews = f", in {counted(len(crews), 'crew')}" if crews else ""
    return f"Saved {counted(len(members), 'machine')} in {batch.target}{in_crews}."


def settle(
    batch: Batch, lines: list[Line], answers: Answers, entries: list[Entry]
) -> tuple[list[Member], dict[str, list[str]]]:
    """The machines to save, and what is wrong with each row that cannot be saved."""
    by_key, accepting = {entry.key: entry for entry in entries}, answers.accept_suggestions
    unknown = answers.rows.keys() - {line.number for line in lines}
    members, errors = [], {f"rows.{number}": ["The file has no such row."] for number in unknown}
    for line in lines:
        answer = answers.rows.get(line.number, RowAnswer())
        if answer.leave_out or (accepting and line.is_left_out and line.number not in answers.rows):
            continue
        try:
            members.append(_member(_item(batch, line, answer, by_key, accepting), line, answer, accepting))
        except InputError as error:
            where = f"Row {line.number}, {line.name}"
            errors |= {f"rows.{line.number}.{k}": [f"{where}: {said}" for said in v] for k, v in error.errors.items()}
    return members, errors


def _member(item: PlantItem, line: Line, answer: RowAnswer, accepting: bool) -> Member:
    as_proposed, as_usual = accepting or line.is_exported, accepting and not line.is_exported
    item.status = answer.status or (line.status if as_proposed else "working")
    return Member(
        item,
        answer.crew.strip() if answer.crew is not None else line.crew if as_proposed else "",
        usual_height=as_usual and line.row["source_height_m"] is None,
        usual_movement=as_usual and line.row["motion"] != "stationary" and not line.movement,
    )


def _item(batch: Batch, line: Line, answer: RowAnswer, entries: dict[str, Entry], accepting: bool) -> PlantItem:
    row, errors = line.row, {}
    values = {name: row[name] for name in _FROM_FILE if row[name] is not None} | line.movement
    values |= answer.model_dump(include={"quantity", "on_time_pct"}, exclude_none=True)
    values |= details.details(row, batch.project.pk)
    item = PlantItem(project=batch.project, activity=batch.target, name=line.name, **values)
    item.lp10_db = answer.lp10_db if "lp10_db" in answer.model_fields_set else line.lp10_db
    item.frequency_hz = row["frequency_hz"] or None
    _credit_level(item, row["lp10_db"], f"Plant list {batch.upload.name[:200]}, row {line.number}")
    is_confirmed = answer.on_time_confirmed if "on_time_confirmed" in answer.model_fields_set else accepting
    if 0 < item.on_time_pct < 100 and not is_confirmed:
        errors["on_time_confirmed"] = (
            f"Confirm that it runs for only {item.on_time_pct:g}% of the loudest 15 minutes, or enter 100."
        )
    try:
        _give_entry(item, answer.match or line.match_key(accepting=accepting), line, entries)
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
        raise InputError({"lp10_db": "Say what it is, give its level at 10 m, or leave it out."})


def _labelled(name: str, said: list[str]) -> str:
    """A fault in a column that the review does not show must say which column that is."""
    shown = name in ("", "match", "lp10_db")
    return " ".join(said if shown else [f"{PlantItem._meta.get_field(name).verbose_name}:", *said])  # type: ignore[union-attr]


def _remember(batch: Batch, line: Line, answer: RowAnswer) -> None:
    """Only what the library could not tell. Leaving out a known machine says nothing about its name."""
    found, said = line.found, (batch.project, batch.user, line.name)
    if answer.leave_out:
        if found.entry is None and line.lp10_db is None:
            corrections.remember(*said)
    elif answer.match not in ("", NOT_IN_LIBRARY):
        if not (found.sure and found.entry and found.entry.key == answer.match):
            corrections.remember(*said, answer.match)
    elif not found.sure and line.row["lp10_db"] is None and answer.lp10_db is not None:
        corrections.remember(*said, lp10_db=answer.lp10_db)
