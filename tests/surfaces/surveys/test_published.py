"""Figures printed in the 2022 report, research report 326 and the Queensland paper."""

import pytest

from roadnoise.catalogues import CALCULATORS
from surfaces.methods.surveys import cpx, maximum, pass_by, spbi, uncertainty

# Tables 3-1 and 3-2 without site S9: CPX, SEL, porous, and the uncertainties of SEL and CPX.
SITES = [
    cpx.Site(*site)
    for site in [
        (101.88, 80.6, False), (102.05, 81.9, False), (99.24, 75.4, True, 1.6), (97.18, 72.4, True, 1.9),
        (98.28, 76.9, False, 1.6), (99.63, 79.5, False), (96.64, 71.3, True, 1.6), (101.22, 82.3, False, 1.6),
        (94.69, 69.7, True), (95.77, 70.4, True), (96.05, 70.3, True), (96.17, 71.1, True),
        (97.86, 75.2, True, 1.5, 2.0), (98.38, 72.6, True), (99.88, 80.8, False), (99.88, 78.8, False, 1.5, 1.5),
        (101.14, 81.6, False), (101.88, 82.5, False),
    ]
]  # fmt: skip


@pytest.mark.parametrize(
    ("family", "cpx_db", "sel_db", "correction_db"),
    [
        ("chipseal", 101.9, 81.9, 6.6),
        ("chipseal", 100.8, 80.6, 5.3),
        ("chipseal", 100.2, 79.8, 4.5),
        ("dense", 99.3, 77.2, 1.9),
        ("dense", 98.5, 75.6, 0.3),
        ("porous", 98.7, 74.3, -1.0),
        ("porous", 96.6, 71.6, -3.7),
        ("porous", 95.6, 70.3, -5.0),
    ],
)
def test_table_4_3(family, cpx_db, sel_db, correction_db):
    result = CALCULATORS["cpx-correction"].run({"cpx_db": cpx_db, "family": family})
    assert (result.sel_db, result.correction_db) == pytest.approx((sel_db, correction_db), abs=0.051)
    assert result.warnings == []


@pytest.mark.parametrize(
    ("group", "slope", "intercept", "r_squared", "sites"),
    [("porous", 1.314, -55.2, 0.81, 9), ("chipseal", 1.256, -45.9, 0.77, 9), ("dense", 1.948, -116.1, 0.92, 18)],
)
def test_equations_3_4_to_3_6(group, slope, intercept, r_squared, sites):
    line = cpx.refit(SITES)[group]
    for cpx_db in (line.lowest_db, line.highest_db):
        assert line.sel_db(cpx_db) == pytest.approx(slope * cpx_db + intercept, abs=0.2)
    assert (line.r_squared, line.sites) == pytest.approx((r_squared, sites), abs=0.03)


@pytest.mark.parametrize(
    ("budget", "combined", "expanded"),
    [
        (uncertainty.SPEED_KMH, 1.60, 3.2),
        (uncertainty.one_vehicle(5), 0.75, 1.5),
        (uncertainty.site_average(30, 10), 0.75, 1.5),
        (uncertainty.CORRECTION, 1.60, 3.2),
    ],
)
def test_the_budgets_of_appendix_e(budget, combined, expanded):
    assert (round(uncertainty.combined(budget), 2), round(uncertainty.expanded(budget), 1)) == (combined, expanded)


def test_the_budgets_that_the_appendix_gives_in_words():
    assert uncertainty.expanded(uncertainty.from_test_vehicle(0)) == pytest.approx(1.5, abs=0.06)
    assert round(uncertainty.expanded(uncertainty.RELATIVE_CORRECTION)) == 2


@pytest.mark.parametrize(("vehicles", "speed_kmh", "printed"), [(6, 93.6, 1.9), (17, 93.8, 1.6), (67, 80.8, 1.5)])
def test_site_uncertainties_in_table_3_1(vehicles, speed_kmh, printed):
    assert uncertainty.expanded(uncertainty.site_average(vehicles, speed_kmh - 75)) == pytest.approx(printed, abs=0.08)


def test_ground_and_temperature_corrections_in_table_3_1():
    assert [round(pass_by.ground_correction_db(pct), 2) for pct in (0, 25, 50, 75)] == [0, 0.75, 1.49, 2.24]
    assert [pass_by.temperature_correction_db(c) for c in (5, 13, 17)] == pytest.approx([-0.5, -0.1, 0.1])


def test_report_326_from_table_4_1_to_table_6_1():
    hamilton = [("SMA-10", "car", 77.5, 60), ("SMA-10", "car", 76.1, 60), ("SMA-10", "truck", 85.1, 60)]
    means = maximum.means([*hamilton, ("SMA-10", "truck", 83.3, 60)])
    assert [round(means["SMA-10", vehicle].level_db, 1) for vehicle in ("car", "truck")] == [74.8, 82.6]


@pytest.mark.parametrize(
    ("indices", "mean", "deviation"),
    [
        ([81.7, 80.4, 78.9, 78.1], -2.5, 0.5),
        ([84.0, 82.3, 80.1, 78.7], -0.9, 0.3),
        ([85.8, 84.9, 83.9, 83.4], 2.3, 1.0),
        ([88.1, 86.7, 85.0, 84.2], 3.8, 0.4),
    ],
)
def test_queensland_table_iii_from_table_ii(indices, mean, deviation):
    assert spbi.difference_db(indices, [84.7, 83.1, 81.1, 80.0]) == pytest.approx((mean, deviation), abs=0.055)
