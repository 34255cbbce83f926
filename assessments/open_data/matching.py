"""Laying what a service supplied over what a project already holds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

import numpy as np
import shapely
from django.utils import timezone

from assessments.accounts.models import User
from assessments.methods import addressing
from assessments.projects.models import Project
from assessments.site.models import Building, Highway, Street
from assessments.site.sources import Supplied, create_all, update_all

Shaped = TypeVar("Shaped", Building, Street, Highway)

_SAME_GROUND = 0.5
_HALF_A_ROAD_M = 5


@dataclass
class Matching(Generic[Shaped]):
    """Nothing is removed for being absent from a reply: a layer that is being rebuilt can lose most of its rows."""

    model: type[Shaped]
    project: Project
    source: str
    held: list[Shaped]
    """Those near the area, archived or not."""
    records: dict[str, Shaped] = field(default_factory=dict)
    added: list[Shaped] = field(default_factory=list)
    changed: list[Shaped] = field(default_factory=list)
    adopted: list[Shaped] = field(default_factory=list)
    edits_kept: int = 0

    def pair(self, shapes: Mapping[str, shapely.Geometry]) -> None:
        """By the source's own identity, or else by lying in the same place, as an uploaded copy would."""
        self.records = {record.source_id: record for record in self.held if record.source_id in shapes}
        spare = [r for r in self.held if r.source_id not in shapes and (r.source_id or not r.archived_at)]
        unpaired = [identity for identity in shapes if identity not in self.records]
        taken = set()
        grounds = _grounds([shapes[identity] for identity in unpaired]), _grounds([record.shape for record in spare])
        for own, other in addressing.coinciding(*grounds, _SAME_GROUND):
            if unpaired[own] not in self.records and other not in taken:
                self.records[unpaired[own]] = spare[other]
                taken.add(other)

    def take(self, identity: str, supplied: Supplied) -> Shaped:
        record = self.records.setdefault(identity, self.model(project=self.project))
        if record.archived_at:
            return record
        before = (record.source_id, record.as_supplied)
        if record.follow(supplied) or not record.pk:
            (self.changed if record.pk else self.added).append(record)
        elif before != (identity, record.as_supplied):
            self.adopted.append(record)
        self.edits_kept += bool(record.source) and any(map(record.is_edited, supplied))
        record.source, record.source_id, record.source_date = self.source, identity, timezone.localdate()
        return record

    def missing(self, area: shapely.Geometry) -> list[Shaped]:
        """Fetched before, and no longer supplied."""
        supplied = {record.pk for record in self.records.values()}
        earlier = [r for r in self.held if r.source and not r.archived_at and r.pk not in supplied]
        return [record for record in earlier if area.intersects(record.shape)]

    def save(self, user: User | None) -> None:
        create_all(self.added, user)
        update_all(self.changed, user)
        update_all(self.adopted, user, affects_results=False)
        confirmed = [record.pk for record in self.records.values() if not record.archived_at]
        for start in range(0, len(confirmed), 5000):
            stale = self.model.objects.filter(pk__in=confirmed[start : start + 5000])
            stale.exclude(source_date=timezone.localdate()).update(source_date=timezone.localdate())


def held_near(model: type[Shaped], project: Project, area: shapely.Geometry) -> list[Shaped]:
    """Read as whole records only where they matter, since a contract may hold a region's worth."""
    rows = list(model.objects.filter(project=project).values_list("pk", "geometry"))
    shapes = shapely.from_wkt(np.array([geometry for _, geometry in rows], dtype=object))
    near = [rows[index][0] for index in np.flatnonzero(shapely.intersects(area, shapes))]
    return sorted(model.objects.select_for_update().in_bulk(near).values(), key=lambda record: record.pk)


def _grounds(shapes: Sequence[shapely.Geometry]) -> addressing.Shapes:
    grounds = np.array(shapes, dtype=object)
    lines = shapely.get_dimensions(grounds) == 1
    grounds[lines] = shapely.buffer(grounds[lines], _HALF_A_ROAD_M)
    return grounds
