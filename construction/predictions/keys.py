"""Keys that change exactly when a prediction's inputs do."""

from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any, NamedTuple

from django.db.models import Q

from assessments.projects.models import Project
from assessments.runs.encoding import digest
from assessments.site.models import Barrier, Building, Terrain
from construction.methods.prediction.frozen import Json
from construction.predictions.criteria import criteria_json


class KeyedWork(NamedTuple):
    """As much of an activity as its keys depend on."""

    key: str
    is_variant: bool
    uses_site_screening: bool
    is_screened: bool
    shaking: Json | None


class Keyed(ABC):
    """A project as it stands. Each part is read when it is first needed, and only once."""

    def __init__(self, project: Project) -> None:
        self.project = project

    @property
    @abstractmethod
    def keyed_works(self) -> dict[int, KeyedWork]: ...

    @property
    @abstractmethod
    def receiver_keys(self) -> dict[str, str]:
        """For their `places`, and for their `limits`."""

    @property
    @abstractmethod
    def screens_key(self) -> str: ...

    @property
    @abstractmethod
    def vibration_key(self) -> str: ...

    @cached_property
    def criteria(self) -> Json:
        return criteria_json(self.project)

    @property
    def standing_barriers(self) -> Any:
        """Those that stand during the works: a proposed wall or bund counts only if it is built early."""
        standing = Q(status=Barrier.Status.EXISTING) | Q(kind=Barrier.Kind.HOARDING) | Q(built_early=True)
        return Barrier.objects.active_in(self.project).filter(standing)

    @property
    def screen_records(self) -> tuple[Any, Any]:
        return self.standing_barriers, Building.objects.active_in(self.project)

    @cached_property
    def terrain(self) -> Terrain | None:
        return Terrain.objects.active_in(self.project).first()

    def keys(self, pk: int) -> dict[str, str]:
        """For an activity's own fields, its noise levels, its vibration, and all that it is judged on."""
        work = self.keyed_works[pk]
        screens = work.uses_site_screening and self.screens_key
        terrain = work.is_screened and self.terrain and self.terrain.pk
        keys = {
            "own": digest([work.key, work.shaking]),
            "levels": digest([work.key, self.receiver_keys["places"], screens, terrain]),
            "vibration": digest([work.shaking, self.vibration_key]) if work.shaking else "",
        }
        return keys | {"inputs": digest([keys, self.receiver_keys["limits"]])}

    @cached_property
    def programme_key(self) -> str:
        """The other activities matter too, because they set how long each receiver is affected."""
        return digest(sorted(work.key for work in self.keyed_works.values() if not work.is_variant))
