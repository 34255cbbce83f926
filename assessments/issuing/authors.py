"""Who gave some records their present values, from their history."""

from collections.abc import Collection, Sequence
from datetime import date, datetime
from typing import TypedDict

from django.utils import timezone

from assessments.accounts.models import User
from assessments.records.models import Record

_IDS_A_QUERY = 500


class Authorship(TypedDict):
    by: tuple[str, ...]
    on: date | None


def authors(records: Sequence[Record], *fields: str) -> Authorship:
    """For each record, whoever last changed one of the fields, or else made it."""
    last: dict[int, tuple[int | None, datetime]] = {}
    seen: dict[int, list[object]] = {}
    for start in range(0, len(records), _IDS_A_QUERY):
        ids = [record.pk for record in records[start : start + _IDS_A_QUERY]]
        states = type(records[0]).history.filter(id__in=ids).order_by("history_id")
        for pk, user, at, *values in states.values_list("id", "history_user", "history_date", *fields):
            if seen.get(pk) != values:
                seen[pk], last[pk] = values, (user, at)
    latest = max((at for _, at in last.values()), default=None)
    return {"by": _names({user for user, _ in last.values()}), "on": timezone.localdate(latest) if latest else None}


def _names(ids: Collection[int | None]) -> tuple[str, ...]:
    return tuple(sorted(map(str, User.objects.filter(pk__in=[pk for pk in ids if pk]))))
