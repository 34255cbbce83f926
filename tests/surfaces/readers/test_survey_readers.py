import pytest

from tests.files import refusal, rows


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Start,End", "1020,1040"),
        ("From,To", "1040,1020"),
        ("Start RP,End RP", "1.02,1.04"),
        ("Start,End", "01N-0262/1.02,01N-0262/1.04"),
        ("Chainage", "1+020"),
        ("Distance (km)", "1.02"),
    ],
)
def test_cpx_segments_are_placed_as_surfaces_are(headings, cells):
    assert rows("cpx", f"{headings},LCPX,Surface\n{cells},100,EPA7\n", "start_m", "end_m") == [(1020, 1040)]


def test_a_cpx_chainage_that_may_be_in_kilometres_is_asked_about():
    content = "Chainage,LCPX,Surface\n0.02,100,EPA7\n0.04,100,EPA7\n"
    assert "kilometres" in refusal("cpx", content)
    assert rows("cpx", content, "start_m", "end_m", options={"distance_unit": "km"}) == [(20, 40), (40, 60)]


def test_clusters_and_rejected_pass_bys_under_other_headings():
    content = "Event,SEL,Speed,No. vehicles,Valid\n1,79,80,2,Y\n2,90,80,1,N\n3,78,80,1,\n"
    assert rows("pass-by", content, "vehicles", "leave_out") == [(2, False), (1, True), (1, False)]


def test_vehicle_classes_by_their_axles():
    content = "Surface,Speed,No. of cars,Lveh cars dB(A),Dual-axle heavy,Multi-axle heavy\nDGA,High,100,80,83,86\n"
    assert rows("spbi", content, "car_db", "medium_truck_db", "heavy_truck_db") == [(80, 83, 86)]
