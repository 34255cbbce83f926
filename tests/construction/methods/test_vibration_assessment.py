import math
from dataclasses import replace

import numpy as np
import pytest

from construction.methods.vibration.assessment import CHECK_NAMES, Buildings, assess
from construction.methods.vibration.checks import Building, Machine, Rules
from construction.methods.vibration.criteria import Criteria
from construction.methods.vibration.reach import largest_charge, setbacks
from construction.methods.vibration.soil import Soil
from construction.methods.vibration.sources import (
    Blasting,
    Ground,
    Measured,
    PercussivePiling,
    Roller,
    Tunnelling,
    VibratoryPiling,
)
from construction.methods.vibration.working import explain

HOME_BY_DAY = Building(by_night=False)
SHOP = Building(is_ppf=False, din_class="commercial", resonant_floor=False)
EMPTY = Building(by_day=False, by_night=False)
GUIDE_RULES = Rules()
SOURCES = [
    Measured(ppv_10m_mm_s=7, frequency_hz=29),
    Roller(drums=2, amplitude_mm=1, drum_width_m=2),
    PercussivePiling(energy_j=50_000, toe_depth_m=8, kp=3),
    VibratoryPiling(),
    Blasting(charge_kg=4, site_constant=20),
    Tunnelling(tunnel_depth_m=15),
]


def one(source, distance_m, building, rules=GUIDE_RULES):
    return assess([Machine("Machine", source=source)], [[distance_m]], Buildings.of([building]), rules)


@pytest.mark.parametrize(
    ("ppv", "building", "category", "check"),
    [
        (0.5, HOME_BY_DAY, 0, "day"),  # Exactly 1 mm/s on a resonant floor meets the limit.
        (0.501, HOME_BY_DAY, 1, "day"),
        (0.501, Building(), 2, "night"),
        (2.5, SHOP, 1, "day"),
        (2.5, replace(SHOP, by_day=False), 0, "damage"),
        (6, EMPTY, 1, "damage"),
        (7.6, EMPTY, 2, "damage"),
        (7.6, replace(EMPTY, structure="reinforced"), 1, "damage"),
        (7.6, replace(EMPTY, foundation="masonry-piles"), 0, "damage"),
    ],
)
def test_the_governing_check_follows_use_period_and_construction(ppv, building, category, check):
    result = one(Measured(ppv_10m_mm_s=ppv), 10, building)
    assert (result.category[0], CHECK_NAMES[result.check[0]]) == (category, check)


def test_a_condition_survey_follows_the_foundation_not_the_occupants():
    assert not one(Measured(ppv_10m_mm_s=4.9), 10, Building()).needs_survey[0]
    assert one(Measured(ppv_10m_mm_s=5.1), 10, Building()).needs_survey[0]


def test_machines_are_judged_apart_and_summed_only_as_a_bound():
    machines = [
        Machine("A", quantity=2, source=Measured(ppv_10m_mm_s=0.4)),
        Machine("B", source=Measured(ppv_10m_mm_s=0.9)),
    ]
    result = assess(machines, [[10], [40]], Buildings.of([HOME_BY_DAY]), Rules())
    assert (result.category[0], result.machine[0], result.distance_m[0]) == (0, 1, 40)
    assert result.together_mm_s[0] == pytest.approx(0.4 + 0.4 + 0.45)


def test_blasting_is_judged_on_the_ground_outside_when_that_is_higher():
    heavy = Building(foundation="masonry-piles", resonant_floor=False)
    result = one(Blasting(charge_kg=1, site_constant=0.1), 25, heavy)
    assert result.level[0] == pytest.approx(1140 / 25**1.6)
    assert (result.category[0], CHECK_NAMES[result.check[0]]) == (1, "blasting")


def test_airblast_category_a_protects_only_occupied_ppfs():
    blast = Blasting(charge_kg=1, site_constant=100)  # 127.3 dB at 200 m
    assert [one(blast, 200, building).category[0] for building in (Building(), SHOP, EMPTY)] == [1, 0, 0]


def test_din_4150_and_project_limits_replace_the_guides():
    source, hall = Measured(ppv_10m_mm_s=3), replace(EMPTY, din_class="sensitive")
    assert one(source, 10, hall).category[0] == 0
    assert one(source, 10, hall, Rules(criteria=Criteria(din_4150=True))).category[0] == 2
    assert one(source, 10, HOME_BY_DAY, Rules(criteria=Criteria(day_a_mm_s=6.5))).category[0] == 0


def test_an_unknown_distance_or_machine_gives_no_result():
    assert one(SOURCES[0], math.nan, Building()).category[0] == -1
    assert one(None, 10, Building()).category[0] == -1
    assert Machine("Roller", kind="roller").lacks_data


@pytest.mark.parametrize("source", SOURCES)
def test_the_working_agrees_with_the_arrays_and_setbacks_hold(source):
    random = np.random.default_rng(7)
    rules = Rules(Ground(Soil(scala_blows=4, soil_class="II")), storey_rule="guide-example")
    kinds = [Building(), HOME_BY_DAY, SHOP, EMPTY, Building("low-rise", floors=3)]
    chosen = [kinds[i] for i in random.integers(len(kinds), size=40)]
    distances = 10 ** random.uniform(-0.5, 3, size=40)
    result = assess([Machine("Machine", source=source)], [distances], Buildings.of(chosen), rules)
    for category, distance, building in zip(result.category, distances, chosen, strict=True):
        assert category == max(each.category for each in explain(source, distance, building, rules).verdicts)

    reach = setbacks(source, tuple(kinds), rules)
    assert max(one(source, reach.category_a_m, kind, rules).category[0] for kind in kinds) == 0
    assert max(one(source, reach.category_a_m * 0.9, kind, rules).category[0] for kind in kinds) > 0
    assert max(one(source, reach.category_b_m, kind, rules).category[0] for kind in kinds) <= 1


@pytest.mark.parametrize(("site_constant", "limited_by"), [(100, "airblast"), (0.5, "vibration")])
def test_the_largest_charge_just_complies(site_constant, limited_by):
    blast, distances = Blasting(charge_kg=50, site_constant=site_constant), np.array([400.0, 150, np.nan])
    buildings = Buildings.of([SHOP, Building(), Building()])
    found = largest_charge(blast, distances, buildings, Rules())

    def worst(charge_kg):
        machine = Machine("Blast", source=replace(blast, charge_kg=charge_kg))
        return assess([machine], [distances], buildings, Rules()).category.max()

    assert (found.receiver, found.limited_by) == (1, limited_by)
    assert (worst(found.charge_kg * 0.999), worst(found.charge_kg * 1.2)) == (0, 1)
