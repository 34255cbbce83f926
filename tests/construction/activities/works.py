"""Small sites and activities for tests. Positions are metres east and north of an origin in Ōtaki."""

from datetime import date, time

import shapely

from assessments.receivers.models import Receiver
from assessments.site.models import WorkArea
from construction.activities.models import Activity

EAST, NORTH = 1_781_000, 5_485_000
NIGHTS = {"shift_start": time(21), "shift_end": time(5)}


def make_activity(project, name="Piling", **fields):
    """Weekday days for a fortnight, at the origin."""
    if "work_area" not in fields:
        fields["work_area"] = WorkArea.objects.create(project=project, name=name, geometry=shapely.Point(EAST, NORTH))
    dates = {"start_date": date(2027, 3, 1), "end_date": date(2027, 3, 12)}
    return Activity.objects.create(project=project, name=name, **dates | fields)


def make_receiver(project, distance_m, label=None, **fields):
    label = label or f"{distance_m} Tūī Street"
    return Receiver.objects.create(project=project, label=label, x=EAST, y=NORTH + distance_m, **fields)
