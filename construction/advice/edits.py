"""The changes that a commitment makes to a job's records, kept so that they can be checked and undone."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict
from typing import Literal, TypedDict

from django.core.exceptions import ValidationError
from pydantic import JsonValue, TypeAdapter
from pydantic_core import to_jsonable_python

from assessments.accounts.models import User
from assessments.errors import InputError
from assessments.records.models import ProjectRecord
from construction.activities.models import Activity
from construction.methods.advice.changes import Change, Hours

RecordKind = Literal["activity", "crew", "plant"]
_KINDS: tuple[RecordKind, ...] = ("activity", "crew", "plant")
_CHANGE = TypeAdapter(Change)


class Edit(TypedDict):
    record: RecordKind
    id: int
    before: dict[str, JsonValue]
    after: dict[str, JsonValue]


class Records:
    """A job's current activity, crews and plant."""

    def __init__(self, activity: Activity) -> None:
        self._found: dict[tuple[RecordKind, int], ProjectRecord] = {("activity", activity.pk): activity}
        self._found |= {("crew", crew.pk): crew for crew in activity.crews.active()}
        self._found |= {("plant", item.pk): item for item in activity.plant.active()}

    def keys(self) -> list[tuple[RecordKind, int]]:
        return list(self._found)

    def bear_out(self, edits: Iterable[Edit], later: Sequence[Edit] = ()) -> bool:
        """Whether any record still has what a commitment gave it, or what `later` ones gave it in turn.

        One is enough: a prediction must never rest on a commitment that is not listed.
        """
        return any(self._holds(_overlaid(edit, later)) for edit in edits)

    def _holds(self, edit: Edit) -> bool:
        record = self._found.get((edit["record"], edit["id"]))
        return record is not None and _values(record, edit["after"]) == edit["after"]

    def redo(self, edits: Iterable[Edit], by: User | None) -> list[Edit]:
        present = (edit for edit in edits if (edit["record"], edit["id"]) in self._found)
        return [self.change(edit["record"], edit["id"], edit["after"], by) for edit in present]

    def change(self, kind: RecordKind, pk: int, values: Mapping[str, object], by: User | None) -> Edit:
        record = self._found[kind, pk]
        before = _values(record, values)
        _save(record, values, by)
        return Edit(record=kind, id=pk, before=before, after=_values(record, values))

    def undo(self, edits: Iterable[Edit], by: User | None) -> None:
        """What has been changed again since is left as it is."""
        for edit in edits:
            if self._holds(edit):
                _save(self._found[edit["record"], edit["id"]], edit["before"], by)


def _overlaid(edit: Edit, later: Sequence[Edit]) -> Edit:
    after = dict(edit["after"])
    for each in later:
        if overlap([edit], [each]):
            after |= {name: value for name, value in each["after"].items() if name in after}
    return edit | {"after": after}


def overlap(these: Iterable[Edit], those: Iterable[Edit]) -> bool:
    """Whether both set some field of the same record."""
    first, second = (
        {(edit["record"], edit["id"], name) for edit in edits for name in edit["after"]} for edits in (these, those)
    )
    return bool(first & second)


def edits_for(activity: Activity, change: Change) -> Iterator[tuple[RecordKind, int, Mapping[str, object]]]:
    """Each record that a change touches, with its new values."""
    if own := activity_values(activity, change):
        yield "activity", activity.pk, own
    yield from (("crew", pk, values) for pk, values in change.crews.items())
    yield from (("plant", pk, values) for pk, values in change.plant.items())


def activity_values(activity: Activity, change: Change) -> dict[str, object]:
    """Only those that differ from the activity's own."""
    values: dict[str, object] = {} if change.moves_along is None else {"moves_along": change.moves_along}
    if change.hours:
        values |= asdict(change.hours) | {"weekdays": list(change.hours.weekdays)}
    added = [{"line": [list(point) for point in each.line], "height_m": each.height_m} for each in change.barriers]
    values["barriers"] = activity.barriers + added
    return {name: value for name, value in values.items() if value != getattr(activity, name)}


def undoing(activity: Activity, edits: Sequence[Edit]) -> Change:
    """The change that would take a commitment back."""
    before = {kind: {each["id"]: each["before"] for each in edits if each["record"] == kind} for kind in _KINDS}
    own, hours = before["activity"].get(activity.pk, {}), asdict(Hours.of(activity.shifts()))
    barriers = own.get("barriers")
    return _CHANGE.validate_python(
        {
            "plant": before["plant"],
            "crews": before["crew"],
            "moves_along": own.get("moves_along"),
            "hours": hours | own if hours.keys() & own.keys() else None,
            "barriers_kept": len(barriers) if isinstance(barriers, list) else None,
        }
    )


def _values(record: ProjectRecord, names: Iterable[str]) -> dict[str, JsonValue]:
    return {name: to_jsonable_python(getattr(record, name)) for name in names}


def _save(record: ProjectRecord, values: Mapping[str, object], by: User | None) -> None:
    fields = {field.attname: field for field in record._meta.concrete_fields}
    for name, value in values.items():
        setattr(record, name, fields[name].to_python(to_jsonable_python(value)))
    if isinstance(record, Activity):
        try:
            record.clean()
        except ValidationError as invalid:
            raise InputError({"": invalid.messages}) from None
    record._history_user = by  # type: ignore[attr-defined]
    record.save()
