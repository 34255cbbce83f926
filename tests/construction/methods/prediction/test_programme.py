"""Verdicts and the programme. A machine of 77 dB at 10 m gives 60 dB at a façade 100 m away."""

from dataclasses import replace
from datetime import date, time, timedelta

import numpy as np
import pytest
from shapely import LineString, Point, box

from construction.methods.noise import Plant
from construction.methods.noise_criteria import Criteria, Respite
from construction.methods.prediction.contours import contour_bands
from construction.methods.prediction.inputs import Receivers, Site, Work
from construction.methods.prediction.levels import predict_levels
from construction.methods.prediction.programme import expose, half_days
from construction.methods.prediction.summary import sentence, summarise
from construction.methods.prediction.verdicts import assess, durations_days, limits_of
from construction.methods.shifts import ALWAYS, EVERY_DAY, Occupancy, Shifts

MONDAY = date(2027, 7, 5)
HOME = Site(Receivers.at([(0, 100)], labels="14 Kōwhai Street"))
DAYS, NIGHTS = (time(8), time(17)), (time(21), time(5))


def work(hours=NIGHTS, days=1, after=0, lp10_db=77, weekdays=EVERY_DAY, **more):
    start = MONDAY + timedelta(days=after)
    shifts = Shifts(start, start + timedelta(days=days - 1), weekdays, *hours)
    return Work(**{"name": "Work", "shifts": shifts, "plant": (Plant("Digger", lp10_db),), "place": Point(0, 0)} | more)


def predicted(site, *works):
    programme = [(each, predict_levels(site, each)) for each in works]
    return site, programme, limits_of(site, durations_days(programme, len(site.receivers)))


def test_plant_is_at_the_nearest_point_unless_it_has_a_place_or_a_setback():
    area = box(-500, -50, 500, 90)
    machines = [Plant("Free", 77), Plant("Placed", 77, place=Point(0, 0)), Plant("Kept back", 77, setback_m=100)]
    levels = [assess(HOME, work(place=area, plant=(machine,))).laeq_db[0] for machine in machines]
    assert levels == pytest.approx([80, 60, 60])


@pytest.mark.parametrize(("lp10_db", "over"), [(62.4, False), (62.5, True)])
def test_the_rounded_level_is_judged(lp10_db, over):
    assert assess(HOME, work(lp10_db=lp10_db)).over[0] == over


def test_the_strictest_period_touched_governs():
    outcome = assess(HOME, work((time(7), time(17)), days=6))
    assert (outcome.limit_db[0], outcome.at["period"][0].name) == (45, "Saturday early morning")


def test_each_neighbour_has_its_own_limit_or_none():
    school = Occupancy((0, 1, 2, 3, 4), time(8), time(16))
    receivers = Receivers.at([(0, 100)] * 3, residential=[True, False, True], occupancy=[ALWAYS, ALWAYS, school])
    assert assess(Site(receivers), work()).excess_db == pytest.approx([15, -25, np.nan], nan_ok=True)


def test_a_typed_distance_stands_in_for_the_map_and_no_distance_is_no_result():
    receivers = Receivers.at([(np.nan, np.nan), (0, 10)], distance_m=[100, np.nan], labels=["Typed", "Mapped"])
    assert assess(Site(receivers), work()).laeq_db == pytest.approx([60, 80])
    outcome = assess(Site(receivers), unmapped := work(place=None))
    assert outcome.laeq_db == pytest.approx([60, np.nan], nan_ok=True)
    assert sentence(receivers, unmapped, outcome) == (
        "1 receiver is over the night limit: Typed at 60 dB against 45 dB. "
        "1 receiver is not assessed, for want of a distance."
    )


def test_lafmax_alone_can_put_a_neighbour_over():
    hammer = work(plant=(Plant("Hammer", 50, lafmax10_db=97),))
    assert "80 dB at its loudest against 75 dB" in sentence(HOME.receivers, hammer, assess(HOME, hammer))


def test_the_summary_names_the_dominant_machine_and_the_setback():
    two = work(plant=(Plant("Lamp", 40), Plant("Saw", 77)))
    summary = summarise(HOME, two, assess(HOME, two))
    assert (summary["dominant"], summary["setbacks"][0]["setback_m"]) == ("Saw", 531)
    assert "LAFmax" in summary["warnings"][0]


def test_duration_spans_all_the_works_that_affect_a_receiver():
    brief = work(DAYS, days=3, id=1)
    _, near, _ = predicted(HOME, brief, work(DAYS, after=140, id=2))
    _, far, _ = predicted(HOME, brief, work(DAYS, after=140, id=2, place=Point(0, 3000)))
    assert [assess(HOME, brief, programme).limit_db[0] for programme in (near, far)] == [70, 80]


def test_a_variant_is_judged_in_place_of_its_original():
    _, programme, _ = predicted(HOME, work(DAYS, days=200, id=1))
    assert assess(HOME, work(DAYS, days=3, id=2, variant_of=1), programme).limit_db[0] == 80


def test_activities_add_only_while_they_overlap():
    first, second = work((time(21), time(1)), lp10_db=61), work((time(0, 30), time(5)), after=1, lp10_db=61)
    (both,) = expose(*predicted(HOME, first, second)).at
    assert (both["night_db"], both["nights_over"], both["only_together"]) == (47, 1, True)
    (in_turn,) = expose(*predicted(HOME, first, work((time(1), time(5)), after=1, lp10_db=61))).at
    assert (in_turn["night_db"], in_turn["nights_over"], in_turn["only_together"]) == (44, 0, False)


def test_round_the_clock_work_is_split_into_days_and_nights():
    halves = list(half_days(*predicted(HOME, work((time(12), time(12))))))
    assert [(half.date.day, half.night, half.heard.excess_db[0]) for half in halves] == [
        (5, False, 60 - 75),
        (5, True, 60 - 45),
        (6, False, 60 - 65),
    ]


@pytest.mark.parametrize(
    ("respite", "first_breach"),
    [
        (Respite(4), None),
        (Respite(3), date(2027, 7, 8)),
        (Respite(4, nights_off=3), None),
        (Respite(4, nights_off=4), date(2027, 7, 12)),
        (Respite(3, above_db=60), None),
    ],
)
def test_respite(respite, first_breach):
    site = replace(HOME, criteria=Criteria(respite=respite))
    (at,) = expose(*predicted(site, work(days=14, weekdays=(0, 1, 2, 3)))).at
    assert at["respite_breached"] == (first_breach.toordinal() if first_breach else 0)
    assert (at["nights_over"], at["longest_run"]) == (8, 0 if respite.above_db else 4)


def test_moving_work_is_loud_only_on_the_nights_when_it_is_near():
    resurfacing = work(days=20, lp10_db=70, place=LineString([(-2500, 0), (17500, 0)]), moves_along=True)
    nightly = [half.heard.level_db[0] for half in half_days(*predicted(HOME, resurfacing))]
    # The third night's kilometre passes the house. The second and fourth end 510 m from it.
    assert nightly[1:4] == [39, 53, 39]
    assert assess(HOME, resurfacing).at["duration_days"][0] == 1


def test_a_contour_lies_where_the_equation_puts_it():
    (sixty,) = (band for band in contour_bands(HOME, work()) if band.low == 60)
    assert sixty.shape.bounds == pytest.approx((-100, -100, 100, 100), abs=1)
