"""Giving buildings their receivers: the rules that uploaded, drawn and fetched outlines share."""

from collections.abc import Iterable, Sequence

import numpy as np
import shapely
from django.utils import timezone

from assessments.accounts.models import User
from assessments.maps.fields import shapes
from assessments.methods import addressing
from assessments.methods.facades import facing_points
from assessments.methods.premises import floors_in
from assessments.projects.models import Project
from assessments.receivers.models import Receiver
from assessments.receivers.occupants import absorb_households, occupants_of
from assessments.site.models import Alignment, Building, Highway, Street, WorkArea
from assessments.site.sources import create_all, is_placeholder, update_all

_MOST_FLOORS = 60


def work_of(project: Project) -> list[shapely.Geometry]:
    return [*shapes(Alignment.objects.active_in(project)), *shapes(WorkArea.objects.active_in(project))]


def roads_of(project: Project) -> list[shapely.Geometry]:
    """What receivers face where there is no work to face."""
    return list(shapes(Highway.objects.active_in(project))) or list(shapes(Street.objects.active_in(project)))


class Housing:
    """Some buildings and the receivers at them. Its steps change records in memory, and `save` stores them."""

    def __init__(self, project: Project, buildings: Sequence[Building]) -> None:
        self.buildings = buildings
        self.outlines = shapely.from_wkt([building.geometry for building in buildings])
        self.occupants = occupants_of(project, buildings, self.outlines)
        self.repeats = addressing.repeats(self.outlines)
        for repeat, first in self.repeats.items():
            if moving := self.occupants.pop(repeat, []):
                self.occupants.setdefault(first, []).extend(moving)
        self.addressed = np.array([self._has_address(index) for index in range(len(buildings))])
        known = {index for index, building in enumerate(buildings) if building.use}
        self.outbuildings = addressing.outbuildings(self.outlines, self.addressed).keys() - known
        self.added: list[Receiver] = []
        self.changed: dict[int, Receiver] = {}
        self.moved = self.edits_kept = 0

    def _has_address(self, index: int) -> bool:
        names = [self.buildings[index].name, *(receiver.label for receiver in self.occupants.get(index, []))]
        return bool(self.buildings[index].addresses) or any(map(addressing.is_address, names))

    def is_shed(self, index: int, under_m2: float) -> bool:
        small = self.outlines[index].area < under_m2 and not self.addressed[index]
        return index not in self.occupants and (small or index in self.outbuildings)

    def house(
        self, wanted: Iterable[int], faced: Sequence[shapely.Geometry], use: str = "dwelling", move_all: bool = False
    ) -> None:
        """One receiver for each wanted building, facing `faced`. Only `move_all` moves one that a person placed."""
        indexes = [index for index in wanted if index not in self.repeats]
        points = facing_points(self.outlines[indexes], self.outlines, faced or [shapely.Point(0, 0)])
        for index, (x, y) in zip(indexes, points.round(2).tolist(), strict=True):
            if index not in self.occupants:
                self._add(index, use, x, y)
                continue
            staying = self._thin_out(index)
            for receiver in staying:
                self._place(receiver, index, x, y, move_all)
            if len(staying) == 1:
                self._describe(staying[0], index)

    def save(self, user: User | None) -> None:
        create_all(self.added, user)
        update_all(list(self.changed.values()), user)

    def _add(self, index: int, use: str, x: float, y: float) -> None:
        building = self.buildings[index]
        receiver = Receiver(project_id=building.project_id, building=building)
        receiver.follow(self._details(index, use) | {"x": x, "y": y})
        receiver.historic = receiver.use == "historic"
        _take_source(receiver, building)
        self.added.append(receiver)

    def _details(self, index: int, use: str) -> dict[str, object]:
        building, doubt = self.buildings[index], ""
        if not building.use and use == "dwelling":
            if self.outlines[index].area >= addressing.VERY_LARGE_M2:
                doubt = Receiver.Doubt.LARGE.value
            elif not self.addressed[index]:
                doubt = Receiver.Doubt.UNADDRESSED.value
        return _households(building) | {
            "label": str(building),
            "use": building.use or use,
            "floors": building.floors or min(_MOST_FLOORS, floors_in(building.height_m)),
            "doubt": doubt,
        }

    def _thin_out(self, index: int) -> list[Receiver]:
        """Archive the guesses that an address has overtaken, and gather several addresses into one receiver."""
        present = [receiver for receiver in self.occupants[index] if not receiver.archived_at]
        guesses = [receiver for receiver in present if _is_guess(receiver)]
        staying = [receiver for receiver in present if receiver not in guesses]
        if not staying and index not in self.outbuildings:
            staying = guesses[:1]
        if staying and (absorbed := absorb_households(staying)):
            self.changed[staying[0].pk] = staying[0]
            staying = [receiver for receiver in staying if receiver not in absorbed]
        for receiver in present:
            if receiver not in staying:
                receiver.archived_at = timezone.now()
                self.changed[receiver.pk] = receiver
        return staying

    def _place(self, receiver: Receiver, index: int, x: float, y: float, move_all: bool) -> None:
        building = self.buildings[index]
        if not receiver.located or (receiver.building_id, receiver.x, receiver.y) == (building.pk, x, y):
            return
        placed_by_hand = receiver.is_edited("x") or receiver.is_edited("y")
        # Indoors, it would be screened by its own building.
        if move_all or not placed_by_hand or shapely.intersects_xy(self.outlines[index], receiver.x, receiver.y):
            receiver.building, receiver.x, receiver.y = building, x, y
            receiver.as_supplied = receiver.as_supplied | {"x": x, "y": y}
            self.changed[receiver.pk] = receiver
            self.moved += 1

    def _describe(self, receiver: Receiver, index: int) -> None:
        building, followed_use = self.buildings[index], receiver.is_ppf == receiver.ppf_by_use
        is_ours = "label" in receiver.as_supplied or is_placeholder(receiver.label)
        if is_ours:
            details = self._details(index, receiver.as_supplied.get("use", "dwelling"))
        else:
            details = _households(building) if building.addresses else {}
        has_changed = receiver.follow(details)
        self.edits_kept += is_ours and any(map(receiver.is_edited, details.keys() - {"doubt"}))
        if not has_changed:
            return
        if followed_use:
            receiver.is_ppf = None
        if receiver.use != "dwelling":
            receiver.doubt = ""
        if is_ours and building.source:
            _take_source(receiver, building)
        self.changed[receiver.pk] = receiver


def _households(building: Building) -> dict[str, object]:
    count = len(building.addresses.splitlines())
    return {"addresses": building.addresses if count > 1 else "", "households": max(1, count)}


def _is_guess(receiver: Receiver) -> bool:
    """Made for a building with no address, and neither confirmed nor edited since."""
    return bool(receiver.doubt) and not addressing.is_address(receiver.label)


def _take_source(receiver: Receiver, building: Building) -> None:
    receiver.source, receiver.source_id = building.source, building.source_id
    receiver.source_date = building.source_date
