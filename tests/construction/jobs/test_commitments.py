"""A home 50 m from the work hears 11 dB less than a machine's level at 10 m."""

from datetime import time

import pytest

from assessments.receivers.models import Receiver
from construction.advice import commitments
from construction.advice.models import ResponseRules
from construction.jobs.answer import answer_for
from construction.jobs.copying import copy_job
from construction.methods.responses import Response
from construction.plant.models import Crew
from construction.plant.services import add_plant, remove_plant
from construction.vibration.models import GroundConditions
from tests.construction.works import X, Y

SAW = {"name": "Test saw", "kind": "saw", "lp10_db": 90, "source_height_m": 0.5}
PAVER = {"name": "Test paver", "kind": "paver", "lp10_db": 80}
ROLLER = {"name": "Test roller", "kind": "roller", "lp10_db": 60, "ppv_10m_mm_s": 7}


@pytest.fixture
def job(page, project):
    def made(homes=(50,), geometry=f"{X}, {Y}", **crews):
        for distance in homes:
            Receiver.objects.create(project=project, label=f"{distance} Tūī Street", x=X, y=Y + distance)
        page.save(geometry=geometry)
        for name, machines in crews.items():
            crew = Crew.objects.create(project=project, activity=page.job, name=name)
            for machine in machines:
                add_plant(page.job, crew=crew, **machine)
        page.post("refresh")
        return page

    return made


def offers(page):
    return {offer.kind: offer for offer in commitments.offers(page.job)}


def tick(page, kind, on=True):
    key = offers(page)[kind].key
    return page.post("commit", option=key, **{"adopted": key} if on else {})


def responses(page):
    return [effect.response for effect in answer_for(page.job).effects]


def test_saws_finish_early_and_it_says_what_that_gives(job):
    page = job(Cutting=[SAW], Paving=[PAVER])
    offer = offers(page)["finish-early"]
    assert (offer.wording, offer.helps) == ("Finish with “Test saw” by 10 pm.", 1)
    assert offer.effect == "Up to 10 dB quieter after 10 pm."
    assert "until 10 pm" in tick(page, "finish-early")
    assert (offers(page)["finish-early"].adopted, offers(page)["finish-early"].effect) == (True, offer.effect)
    tick(page, "finish-early", on=False)
    assert Crew.objects.get(name="Cutting").ends is None


def test_relocation_follows_what_is_ticked_not_what_is_offered(job):
    page = job(homes=[100], Cutting=[SAW | {"lp10_db": 88}])  # 71 dB is 26 dB over
    assert offers(page)["screen"].effect == "Up to 5 dB quieter. 1 fewer home to relocate."
    assert responses(page) == [Response.RELOCATION]
    assert "66 dB against 45 dB" in tick(page, "screen")
    assert responses(page) == [Response.VISIT]


def test_help_with_a_quieter_crew_is_said_to_be_only_that(job):
    page = job(Cutting=[SAW | {"lp10_db": 78}], Paving=[PAVER])
    assert offers(page)["screen"].effect == "Up to 5 dB quieter during cutting."


def test_nothing_is_offered_that_changes_nothing(job):
    page = job(Paving=[PAVER | {"lp10_db": 90}, SAW | {"lp10_db": 60}])
    assert "screen" not in offers(page)


def test_short_work_gets_no_barrier_and_other_hours_come_last_until_ruled_out(job):
    page = job(Cutting=[SAW], Paving=[PAVER])
    kinds = list(offers(page))
    assert ("barrier" in kinds, kinds[-1]) == (False, "hours")
    page.client.post(page.url("draft"), {"description": "Paving.", "place_name": "Main Road", "reason": "congestion"})
    assert "hours" not in offers(page)


def test_working_in_sections_leaves_fewer_nights_outside_a_home(job):
    page = job(homes=[20], geometry=f"{X - 300}, {Y}\n{X + 300}, {Y}", Paving=[PAVER])
    assert responses(page) == [Response.RELOCATION]  # 32 dB over on all three nights
    assert "finish a 200 m section each night" in offers(page)["fewer-nights"].wording
    tick(page, "fewer-nights")
    assert responses(page) == [Response.VISIT]  # From 102 m, the other two are 18 dB over


def test_static_rolling_stays_listed_while_any_roller_is_static(job):
    page = job(homes=[30], Paving=[ROLLER, ROLLER | {"name": "Second roller"}])
    assert responses(page) == [Response.RELOCATION]
    tick(page, "static-rolling")
    assert responses(page) == [Response.LETTER]
    assert offers(page)["static-rolling"].effect.startswith("Less vibration at 1 building. 1 fewer home to relocate.")
    remove_plant(page.job.plant.first())
    assert [each.kind for each in commitments.adopted(page.job)] == ["static-rolling"]
    tick(page, "static-rolling", on=False)
    assert page.job.plant.active().get().ppv_10m_mm_s == 7


def test_a_copy_keeps_its_commitments_and_can_withdraw_them(job, contractor):
    page = job(Cutting=[SAW], Paving=[PAVER])
    tick(page, "finish-early")
    copy = copy_job(page.job, contractor)
    [copied] = commitments.adopted(copy)
    assert copied.key == f"finish-early:{copy.crews.get(name='Cutting').pk}"
    commitments.withdraw(copy, copied.key, contractor)
    assert [each.crews.get(name="Cutting").ends for each in (page.job, copy)] == [time(22), None]


def test_far_homes_are_not_relocated_for_vibration_in_untested_ground(job, project):
    # Indoors at 300 m, method D gives 2 × 7 × (10 / 300)^0.5 = 2.6 mm/s, and the FTA's decay 0.085. At 50 m, 1.25.
    page = job(homes=[50, 300], Paving=[ROLLER | {"lp10_db": 50}])
    assert responses(page) == [Response.RELOCATION, Response.NONE]
    assert "1 is likely to be" in answer_for(page.job).reason
    rules = ResponseRules.objects.create(project=project, by_likely_vibration=False)
    assert responses(page) == [Response.RELOCATION] * 2
    rules.delete()
    ground = GroundConditions.objects.create(project=project, scala_blows=5)  # No use without a frequency
    page.post("refresh")
    assert responses(page) == [Response.RELOCATION, Response.NONE]
    ground.alpha_per_m = 0.001
    ground.save()
    page.post("refresh")
    assert responses(page) == [Response.RELOCATION] * 2
