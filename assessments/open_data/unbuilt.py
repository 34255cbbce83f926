"""Addresses with no building: a home that is newer than the photographs, an empty section, or a farm's gate."""

from collections import defaultdict

import numpy as np
import shapely
from django.utils import timezone

from assessments.accounts.models import User
from assessments.maps.fields import shapes
from assessments.methods import addressing
from assessments.open_data.gathering import Surroundings
from assessments.projects.models import Project
from assessments.receivers.models import Receiver
from assessments.site.models import Building
from assessments.site.sources import create_all

# A gate counted as a home would be the nearest to the work, and set the headline figure.
_ROADSIDE_M = 20
_ALREADY_THERE_M = 3


def house_unbuilt(project: Project, found: Surroundings, source: str, user: User | None) -> tuple[int, int]:
    """Give each a receiver to confirm. Returns how many were added, and how many were taken as gates."""
    by_place = defaultdict(list)
    for row in found.unbuilt:
        by_place[tuple(round(metres, 2) for metres in row.shape.centroid.coords[0])].append(row.text("address"))
    if not by_place:
        return 0, 0
    places, points = list(by_place), shapely.points(list(by_place))
    roads = np.array([values["geometry"] for values in (*found.streets.values(), *found.highways.values())])
    gates = addressing.nearest_within(points, roads, _ROADSIDE_M)
    west, south, east, north = found.area.buffer(1000).bounds
    held = Receiver.objects.filter(project=project, x__range=(west, east), y__range=(south, north))
    labels, held_points = set(), []
    for label, households, identity, x, y in held.values_list("label", "addresses", "source_id", "x", "y"):
        labels |= {label, identity, *households.splitlines()}
        held_points.append(shapely.Point(x, y))
    housed = addressing.nearest_within(points, np.array(held_points), _ALREADY_THERE_M)
    housed |= addressing.nearest_within(points, shapes(Building.objects.active_in(project)), addressing.REACH_M)
    added = []
    for index, (x, y) in enumerate(places):
        addresses = addressing.in_street_order(by_place[x, y])
        identity = addresses[0][:80]
        if index in gates or index in housed or identity in labels or addresses[0] in labels:
            continue
        receiver = Receiver(project=project, source=source, source_id=identity, source_date=timezone.localdate())
        letters = {"addresses": "\n".join(addresses) if addresses[1:] else "", "households": len(addresses)}
        receiver.follow({"label": addresses[0][:200], "x": x, "y": y, "doubt": Receiver.Doubt.UNBUILT.value, **letters})
        added.append(receiver)
    create_all(added, user)
    return len(added), len(gates.keys() - housed.keys())
