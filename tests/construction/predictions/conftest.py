"""Homes due north of a point of work. A machine of 77 dB at 10 m gives 60 dB at a façade 100 m away."""

from datetime import date, time

import pytest
from shapely import Point

from assessments.receivers.models import Receiver
from assessments.site.models import WorkArea
from construction.activities.models import Activity
from construction.plant.services import add_plant

EAST, NORTH = 1_780_000, 5_485_000


@pytest.fixture
def at():
    return lambda east, north: (EAST + east, NORTH + north)


@pytest.fixture
def homes(project):
    distances = {"14 Kōwhai Street": 100, "2 Near Road": 10, "9 Far Road": 1000}
    return [
        Receiver.objects.create(project=project, label=label, x=EAST, y=NORTH + d) for label, d in distances.items()
    ]


@pytest.fixture
def add_activity(project, at):
    def add(name="Night paving", place=None, lp10_db=77, **fields):
        area = WorkArea.objects.create(project=project, name=name, geometry=place or Point(at(0, 0)))
        usual = {"start_date": date(2027, 7, 5), "end_date": date(2027, 7, 8), "shift_start": time(21)}
        usual |= {"shift_end": time(5), "work_area": area}
        activity = Activity.objects.create(project=project, name=name, **usual | fields)
        add_plant(activity, "Quiet rig", lp10_db=lp10_db, kind="other")
        return activity

    return add


@pytest.fixture
def paving(add_activity, homes):
    return add_activity()
