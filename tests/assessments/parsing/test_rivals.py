"""A heading is checked against its cells, and against other headings that could be the same column."""

import pytest

from tests.files import refusal, rows

HOME = "3 Rātā Road"


@pytest.mark.parametrize("place", ["-41.5001, 173.0001", "POINT (173 -41.5)", "41°30'00S 173°00'00E", "North end"])
@pytest.mark.parametrize("heading", ["Street address", "Incident address", "Street"])
def test_a_street_address_beats_a_location(heading, place):
    content = f'Date,Location,{heading},Details\n3/4/2027,"{place}",{HOME},Banging'
    assert rows("complaints", content, "address") == [HOME]


@pytest.mark.parametrize("place", ["-41.5000, 173.0000", "POINT (173 -41.5)", "41°30'00S 173°00'00E"])
def test_a_location_of_coordinates_places_a_receiver_and_does_not_name_it(place):
    content = f'Location,House number,Street\n"{place}",3,Rātā Road'
    assert rows("receivers", content, "label", "x") == [(HOME, pytest.approx(1_600_000))]


def test_a_column_that_cannot_be_read_loses_to_one_that_can():
    assert rows("receivers", f"Address,Distance,Distance to works (m)\n{HOME},near,35", "distance_m") == [35]


def test_one_slip_does_not_hand_the_column_to_a_rival():
    content = f"Address,Distance,Distance to school\n{HOME},2O,400\n5 Rātā Road,35,410"
    assert "“2O” is not a number" in refusal("receivers", content)


@pytest.mark.parametrize(
    "content",
    [
        "Address,Distance,Address,Distance\nA,10,C,30\nB,20,,",
        "Table 4\nAddress,Distance,,Address (continued),Distance\n,m,,,m\nA,10,,C,30\nB,20",
        "Address\tDistance\tAddress\tDistance\tAddress\tDistance\nA\t10\tB\t20\tC\t30",
    ],
)
def test_lists_side_by_side_are_one_list(content):
    assert rows("receivers", content, "label", "distance_m") == [("A", 10), ("B", 20), ("C", 30)]


def test_alternatives_side_by_side_are_asked_about():
    assert "could each be" in refusal("receivers", "Option 1,,Option 2,\nAddress,Distance,Address,Distance\nA,10,A,30")


@pytest.mark.parametrize("heading", ["Equipment/Activity", "Plant or activity", "Activity / plant"])
def test_a_reports_plant_table_in_two_halves(heading):
    content = f"{heading}\tLevel at 10 m\t{heading}\tLevel at 10 m\nGrader\t80-84\tPump\t66\nPaver\t77\t\t"
    assert rows("equipment", content, "name", "lp10_db") == [("Grader", 84), ("Paver", 77), ("Pump", 66)]


def test_numbers_as_other_programs_print_them():
    road = '"LINESTRING (1600000 5400000, 1600100 5400000)"'
    assert "could be 12 or 12000" in refusal("roads", f"AADT,Speed,HCV %,WKT\n12.000,80,7,{road}")
    assert rows("roads", f"AADT,Speed,HCV %,WKT\n1200.000,80,7,{road}", "aadt") == [1200]
    assert rows("alignments", f"Name,WKT\n*Preferred,{road}", "name") == ["*Preferred"]
    content = "road_id,start_m,end_m,surf_material,chip_size\n1201.0,0.0,900.0,1CHIP,3.0"
    assert rows("surfaces", content, "road", "chip_size") == [("1201", "3")]
