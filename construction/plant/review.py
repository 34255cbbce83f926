"""The step between reading a plant list and saving it: one look at what is proposed, with the doubts on top."""

import re
from collections.abc import Sequence
from typing import cast

from django.http import QueryDict

from assessments.calculator_kit.spec import parse
from assessments.errors import InputError
from assessments.imports.spec import Batch, Review
from assessments.methods.decibels import whole_db
from construction.methods.equipment.crews import runs_with_every_crew
from construction.methods.equipment.entries import ADDED, MEASURED, Entry
from construction.plant.answers import Answers, settle
from construction.plant.forms import entry_label, grouped_choices
from construction.plant.lines import MOST_ROWS, Line, is_adding, lines_of
from construction.plant.models import STATUSES, entries_for
from construction.plant.validation import MOTION_FIELDS

Shown = dict[str, object]

LEAVE_OUT = "leave-out"
"""Offered among the entries, so that one choice settles a row."""
_POSTED = re.compile(r"rows\.(\d{1,9})\.(match|lp10_db|quantity|on_time_pct|on_time_confirmed|leave_out|crew|status)")


class PlantReview(Review):
    template = "construction/plant/_review.html"

    def anchor(self, error_key: str) -> str:
        return f"row-{error_key.split('.')[1]}" if error_key.startswith("rows.") else ""

    def accepting(self, answers: dict[str, object]) -> dict[str, object]:
        return answers | {"accept_suggestions": True}

    def describe(self, batch: Batch) -> Shown:
        entries, too_many = entries_for(batch.project.pk), len(batch.rows) > MOST_ROWS
        # Such a list cannot be saved, so no one is asked to settle its rows.
        lines = [] if too_many else lines_of(batch, entries)
        typed, errors = batch.answers.get("rows", {}), _errors(batch, lines, entries)
        by_key = {entry.key: entry for entry in entries}
        rows = [_row(line, typed.get(line.number, {}), errors, by_key) for line in lines]
        crews = _crews(batch, rows)
        return {
            "rows": rows,
            "crews": crews,
            "taking_turns": [crew["name"] for crew in crews if crew["takes_turns"]],
            "statuses": STATUSES,
            "to_settle": sum(bool(row["to_settle"]) for row in rows),
            "problems": errors.get("", []),
            "warnings": [str(problem) for problem in batch.reading.problems if problem.level == "warning"],
            "too_many": too_many and MOST_ROWS,
            "already_listed": len(batch.target.current_plant()),
            "replace": not is_adding(batch),
            "choices": _choices(entries),
            "answers_schema": Answers.model_json_schema(),
        }

    def answers(self, post: QueryDict) -> dict[str, object]:
        rows: dict[str, dict[str, object]] = {}
        for key in post:
            if field := _POSTED.fullmatch(key):
                value = str(post[key]).strip()
                row = rows.setdefault(field[1], {"on_time_confirmed": False})
                row[field[2]] = value if value or field[2] in ("match", "crew") else None
        for row in rows.values():
            if row.get("match") == LEAVE_OUT:
                row |= {"match": "", "leave_out": True}
        # The page shows every proposal, so sending it accepts them.
        said: dict[str, object] = {"rows": rows, "replace": post.get("replace") != "false", "accept_suggestions": True}
        return said | ({"alongside": post.getlist("alongside")} if "asked_alongside" in post else {})


def _errors(batch: Batch, lines: list[Line], entries: list[Entry]) -> dict[str, list[str]]:
    """Why answers that were sent could not be saved. A list that no one has answered yet has no errors."""
    if not (lines and batch.answers.get("rows")):
        return {}
    try:
        members, errors = settle(batch, lines, parse(Answers, batch.answers), entries)
    except InputError as error:
        return error.errors
    return errors or ({} if members else {"": ["Every row is left out, so there is nothing to save."]})


def _choices(entries: Sequence[Entry]) -> list[tuple[str, list[tuple[str, str]]]]:
    own = {
        title: [(entry.key, entry_label(entry)) for entry in entries if entry.key.startswith(prefix)]
        for title, prefix in (("Measured on this project", MEASURED), ("Added to the library", ADDED))
    }
    general = grouped_choices(entry for entry in entries if entry.offered and not entry.specific)
    return [*((title, options) for title, options in own.items() if options), *general]


def _figure(value: float | None) -> str:
    return "" if value is None else f"{round(value, 2):g}"


def _row(line: Line, typed: Shown, errors: dict[str, list[str]], entries: dict[str, Entry]) -> Shown:
    row, found = line.row, line.found
    proposed: Shown = {
        **{name: _figure(row[name]) for name in ("quantity", "on_time_pct")},
        "lp10_db": _figure(line.lp10_db),
        "match": line.match_key(accepting=True),
        "leave_out": line.is_left_out and not typed,
        "crew": line.crew,
        "status": line.status,
    }
    answer = proposed | typed
    entry = entries.get(str(answer["match"]))
    is_known = found.sure and found.entry is not None and found.entry.has_noise_data
    needs = {
        "level": line.lp10_db is None and not is_known and not (line.is_left_out and line.recalled),
        "match": line.lp10_db is not None and found.entry is not None and not found.sure,
        "on-time": row["on_time_pct"] < 100,
    }
    mine = [said for key, each in errors.items() if key.startswith(f"rows.{line.number}.") for said in each]
    return {
        "row": row["row"],
        "name": line.name,
        "activity": row["activity"],
        "notes": row["notes"],
        "level_basis": row["level_basis"],
        "sure": found.sure,
        "doubt": found.reason,
        "remembered": line.recalled is not None,
        "taken_as": _taken_as(entry, answer),
        "stand_in": entry.stand_in if entry and not answer["lp10_db"] else "",
        "offers": [
            (each.key, entry_label(each)) for each in dict.fromkeys((entry, found.entry, *found.others)) if each
        ],
        "taken_as_stationary": row["motion"] in MOTION_FIELDS and not line.movement,
        "to_settle": [name for name, needed in needs.items() if needed],
        "errors": [said.removeprefix(f"Row {line.number}, {line.name}: ") for said in mine],
        "answer": answer,
    }


def _taken_as(entry: Entry | None, answer: Shown) -> str:
    if answer["leave_out"]:
        return "Left out"
    if answer["lp10_db"]:
        return f"{entry.name if entry else 'Own level'}, {answer['lp10_db']} dB as given"
    if entry and entry.lp10_db is not None:
        return f"{entry.name}, {whole_db(entry.lp10_db)} dB"
    return entry.name if entry else ""


def _crews(batch: Batch, rows: Sequence[Shown]) -> list[Shown]:
    """Those in the list, in its order, then any others that the job is keeping."""
    held = dict(batch.target.crews.active().values_list("name", "alongside"))
    together = batch.answers.get("alongside", [name for name in held if held[name]])
    in_list = [str(cast(Shown, row["answer"])["crew"]) for row in rows]
    names = dict.fromkeys([*in_list, *(held if is_adding(batch) else ())])
    return [
        {
            "name": name,
            "with_every_crew": runs_with_every_crew(name),
            "takes_turns": bool(name) and not runs_with_every_crew(name),
            "alongside": name in together,
            "rows": [row["row"] for row, crew in zip(rows, in_list, strict=True) if crew == name and _is_settled(row)],
        }
        for name in names
    ]


def _is_settled(row: Shown) -> bool:
    return not (row["to_settle"] or row["errors"])
