from datetime import datetime

import pytest

from tests.files import read, refusal, rows, said, xlsx

LINE = '"LINESTRING (1600000 5400000, 1600100 5400000)"'


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("AADT,Speed,% heavy", '"12,500",80 km/h,8%'),
        ("trafficADT,speed_limit,pcHeavy", "12500,80,8"),
        ("AADT (2027),Posted speed (km/h),HCV (%)", "12500,80,8"),
        ("adt,speed_kmh,heavy", "12500,80,0.08"),
        ("AADT,Speed,Heavy AADT", "12500,80,1000"),
    ],
)
def test_traffic(headings, cells):
    assert rows("roads", f"WKT,{headings}\n{LINE},{cells}\n", "aadt", "speed_kmh", "heavy_pct") == [(12500, 80, 8)]


def test_traffic_is_never_guessed():
    assert "Heavy vehicles" in refusal("roads", f"WKT,AADT,Speed\n{LINE},100,50\n")
    assert "“AADT 2027” and “AADT 2047”" in refusal("roads", f"WKT,AADT 2027,AADT 2047,Speed,HCV\n{LINE},1,2,50,5\n")


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("road_name,start_m,end_m,surf_material,chip_size,chip_2nd_size", "01N-0262,500,1250,2CHIP,3,5"),
        (
            "Road,Start,End,Surface Material,1st Chip Size,2nd Chip Size,Start Name",
            "01N-0262,500,1250,Two Coat Seal,3,5,A St",
        ),
        ("SH,RS,Start (km),End (km),Surface", "1N,262,0.5,1.25,two-coat grade 3/5"),
        ("Road,Start RP,End RP,Surface", "01N-0262,0.50,1.25,2CHIP 3/5"),
        ("From,To,Surface type", "01N-0262/0.50,01N-0262/1.25,Grade 3/5"),
        ("Road,Start chainage,End chainage,Surface", "01N-0262,0+500,1+250,Grade 3/5"),
    ],
)
def test_ramm_exports(headings, cells):
    got = rows("surfaces", f"{headings}\n{cells}\n", "section", "start_m", "end_m", "surface")
    assert got == [("01N-0262", 500, 1250, "Grade 3/5")]


def test_an_unknown_surface_is_reported_by_row_and_given_no_default():
    reading = read("surfaces", "Start,End,Surface\n0,10,Cobbled cheese\n")
    assert reading.rows[0]["surface"] == "Cobbled cheese"
    assert "Row 2: “Cobbled cheese” is not a known surface" in said(reading, "warning")


def test_an_end_before_its_start_is_refused():
    assert "Row 2, column “End”" in refusal("surfaces", "Start,End,Surface\n50,10,AC10\n")


def test_distances_that_may_be_kilometres_are_asked_about():
    content = "Start,End,Surface\n0,1,AC10\n1,2.5,AC10\n"
    assert "kilometres" in refusal("surfaces", content)
    assert rows("surfaces", content, "start_m", "end_m", options={"distance_unit": "km"}) == [(0, 1000), (1000, 2500)]


@pytest.mark.parametrize("heading", ["Flow (veh/h)", "Traffic (vph)", "Volume (18h)"])
def test_a_flow_for_part_of_the_day_is_not_the_aadt(heading):
    assert "“AADT”" in refusal("roads", f"WKT,{heading},Speed,HCV %\n{LINE},900,50,5\n")


def test_doubts_about_heavy_vehicles_are_stated():
    reading = read("roads", f"WKT,AADT,Speed,MCV,HCV\n{LINE},400,50,4,40\n")
    assert "not as numbers of vehicles" in said(reading, "assumed")
    assert "Medium commercial vehicles were not added" in said(reading, "warning")


def test_whole_route_positions_are_asked_about_but_stated_metres_are_not():
    assert "kilometres" in refusal("surfaces", "Start RP,End RP,Surface\n0,1,AC10\n1,3,AC10\n")
    assert rows("surfaces", "Start (m),End (m),Surface\n0,12.5,AC10\n", "end_m") == [12.5]


def test_a_length_stands_in_for_the_end_unless_its_unit_is_in_doubt():
    assert rows("surfaces", "Start,Length,Surface\n500,750,AC10\n", "start_m", "end_m") == [(500, 1250)]
    assert "whole metres" in refusal("surfaces", "Start RP,Length,Surface\n0.5,750,AC10\n")


@pytest.mark.parametrize("grades", ["3-May", "05-Mar", (datetime(2026, 5, 3), "d-mmm")])
def test_grades_that_a_spreadsheet_made_into_a_date(grades):
    content = xlsx({"RAMM": [["Start", "End", "Material", "Grade"], [0, 100, "2CHIP", grades]]})
    assert rows("surfaces", content, "surface") == ["Grade 3/5"]


def test_traffic_in_thousands_is_refused():
    assert "may be in thousands" in refusal("roads", f"WKT,AADT,Speed,HCV %\n{LINE},12.5,50,5\n")


@pytest.mark.parametrize(
    ("headings", "kept", "other", "why"),
    [
        ("full_width_flag,surf_width", "Y,9", "N,4.5", "part of the road's width"),
        ("Full Width", "Yes", "No", "part of the road's width"),
        ("Width", "9", "1.2", "part of the road's width"),
        ("Surface width (m),Offset", "10,0", "3.5,0", "part of the road's width"),
        ("Lane", "All", "Left shoulder", "part of the road's width"),
        ("removed_date", "", "3/2/2023", "removed"),
        ("Date removed", "1/1/2099", "2023-02-03", "removed"),
        ("Removed", "No", "Yes", "removed"),
        ("Asset status", "Current", "Replaced", "removed"),
    ],
)
def test_part_width_and_removed_layers_are_not_the_surface(headings, kept, other, why):
    reading = read(
        "surfaces", f"Road,Start,End,Material,Chip size,{headings}\nA,0,900,OGPA,10,{kept}\nA,0,900,1CHIP,3,{other}"
    )
    assert [row["row"] for row in reading.rows] == [2]
    assert why in said(reading)


def test_a_narrow_road_and_a_lane_of_its_own_are_kept():
    content = "Road,Start,End,Material,Width,Lane\nA,0,900,OGPA,12,\nA,900,990,OGPA,5,\nA,0,900,SMA,3.5,L1"
    assert rows("surfaces", content, "row") == [2, 3, 4]
