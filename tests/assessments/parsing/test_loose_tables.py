"""Tables as surveyors, councils and contractors lay them out."""

from datetime import datetime

import pytest

from tests.files import read, refusal, rows, said

LINE = '"LINESTRING (1600000 5400000, 1600100 5400000)"'


def test_a_wall_schedule_with_ground_levels():
    content = f"Wall,Top of wall RL,Existing GL,WKT\nNW1,7.4,4.9,{LINE}"
    assert rows("barriers", content, "name", "height_m") == [("NW1", 2.5)]


def test_a_note_about_a_datum_draws_a_warning():
    content = f"Wall,Height,WKT\nNW1,6.4,{LINE}\n\nNote: levels are to Lyttelton Vertical Datum 1937"
    assert "names a height datum" in said(read("barriers", content), "warning")
    assert "above sea level" in refusal("barriers", content, options={"heights": "sea"})
    assert not said(read("barriers", content, options={"heights": "ground"}), "warning")


def test_the_callers_words_beat_a_category():
    content = "RFS No,Logged,Description,Customer comments\n123,1/3/2027 23:10,Noise - Construction,Banging all night"
    assert rows("complaints", content, "reference", "description") == [("123", "Banging all night")]


@pytest.mark.parametrize(
    "content",
    [
        "Survey of 01.03.2027\nHrs,Leq dB(A)\n2200,55\n2215,56",
        "Interval (UTC),LAeq\n2027-03-01 09:00,55\n2027-03-01 09:15,56",
    ],
)
def test_other_headings_for_a_logs_times(content):
    assert rows("noise-log", content, "start", "duration_s")[0] == (datetime(2027, 3, 1, 22), 900)


def test_two_shifts_side_by_side():
    content = "Day works\t\t\tNight works\t\nPlant\tNo.\t\tPlant\tNo.\nGrader\t1\t\tPaver\t1\n\t\t\tRoller\t2"
    assert rows("equipment", content, "name", "quantity", "activity") == [
        ("Grader", 1, "Day works"),
        ("Paver", 1, "Night works"),
        ("Roller", 2, "Night works"),
    ]


def test_machines_pasted_from_an_email():
    assert rows("equipment", "2 x 20t diggers\n3x 6 wheelers\n\nWatercart x2\n- Grader", "name", "quantity") == [
        ("20t diggers", 2),
        ("6 wheelers", 3),
        ("Watercart", 2),
        ("Grader", 1),
    ]
    assert "No column was recognised" in refusal("equipment", "Milk\nBread\nEggs")


def test_a_footnotes_mark_is_not_part_of_a_level():
    assert rows("equipment", "Plant,LAeq at 10 m\nRoller,78¹", "lp10_db") == [78]
    assert "not a number" in refusal("equipment", "Plant,LAeq at 10 m\nRoller,10²")


@pytest.mark.parametrize(
    ("typed", "name", "quantity"),
    [
        ("6 x 4 tipper", "6 x 4 tipper", 1),
        ("4 x 4 truck", "4 x 4 truck", 1),
        ("4 x 6 wheelers", "6 wheelers", 4),
        ("3 trucks", "trucks", 3),
        ("Steel rollers (2)", "Steel rollers", 2),
        ("6 wheelers", "6 wheelers", 1),
        ("Paver (2)", "Paver (2)", 1),
        ("2x20t diggers", "20t diggers", 2),
        ("2 x 5 tonne rollers", "5 tonne rollers", 2),
        ("2 x 1.7t diggers", "1.7t diggers", 2),
    ],
)
def test_a_count_in_a_name_is_told_from_a_trucks_wheels(typed, name, quantity):
    assert rows("equipment", f"Plant\n{typed}", "name", "quantity") == [(name, quantity)]


def test_a_ditto_mark_repeats_the_machine_above():
    content = "Plant\tSize\nExcavator\t5t\n”\t20t\nditto\t30t"
    assert rows("equipment", content, "name") == ["Excavator, 5t", "Excavator, 20t", "Excavator, 30t"]
