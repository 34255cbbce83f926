from datetime import date, time

import pytest
from shapely import Point, box

from assessments.receivers.models import Receiver
from assessments.site.models import WorkArea
from construction.activities.models import Activity
from construction.plant.services import add_plant

X, Y = 1_781_000, 5_486_000
NIGHTS = {"shift_start": time(21), "shift_end": time(5)}
PIT, YARD = Point(X, Y), box(X - 20, Y - 80, X + 20, Y)


def homes(project, *distances_m, mapped=True, **fields):
    for distance in distances_m:
        where = {"x": X, "y": Y + distance} if mapped else {"distance_m": distance}
        Receiver.objects.create(project=project, label=f"{distance} Kōwhai Street", **where, **fields)


@pytest.fixture
def job(project):
    def made(place, *plant, **fields):
        area = place and WorkArea.objects.create(project=project, name="Site", geometry=place)
        usual = {"name": "Job", "start_date": date(2027, 5, 3), "end_date": date(2027, 5, 28)}
        activity = Activity.objects.create(project=project, work_area=area, **usual | fields)
        for machine in plant:
            add_plant(activity, **{"name": machine} if isinstance(machine, str) else machine)
        return activity

    return made
