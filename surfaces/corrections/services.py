"""The one way from a set's key to its corrections, and the changes that people make to sets."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TypeVar

from django.core.exceptions import ValidationError
from django.db import transaction

from assessments.accounts.models import User
from assessments.errors import InputError
from assessments.projects.models import Project
from assessments.records.models import Conflict
from surfaces.corrections.models import LoadedSet, MeasuredCorrection
from surfaces.methods.correction_sets import BUILT_IN, NZ_2022_DRAFT
from surfaces.methods.corrections import CorrectionSet, Status
from surfaces.methods.matching import Row

Checked = TypeVar("Checked", LoadedSet, MeasuredCorrection)


def all_sets() -> list[CorrectionSet]:
    """The default first: the set in force if one is loaded, or else the 2022 draft."""
    sets = [*(loaded.as_set() for loaded in LoadedSet.objects.active()), *BUILT_IN.values()]
    return sorted(sets, key=lambda each: (each.status is not Status.CURRENT, each is not NZ_2022_DRAFT))


def set_choices() -> list[tuple[str, str]]:
    return [(each.key, each.name) for each in all_sets()]


def get_set(key: str = "") -> CorrectionSet:
    """The set with this key, or the default for ""."""
    found = BUILT_IN.get(key) or next((each for each in all_sets() if key in ("", each.key)), None)
    if found is None:
        raise InputError({"correction_set": f"There is no correction set called “{key}”."})
    return found


def corrections_for(project: Project, set_key: str = "") -> CorrectionSet:
    """A set with the project's own measured corrections laid over it."""
    in_use = MeasuredCorrection.objects.active().filter(project=project, in_use=True)
    measured = tuple(Row(each.surface, each.correction_db, source=each.source) for each in in_use)
    return replace(get_set(set_key), measured=measured)


@transaction.atomic
def load_set(rows: Iterable[Mapping[str, object]], **details: object) -> LoadedSet:
    """Save a set as the one in force. `rows` are as the correction-set reader gives them."""
    stored = [
        {"label": row["surface"], "car_db": row["car_db"], "truck_db": row["truck_db"], "indicative": row["indicative"]}
        for row in rows
    ]
    loaded = _validated(LoadedSet(rows=stored, **details))
    _supersede_current()
    loaded.save()
    return loaded


def withdraw(loaded: LoadedSet) -> None:
    if loaded.status == Status.WITHDRAWN:
        raise Conflict("This set is already withdrawn.")
    loaded.status = Status.WITHDRAWN.value
    loaded.save()


@transaction.atomic
def reinstate(loaded: LoadedSet) -> None:
    if loaded.status == Status.CURRENT:
        raise Conflict("This set is already the one in force.")
    _supersede_current()
    loaded.status = Status.CURRENT.value
    loaded.save()


def _supersede_current() -> None:
    for earlier in LoadedSet.objects.filter(status=Status.CURRENT.value):
        earlier.status = Status.SUPERSEDED.value
        earlier.save()


@transaction.atomic
def save_measured(
    project: Project, *, surface: str, correction_db: float, source: str, user: User | None = None, in_use: bool = True
) -> MeasuredCorrection:
    measured = _validated(
        MeasuredCorrection(project=project, surface=surface, correction_db=correction_db, source=source, in_use=in_use)
    )
    if user:
        measured._history_user = user  # type: ignore[attr-defined]
    measured.save()
    return measured


def _validated(record: Checked) -> Checked:
    try:
        record.full_clean()
    except ValidationError as error:
        raise InputError(error.message_dict) from None
    return record
