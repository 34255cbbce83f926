"""Who gets which response. Levels are worked by hand: 10 m level - 20 lg(d/10) + 3, against 45 dB at night."""

from datetime import date
from importlib import import_module

import pytest
from django.apps import apps
from shapely import LineString

from assessments.receivers.models import Receiver
from construction.advice.models import ResponseRules
from construction.methods.responses import Response
from construction.neighbours.effects import effects_of
from construction.predictions import services as predictions
from tests.construction.advice.conftest import NIGHTS, PIT, X, Y, homes

MACHINE = {"name": "Pump", "lp10_db": 80, "lafmax10_db": 82}
MONDAY = date(2027, 5, 3)
# 71, 65, 63, 55, 54, 49, 48 and 43 dB
DISTANCES_M = (40, 80, 100, 250, 280, 500, 560, 1000)


def responses(activity):
    return [effect.response.name for effect in effects_of(predictions.current(activity))]


@pytest.mark.parametrize(("nights", "nearest"), [(2, "VISIT"), (3, "RELOCATION")])
def test_the_response_rises_with_the_excess(project, job, nights, nearest):
    homes(project, *DISTANCES_M)
    activity = job(PIT, MACHINE, end_date=date(2027, 5, 2 + nights), **NIGHTS)
    assert responses(activity) == [nearest, "VISIT", "LETTER", "LETTER", "NOTICE", "NOTICE", "NONE", "NONE"]


def test_sensitive_neighbours_move_up_and_only_homes_are_relocated(project, job):
    homes(project, 40, use="hospital")
    homes(project, 80, 280, 1000, sensitivity="Shift worker")
    assert responses(job(PIT, MACHINE, **NIGHTS)) == ["VISIT", "RELOCATION", "LETTER", "NONE"]


def test_a_near_neighbour_gets_a_letter_even_within_the_limit(project, job):
    homes(project, 100, 110)
    assert responses(job(PIT, MACHINE)) == ["LETTER", "NONE"]


def test_moving_work_counts_only_the_nights_outside_a_home(project, job):
    Receiver.objects.create(project=project, label="At the far end", x=X + 800, y=Y + 20)
    line = LineString([(X, Y), (X + 900, Y)])
    activity = job(line, MACHINE, end_date=date(2027, 5, 5), moves_along=True, **NIGHTS)
    [effect] = effects_of(predictions.current(activity))
    assert (effect.response, effect.nights_far_over, effect.loud_dates) == (Response.VISIT, 1, (date(2027, 5, 5),))


def test_a_stored_project_keeps_the_rule_that_it_had(project, job):
    import_module("construction.advice.migrations.0002_stored_projects_keep_their_responses").keep(apps, None)
    homes(project, *DISTANCES_M)
    assert responses(job(PIT, MACHINE, end_date=MONDAY, **NIGHTS)) == ["RELOCATION"] * 4 + ["VISIT"] * 3 + ["NONE"]


def test_staff_set_a_projects_own_rule(project, staff, api):
    def sent(**rules):
        return api(staff).post("/api/v1/response-rules/", {"project": project.pk, **rules})

    assert "visit_over_db" in sent(visit_over_db=30).json()
    assert sent(visit_over_db=15).status_code == 201
    assert "Call or visit: 15 dB or more over." in ResponseRules.of(project).in_words()
    assert sent().status_code == 400
