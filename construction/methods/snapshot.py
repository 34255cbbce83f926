"""All that a prediction is made from, as a run stores it, and its fingerprints.

A new field needs a default that describes the records stored without it. Then no stored result goes out of date.
"""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import Annotated, NamedTuple, Self

import numpy as np
import shapely
from pydantic import Field, PlainSerializer, PlainValidator, TypeAdapter

from assessments.methods.terrain import Grid
from construction.methods.noise_criteria import Criteria
from construction.methods.prediction.detailed.kept import KeptPaths
from construction.methods.prediction.detailed.outdoors import Outdoors
from construction.methods.prediction.inputs import ReceiverColumns, Site, Work
from construction.methods.prediction.screening import Screen, Screens
from construction.methods.storable import FINGERPRINTING
from construction.methods.vibration.site import FrozenSite, Job

StoredGrid = Annotated[Grid, PlainValidator(lambda stored: Grid(**stored)), PlainSerializer(vars)]


@dataclass(frozen=True)
class Planned:
    """An activity. It has `vibration` if something in it shakes the ground."""

    work: Work
    vibration: Job | None = None
    terrain_id: int | None = None


class Fingerprints(NamedTuple):
    """Each changes exactly when what people entered for that part of an activity's result does."""

    own: str
    levels: str
    vibration: str
    inputs: str
    """All of those, and the limits."""


@dataclass(frozen=True, eq=False)
class Snapshot:
    """Screens, terrains and `vibration` are bulky, so each is left out unless an activity needs it."""

    receivers: ReceiverColumns
    criteria: Criteria
    activities: tuple[Planned, ...] = ()
    screens: tuple[tuple[str, float, str], ...] = ()
    """WKT, height and name."""
    terrains: dict[int, StoredGrid] = field(default_factory=dict)
    vibration: FrozenSite | None = None
    outdoors: Outdoors = field(default_factory=Outdoors)
    paths: Annotated[KeptPaths, PlainValidator(lambda given: given), Field(exclude=True)] = field(
        default_factory=KeptPaths
    )
    """Where the detailed method finds paths that are already worked out. It changes no result."""

    @classmethod
    def load(cls, stored: Mapping[str, object], paths: KeptPaths | None = None) -> Self:
        snapshot: Self = _adapter(cls).validate_python({**stored, "paths": paths or KeptPaths()})
        if not (only_terrain := stored.get("terrain")):
            return snapshot
        # Format 1 has one terrain for the whole project.
        activities = tuple(replace(each, terrain_id=0) for each in snapshot.activities)
        return replace(snapshot, activities=activities, terrains={0: Grid(**only_terrain)})  # type: ignore[arg-type]

    def dump(self) -> dict[str, object]:
        return _adapter(Snapshot).dump_python(self)

    @cached_property
    def planned(self) -> dict[int, Planned]:
        """By the activity's id."""
        return {each.work.id or 0: each for each in self.activities}

    @cached_property
    def site(self) -> Site:
        """Enough to judge levels, though not to predict them."""
        return Site(self.receivers.arrays(), criteria=self.criteria)

    def site_for(self, activity_id: int | None) -> Site:
        """With the screens, on the terrain under that activity."""
        planned = self.planned.get(activity_id or 0)
        terrain_id = planned.terrain_id if planned else None
        if terrain_id not in self._sites:
            terrain = None if terrain_id is None else self.terrains.get(terrain_id)
            shapes = shapely.from_wkt(np.array([wkt for wkt, _, _ in self.screens], dtype=object))
            screens = [Screen(shape, *rest) for shape, (_, *rest) in zip(shapes, self.screens, strict=True)]  # type: ignore[arg-type]
            self._sites[terrain_id] = Site(
                self.site.receivers, Screens(screens, terrain), self.criteria, terrain, self.outdoors, self.paths
            )
        return self._sites[terrain_id]

    @cached_property
    def _sites(self) -> dict[int | None, Site]:
        return {}

    @cached_property
    def fingerprints(self) -> dict[int, Fingerprints]:
        """By the activity's id."""
        places, limits = fingerprint(self.receivers.places), fingerprint(self.criteria, self.receivers.uses)
        screens, ground = fingerprint(self.screens), self.vibration and fingerprint(*self.vibration.entered)
        found, outdoors = {}, fingerprint(self.outdoors)
        for pk, work in self._works.items():
            planned = self.planned[pk]
            surroundings = (
                planned.work.use_site_screening and screens,
                planned.work.is_screened and planned.terrain_id,
                planned.work.is_detailed and outdoors,
            )
            shaking = planned.vibration and fingerprint(planned.vibration)
            levels, vibration = fingerprint(work, places, surroundings), shaking and fingerprint(shaking, ground)
            own, inputs = fingerprint(work, shaking), fingerprint(levels, vibration, limits)
            found[pk] = Fingerprints(own, levels, vibration or "", inputs)
        return found

    @cached_property
    def programme_fingerprint(self) -> str:
        """The other activities matter too, because they set how long each receiver is affected."""
        return fingerprint(sorted(work for pk, work in self._works.items() if not self.planned[pk].work.variant_of))

    @cached_property
    def _works(self) -> dict[int, str]:
        return {pk: fingerprint(replace(each.work, name="")) for pk, each in self.planned.items()}


_adapter: Callable[[type], TypeAdapter] = cache(TypeAdapter)


def fingerprint(*values: object) -> str:
    dumped = (_adapter(type(value)).dump_json(value, context=FINGERPRINTING) for value in values)
    return hashlib.sha256(b"\n".join(dumped)).hexdigest()
