"""Variants: copies of an activity that are changed and compared, then adopted or dropped."""

from collections.abc import Mapping
from typing import TypeVar

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import transaction

from assessments.accounts.models import User
from assessments.errors import InputError
from assessments.records.models import Conflict, ProjectRecord
from construction.activities.models import Activity

Copied = TypeVar("Copied", bound=ProjectRecord)
Changes = Mapping[str, object]

_IDENTITY = ("name", "variant_note")


@transaction.atomic
def make_variant(
    activity: Activity,
    *,
    by: User | None,
    name: str = "",
    note: str = "",
    changes: Changes | None = None,
    plant_changes: Mapping[int, Changes | None] | None = None,
) -> Activity:
    """Copy an activity and its plant, with changes. An item whose change is None is left out.

    A variant of a variant belongs to the same original.
    """
    activity.check_editable()
    original = activity.variant_of or activity
    name = name or f"{original.name[:180]}, variant {Activity.objects.filter(variant_of=original).count() + 1}"
    identity = {"name": name[:200], "variant_note": note, "variant_of": original}
    variant = _saved_copy(activity, by, {**(changes or {}), **identity})
    copy_plant(activity, variant, by, plant_changes)
    return variant


def copy_plant(
    source: Activity, target: Activity, by: User | None, changes: Mapping[int, Changes | None] | None = None
) -> None:
    """Give `target` a copy of each crew and machine, in the same order. An item whose change is None is left out."""
    crews = {crew.pk: _saved_copy(crew, by, {"activity": target}) for crew in source.crews.active()}
    for item in source.current_plant():
        if (change := (changes or {}).get(item.pk, {})) is not None:
            _saved_copy(item, by, {**change, "activity": target, "crew": crews.get(item.crew_id or 0)})


@transaction.atomic
def adopt_variant(variant: Activity, *, by: User | None) -> Activity:
    """Make the original the same as its variant, and archive the variant. Links to the original still hold."""
    if variant.variant_of_id is None:
        raise Conflict("Only a variant can be adopted.")
    variant.check_editable()
    original = Activity.objects.get(pk=variant.variant_of_id)
    if original.archived_at:
        raise Conflict(f"Restore {original} from the archive first.")
    for field, value in _values(variant).items():
        if field not in _IDENTITY:
            setattr(original, field, value)
    _credited(original, by).save()
    for part in (*original.current_plant(), *original.crews.active()):
        _credited(part, by).archive()
    copy_plant(variant, original, by)
    _credited(variant, by).archive()
    return original


def _values(record: ProjectRecord) -> dict[str, object]:
    fields = [field for field in record._meta.concrete_fields if field.editable and not field.primary_key]
    return {field.attname: getattr(record, field.attname) for field in fields}


def _saved_copy(record: Copied, by: User | None, changes: Changes) -> Copied:
    copy = type(record)(**_values(record))
    if hasattr(copy, "copied_from"):
        copy.copied_from = record
    for field, value in changes.items():
        setattr(copy, field, value)
    try:
        copy.full_clean(exclude=[field.name for field in copy._meta.concrete_fields if field.is_relation])
    except ValidationError as invalid:
        errors = invalid.message_dict.items()
        raise InputError({"" if field == NON_FIELD_ERRORS else field: said for field, said in errors}) from None
    _credited(copy, by).save()
    return copy


def _credited(record: Copied, by: User | None) -> Copied:
    record._history_user = by  # type: ignore[attr-defined]
    return record
