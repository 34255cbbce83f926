from datetime import date, time

import pytest
from django.urls import reverse

from construction.advice import services
from construction.advice.practice import good_practice
from construction.methods.advice.good_practice import BROADBAND_REQUIRED
from construction.methods.advice.hours import other_hours
from construction.methods.advice.report import Advice
from construction.methods.shifts import Shifts
from construction.predictions import services as predictions
from tests.construction.advice.conftest import NIGHTS, PIT, YARD, homes


def rig(lp10_db, **fields):
    return {"name": "Rig", "kind": "other", "lp10_db": lp10_db} | fields


def of_step(advice, step):
    return [option for option in advice.options if option.step == step]


def test_the_longest_hours_that_comply_come_last(project, job):
    homes(project, 50)  # 81 dB at 10 m is 70 dB there: over 60 dB at 6:30 am, and within the evening's 70 dB
    advice = services.current(job(PIT, rig(81), **NIGHTS))
    assert (advice.options[-1].change.hours.shift_start, advice.options[-1].effect.complies) == (time(7, 30), True)
    assert "brings everyone within the limits" in advice.sentence


def test_a_school_is_best_worked_beside_when_it_is_empty(project, job):
    homes(project, 10, use="school", occupied_days="weekdays", occupied_from=time(8), occupied_to=time(16))
    best = services.current(job(PIT, rig(90))).best
    assert (best.change.hours.shift_start, best.effect.complies) == (time(20), True)


def test_shorter_hours_run_on_until_the_work_is_done():
    # 5 shifts of 24 hours need 12 of 10.5 hours. Monday 7 June 2027 is the King's Birthday.
    round_the_clock = Shifts(date(2027, 5, 31), date(2027, 6, 4), (0, 1, 2, 3, 4), time(6), time(6))
    ends = {change.said[0]: change.hours.end_date for change in other_hours(round_the_clock)}
    assert ends["Work weekdays from 7:30 am to 6 pm, but not on public holidays"] == date(2027, 6, 16)


def test_a_machine_is_limited_no_more_than_it_must_be(project, job):
    homes(project, 50)  # One gives 70.02 dB, so three give 74.8 and four 76.0, against 75
    plant = of_step(services.current(job(PIT, rig(81, quantity=6))), "plant")
    assert [o.change.said[0] for o in plant if "Run only" in o.change.said[0]] == ["Run only 3 of “Rig” at a time"]


def test_a_machine_is_moved_only_as_far_as_its_work_area_allows(project, job):
    homes(project, 10)  # 84 dB at 10 m comes to 75.5 dB at 37.6 m
    moved = [o for o in services.current(job(YARD, rig(84))).options if "Keep" in o.change.said[0]]
    assert moved[0].change.said == ("Keep “Rig” at least 40 m from every receiver",)
    assert not any("Keep" in said for o in services.current(job(PIT, rig(84))).options for said in o.change.said)


@pytest.mark.parametrize("place", [None, YARD])
def test_a_setback_from_a_typed_distance_is_not_a_ready_fix(project, job, contractor, place):
    homes(project, 10, mapped=False)  # As above, 37.6 m is needed
    homes(project, 15)
    activity = job(place, rig(84))
    [moved] = [option for option in of_step(services.current(activity), "plant") if option.change.needs_room]
    assert (moved.effect.over, moved.effect.complies, moved.effect.verdict) == (0, False, "Only if there is room")
    assert Advice(services.current(activity).now, (moved,)).sentence.startswith("No sure fix was found")
    variant = services.add_variant(activity, moved.change, contractor)
    assert predictions.current(variant).needs_room
    assert not predictions.current(activity).needs_room
    assert variant.variant_note == (
        "If the site has room, keep “Rig” at least 40 m from every receiver, which is 30 m farther back than now."
    )


def test_the_barrier_is_the_lowest_that_complies(project, job):
    # 88 dB is needed down to 75: 12.5 dB or more. From a 2 m source 3 m behind it, to 1.5 m at 50 m,
    # 3.5 m gives δ = 0.394 m and 11.6 dB; 4 m gives δ = 0.669 m and 13.6 dB.
    homes(project, 50)
    [barrier] = of_step(services.current(job(PIT, rig(99))), "barrier")
    assert (barrier.change.barriers[0].height_m, barrier.effect.complies) == (4, True)
    assert barrier.effect.laeq_db == pytest.approx(88.02 - 13.56, abs=0.05)


def test_it_says_when_nothing_achieves_the_limit_and_who_to_relocate(project, job):
    homes(project, 10, 400)
    homes(project, 12, use="school")
    advice = services.current(job(PIT, rig(115), end_date=date(2027, 12, 17), **NIGHTS))
    assert advice.sentence.startswith("Nothing that was tried achieves the limits")
    assert [each.label for each in advice.talk_to] == ["10 Kōwhai Street", "12 Kōwhai Street", "400 Kōwhai Street"]
    assert "12 Kōwhai Street" not in [each.label for each in advice.relocate]
    assert (advice.relocate[0].label, len(advice.treat)) == ("10 Kōwhai Street", 3)


def test_short_works_treat_no_buildings(project, job):
    homes(project, 10)
    assert services.current(job(PIT, rig(115), **NIGHTS)).treat == ()


def test_a_swap_to_a_rig_with_no_vibration_data_is_never_a_pass(project, job):
    homes(project, 60)
    swaps = [o for o in services.current(job(PIT, "Vibratory sheet piling")).options if "Swap" in o.change.said[0]]
    assert swaps
    assert not any(option.effect.complies for option in swaps)


def test_advice_for_an_activity_that_has_changed_cannot_be_applied(project, job, contractor, api):
    homes(project, 50)
    activity, client = job(PIT, rig(81), **NIGHTS), api(contractor)
    run = client.post(reverse("api:advice-search", args=[activity.pk])).json()["id"]
    apply = reverse("api:advice-apply", args=[activity.pk])
    assert client.post(apply, {"run": run, "option": 0}).json()["variant_of"] == activity.pk
    homes(project, 20)
    assert client.post(apply, {"run": run, "option": 0}).status_code == 409
    assert client.get(reverse("api:advice-detail", args=[activity.pk])).json()["advice"] is None


def test_broadband_alarms_are_required_only_for_urban_night_work(project, job):
    by_day, by_night = job(PIT, "Milling machine"), job(PIT, "Loader", **NIGHTS)
    assert BROADBAND_REQUIRED in good_practice([by_night])
    assert BROADBAND_REQUIRED not in good_practice([by_day])
    assert any("milling" in measure for measure in good_practice([by_day]))
    project.setting = "rural"
    assert BROADBAND_REQUIRED not in good_practice([by_night])
