"""A small night job for tests of schedules, plans and neighbours.

One machine of 80 dB at 10 m gives 80 - 20 lg(d / 10) + 3 at a façade: 77 dB at 20 m, 63 at 100 m, 49 at 500 m and 43 at
1,000 m. The night limit is 45 dB.
"""

from datetime import date, datetime, time
from io import BytesIO

import pytest
from django.utils import timezone
from pypdf import PdfReader
from shapely import LineString

from assessments.projects.models import Contact
from assessments.receivers.models import Receiver
from assessments.site.models import WorkArea
from construction.activities.models import Activity
from construction.advice.models import ResponseRules
from construction.plant.services import add_plant

__all__ = ["activity", "today"]

X, Y = 1_780_000, 5_480_000
HOMES = {"14 Kōwhai Street": 20, "2 Rātā Road": 100, "9 Far Road": 500, "1 Distant Road": 1000}


def make_activity(project, mapped=False, homes=HOMES):
    """Four nights from Monday 15 March 2027, in a project that writes to everyone who is over the limit."""
    ResponseRules.objects.get_or_create(project=project, letter_over_db=1)
    for label, distance in homes.items():
        place = {"x": X + 50, "y": Y + distance} if mapped else {"distance_m": distance}
        Receiver.objects.create(project=project, label=label, **place)
    Contact.objects.create(project=project, name="Test site manager", kind="site", phone="021 555 0100")
    Contact.objects.create(project=project, name="Test agency contact", kind="agency", phone="04 555 0199")
    line = LineString([(X, Y), (X + 100, Y)])
    made = Activity.objects.create(
        project=project,
        name="Night paving",
        description="Laying asphalt.",
        work_area=WorkArea.objects.create(project=project, name="Main Road", geometry=line) if mapped else None,
        start_date=date(2027, 3, 15),
        end_date=date(2027, 3, 18),
        shift_start=time(21),
        shift_end=time(5),
        night_reason="Too much traffic by day.",
    )
    add_plant(made, "Test machine", lp10_db=80, lafmax10_db=85)
    return Activity.objects.get(pk=made.pk)


@pytest.fixture
def today(monkeypatch):
    """Starts at noon on 1 March 2027. `today(day)` moves it."""

    def move_to(day):
        noon = timezone.make_aware(datetime.combine(day, time(12)))
        monkeypatch.setattr(timezone, "now", lambda: noon)

    move_to(date(2027, 3, 1))
    return move_to


@pytest.fixture
def activity(project, today):
    return make_activity(project)


def pages_of(pdf):
    return [" ".join(page.extract_text().split()) for page in PdfReader(BytesIO(pdf)).pages]


def change(record, **values):
    record.refresh_from_db()
    for name, value in values.items():
        setattr(record, name, value)
    record.save()
    return record
