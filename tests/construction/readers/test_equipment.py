import pytest

from tests.files import read, refusal, rows, said

AT_7_M = 80 - 3.098  # 20 lg(7/10) = -3.098


@pytest.mark.parametrize(
    ("headings", "cells", "lp10_db"),
    [
        *[
            (heading, "80", 80)
            for heading in (
                "Lp10",
                "SPL @10m",
                "dB(A) at 10 metres",
                "LAeq,10m",
                "Sound pressure level (10 m)",
                "lp10_db",
                "Noise at 10m",
                "LAeq(15min) at 10m",
                "dBA@10m",
                "LAeq10m",
            )
        ],
        *[
            (heading, "108", 80)
            for heading in (
                "Lw",
                "LwA (dB)",
                "L_WA",
                "Sound Power Level dB LAeq",
                "Level (SWL)",
                "PWL",
                "dB LWA",
                "SoundPower",
            )
        ],
        *[(heading, "80", AT_7_M) for heading in ("dBA @ 7m", "Noise level at 7 m", "Lp (7m)")],
        ("SPL at 7.5 m", "80", 77.501),
        ("Level at 100 m", "60", 80),
        ("Noise level", "80 dB(A) @ 7m", AT_7_M),
        ("dB", "108 dB Lw", 80),
        ("Level at 10 m", "108 LWA", 80),
        ("Level at 10 m", "78-80", 80),
        ("SPL (dB);Distance (m)", "80;7", AT_7_M),
        ("Level;Level type", "108;Sound power", 80),
        ("Level (dB);Type", "108;Lw", 80),
        ("SWL;Level at 10 m;Level at 50 m", "108;80;66", 80),
        ("SWL;Level at 10 m", "108;", 80),
        ("Level at 10 m;Distance (m)", "80;45", 80),
        ("Reference level at 10 m", "80", 80),
        ("Noise level\n;dB LwA", "108", 80),
        ("SWL (t)", "50", None),
        ("Power (kW)", "110", None),
    ],
)
def test_levels_come_to_10_m(headings, cells, lp10_db):
    assert rows("equipment", f"Plant;{headings}\nRoller;{cells}\n", "lp10_db") == [pytest.approx(lp10_db, abs=0.01)]


@pytest.mark.parametrize(
    "heading", ["dB", "dB(A)", "Noise level", "LAeq", "SPL", "Lw/Lp (dB)", "Total SWL", "Manufacturer's noise figure"]
)
def test_a_level_of_unknown_kind_is_asked_about(heading):
    assert f"“{heading}”" in refusal("equipment", f"Plant,{heading}\nRoller,98\n")


def test_the_distance_to_a_house_is_not_where_the_level_was_measured():
    assert "“dB”" in refusal("equipment", "Plant,dB,Distance to nearest house\nRoller,98,40\n")


def test_of_two_levels_that_disagree_the_louder_is_used():
    reading = read("equipment", "Plant,Lw,Lp at 10 m\nRoller,110,75\n")
    assert reading.rows[0]["lp10_db"] == 82
    assert "disagree" in said(reading, "warning")


def test_row_numbers_are_not_quantities():
    assert rows("equipment", "No.,Plant\n1,Paver\n2,Roller\n3,Saw\n", "quantity") == [1, 1, 1]
    assert rows("equipment", "Item,Description,No.\n1,Paver,1\n2,Roller,2\n", "name", "quantity") == [
        ("Paver", 1),
        ("Roller", 2),
    ]


def test_a_count_in_the_name():
    got = rows("equipment", "Plant\n2 x 20t excavator\nRoller x3\n4 x 4 ute\n6 wheeler truck\n", "name", "quantity")
    assert got == [("20t excavator", 2), ("Roller", 3), ("4 x 4 ute", 1), ("6 wheeler truck", 1)]


def test_fractions_among_percentages_are_asked_about():
    assert rows("equipment", "Plant,On time\nA,1\nB,0.6\n", "on_time_pct") == [100, 60]
    assert "0.6% or 60%" in refusal("equipment", "Plant,On time\nA,100\nB,0.6\n")


def test_hours_are_not_an_on_time():
    assert rows("equipment", "Plant,Operating time (hours)\nA,8\n", "on_time_pct") == [100]


def test_haul_and_vibration_columns():
    content = (
        "Plant,Motion,Trucks per hour,Speed (km/h),LAFmax @ 10m,PPV at 10 m,Frequency "
        "(Hz)\nTruck,Haul,12,25,88,1.5,20\n"
    )
    keys = "motion", "vehicles_per_hour", "speed_kmh", "lafmax10_db", "ppv_10m_mm_s", "frequency_hz", "lp10_db"
    assert rows("equipment", content, *keys) == [("fast", 12, 25, 88, 1.5, 20, None)]


def test_captions_and_remarks_are_not_machines_and_sizes_join_the_name():
    content = "Plant,Weight (t),Total number\nMILLING,,\nExcavator,20,3\nTMA,,\nSaw,,1\nLevels from the supplier,,\n"
    assert rows("equipment", content, "name", "quantity") == [("Excavator, 20 t", 3), ("TMA", 1), ("Saw", 1)]


def test_commas_in_a_list_of_names():
    assert rows("equipment", "Item\nRoller, 12t\nPaver\nSaw\n", "name") == ["Roller, 12t", "Paver", "Saw"]


def test_a_column_of_units_says_what_each_level_is():
    content = "Plant,Level,Unit\nExcavator,105,dB LwA\nSaw,85,dBA @ 10m\n"
    assert rows("equipment", content, "lp10_db") == [77, 85]


