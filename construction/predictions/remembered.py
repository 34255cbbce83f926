"""A snapshot's keys without the snapshot, for pages that ask only whether a result is out of date.

Each key is remembered under a hash of the raw rows that it comes from. Those are several times quicker to read than
records, and show any change, however it was made, so nothing has to be told to forget.
"""

import hashlib
import pickle
from collections import defaultdict
from collections.abc import Callable
from functools import cached_property
from typing import Any

from django.db import connection

from assessments.memory import memory
from assessments.receivers.models import Receiver
from assessments.site.models import Service, WorkArea
from construction.activities.models import Activity
from construction.plant.models import PlantItem
from construction.predictions.keys import Keyed, KeyedWork
from construction.predictions.snapshots import Snapshot
from construction.vibration.snapshots import rules_of

_KEPT_S = 24 * 3600
_SLOW_AND_UNUSED = ("created_at", "updated_at")


def _raw_rows(records: Any, first: str = "id") -> list[tuple[Any, ...]]:
    names = [field.attname for field in records.model._meta.concrete_fields if field.name not in _SLOW_AND_UNUSED]
    query = records.order_by("id").values_list(first, *(name for name in names if name != first)).query
    with connection.cursor() as cursor:
        cursor.execute(*query.sql_with_params())
        return cursor.fetchall()


def _hashed(*sources: Any) -> str:
    # Pickled only to be hashed, as the quickest way to bytes. Nothing is unpickled from it.
    return hashlib.sha256(pickle.dumps(sources)).hexdigest()


class Remembered(Keyed):
    """Anything not remembered comes from a new snapshot, so that it is never older than the rows that name it."""

    @property
    def _scope(self) -> tuple[Any, ...]:
        return self.project.pk, self.project.created_at

    @cached_property
    def activities(self) -> dict[int, Activity]:
        """Variants too, but not their plant."""
        found = {activity.pk: activity for activity in Activity.objects.active_in(self.project)}
        for activity in found.values():
            activity.project = self.project
        return found

    @cached_property
    def keyed_works(self) -> dict[int, KeyedWork]:
        plant = defaultdict(list)
        for row in _raw_rows(PlantItem.objects.active().filter(activity__project=self.project), first="activity_id"):
            plant[row[0]].append(row)
        shared = _hashed(self._scope, self.project.region, _raw_rows(WorkArea.objects.filter(project=self.project)))
        names = {
            row[0]: f"keyed-work-{_hashed(shared, row, plant[row[0]])}"
            for row in _raw_rows(Activity.objects.active_in(self.project))
        }
        known = memory.get_many(names.values())
        if missing := [pk for pk, name in names.items() if name not in known]:
            fresh = {names[pk]: work for pk, work in Snapshot(self.project, only=missing).keyed_works.items()}
            memory.set_many(fresh, _KEPT_S)
            known |= fresh
        return {pk: known[name] for pk, name in names.items() if name in known}

    @cached_property
    def _receivers(self) -> str:
        return _hashed(_raw_rows(Receiver.objects.active_in(self.project)))

    def _remembered(self, name: str, key_of: Callable[[Snapshot], Any], *sources: Any) -> Any:
        name = f"{name}-{_hashed(self._scope, sources)}"
        return memory.get_or_set(name, lambda: key_of(Snapshot(self.project)), _KEPT_S)

    @cached_property
    def receiver_keys(self) -> dict[str, str]:
        return self._remembered("receiver-keys", lambda now: now.receiver_keys, self._receivers, self.criteria)

    @cached_property
    def screens_key(self) -> str:
        return self._remembered("screens-key", lambda now: now.screens_key, *map(_raw_rows, self.screen_records))

    @cached_property
    def vibration_key(self) -> str:
        sources = self._receivers, rules_of(self.project), _raw_rows(Service.objects.active_in(self.project))
        return self._remembered("vibration-key", lambda now: now.vibration_key, *sources)
