"""The changes that a commitment makes to a job's records, kept so that they can be checked and undone."""

from collections.abc import Iterable, Mapping
from typing import Literal, TypedDict

from django.core.exceptions import ValidationError
from pydantic import JsonValue
from pydantic_core import to_jsonable_python

from assessments.accounts.models import User
from assessments.errors import InputError
from assessments.records.models import ProjectRecord
from construction.activities.models import Activity

RecordKind = Literal["activity", "crew", "plant"]


class Edit(TypedDict):
    record: RecordKind
    id: int
    before: dict[str, JsonValue]
    after: dict[str, JsonValue]


class Records:
    """A job's current activity, crews and plant."""

    def __init__(self, activity: Activity) -> None:
        self._found: dict[tuple[RecordKind, int], ProjectRecord] = {("activity", activity.pk): activity}
        self._found |= {("plant", item.pk): item for item in activity.plant.active()}

    def bear_out(self, edits: Iterable[Edit]) -> bool:
        """Whether the records still have the values that a commitment gave them."""
        return all(self._holds(edit) for edit in edits)

    def _holds(self, edit: Edit) -> bool:
        record = self._found.get((edit["record"], edit["id"]))
        return record is not None and _values(record, edit["after"]) == edit["after"]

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