def test_limits_and_headings_are_not_machines():
    assert rows("equipment", "Plant,Lp10\nSaw,85\nNight limit,45\n", "name") == ["Saw"]
    assert "Give each machine a row" in refusal("equipment", "Plant,Excavator,Saw\nQty,1,2\nLw,105,110\n")


@pytest.mark.parametrize("heading", ["Idle time (%)", "% time off", "Fuel usage (L)", "Fuel quantity"])
def test_headings_that_only_resemble_a_quantity_or_on_time(heading):
    assert rows("equipment", f"Plant,{heading},Lw\nSaw,20,105\n", "quantity", "on_time_pct") == [(1, 100)]


def test_row_numbers_are_not_quantities_wherever_they_start():
    assert rows("equipment", "No.,Plant\n14,Saw\n15,Pump\n16,Rig\n", "quantity") == [1, 1, 1]
    assert rows("equipment", "No.,Plant\n2,Saw\n3,Pump\n4,Rig\n1,Truck\n", "quantity") == [2, 3, 4, 1]


def test_an_activity_on_a_row_of_its_own_heads_a_group():
    content = "Activity,Plant,Lw\nMilling,,\n,Miller,110\nPaving,,\n,Paver,105\n"
    assert rows("equipment", content, "name") == ["Miller", "Paver"]


def test_shifts_and_crews_head_groups_and_are_reported():
    reading = read("equipment", "Plant,Qty\nNight shift,\nPaving crew,\nPaver,1\nRoller,\nDay 2,\nSaw,\n")
    assert [(row["name"], row["activity"]) for row in reading.rows] == [
        ("Paver", "Night shift: Paving crew"),
        ("Roller", "Night shift: Paving crew"),
        ("Saw", "Day 2"),
    ]
    assert "Row 3: Taken to be a heading, and left out: “Paving crew”" in said(reading, "warning")


@pytest.mark.parametrize("name", ["Crew truck", "Night shift paver", "Big Bertha", "Milling", "Paving crew,2"])
def test_what_could_be_a_machine_is_never_taken_for_a_heading(name):
    assert rows("equipment", f"Plant,Qty\n{name}\nSaw,1\n", "name") == [name.split(",")[0], "Saw"]


def test_crews_with_no_machines_under_them_are_kept_and_queried():
    reading = read("equipment", "Plant\nMilling crew\nPaving crew\n")
    assert len(reading.rows) == 2
    assert "“Milling crew” was kept as a machine" in said(reading, "warning")


@pytest.mark.parametrize(
    ("heading", "cell", "pct", "note"),
    [
        ("Minutes per hour", "30", 50, "only if the running is spread evenly"),
        ("min/hr", "10-15", 25, "15 out of 60 minutes"),
        ("On-time (minutes in 15)", "6", 40, "6 out of 15 minutes"),
        ("On-time (% of 15 min)", "3 min", 20, "3 out of 15 minutes"),
        ("On-time", "0.75 h per hour", 75, "45 out of 60 minutes"),
        ("On-time", "2 hrs per shift", 100, "taken as 100%"),
    ],
)
def test_a_running_time_out_of_a_stated_period_is_converted(heading, cell, pct, note):
    reading = read("equipment", f"Plant,{heading}\nSaw,{cell}\nPump,80%\n")
    assert [row["on_time_pct"] for row in reading.rows] == [pct, 80]
    assert note in said(reading)


@pytest.mark.parametrize("column", ["On-time\nSaw,6 min", "On-time (min)\nSaw,6", "On-time (min per half hour)\nSaw,6"])
def test_a_running_time_out_of_no_known_period_is_asked_about(column):
    assert "not what they are out of" in refusal("equipment", f"Plant,{column}\n")
    for period, pct in (("15", 40), ("60", 10), ("shift", 100)):
        assert rows("equipment", f"Plant,{column}\n", "on_time_pct", options={"on_time_out_of": period}) == [pct]


@pytest.mark.parametrize("cell", ["75", "lots", "-5", "5 min per week"])
def test_an_impossible_running_time_is_refused(cell):
    assert f"Row 2, column “Minutes per hour”: “{cell}”" in refusal(
        "equipment", f"Plant,Minutes per hour\nSaw,{cell}\n"
    )


def test_one_on_time_can_be_given_for_every_row():
    assert rows("equipment", "Plant\nSaw\n", "on_time_pct", values={"on_time_pct": "50"}) == [50]


@pytest.mark.parametrize(
    "content",
    [
        "Activity,Description,Model of plant\nClearing,Fell the trees,Chainsaw",
        "Description,Type\nFell the trees,Chainsaw",
        "Description,Plant used\nSaw up logs for the chipper,Chainsaw",
        "Plant,Description\nP104,Chainsaw",
    ],
)
def test_the_column_that_names_machines_is_the_one_read(content):
    assert rows("equipment", content, "name") == ["Chainsaw"]


def test_a_type_given_once_holds_for_the_models_or_sizes_under_it():
    assert rows("equipment", "Plant,Model\nRoller,Hamm HD12\n,Bomag BW120", "name", "described_as") == [
        ("Roller", "Hamm HD12"),
        ("Roller", "Bomag BW120"),
    ]
    assert rows("equipment", "Plant,Size\nDigger,5 t\n,20 t", "name") == ["Digger, 5 t", "Digger, 20 t"]
    assert "This is blank" in refusal("equipment", "Plant,Qty,Lw\nDigger,1,100\n,2,105\nSaw,1,110")
