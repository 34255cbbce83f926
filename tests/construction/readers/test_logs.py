from datetime import datetime, timedelta

import numpy as np
import pytest

from tests.files import read, refusal, rows, said, xlsx

TEN = datetime(2027, 3, 3, 22)
MINUTE = timedelta(minutes=1)


def log(*stamps):
    return "Start,LAeq\n" + "".join(f"{stamp},{50 + index}\n" for index, stamp in enumerate(stamps))


@pytest.mark.parametrize(
    "content",
    [
        "Date,Time,LAeq\n3/3/2027,22:00,50\n3/3/2027,22:01,60\n",
        "Timestamp;Leq dB(A);Leq 63 Hz;LCeq\n2027-03-03T22:01:00;60,0;1;2\n2027-03-03T22:00:00;50,0;1;2\n",
        "End time,LAeq\n3 Mar 2027 10:01 PM,50\n3 Mar 2027 10:02 PM,60\n",
        "Date,Start,End,LAeq\n3/3/27,22:00,22:01,50\n3/3/27,22:01,22:02,60\n",
        "Date,Time,Duration,LAeq 1 min\nMar 3 /27,2200,1,50\n,2201,1,60\n",
        "Time (UTC),LAeq\n2027-03-03 09:00,50\n2027-03-03 09:01,60\n",
        "Start: 2027-03-03, 22:00:00\n\nDate\tTime\tLAeq_dt\tLAeq\n[Y-M-D]\t[h:m:s]\t[dB]\t[dB]\n"
        "2027-03-03\t22:01:00\t50\t50\n2027-03-03\t22:02:00\t60\t57.4\n",
        "Date:,3/3/2027\nTime,Elapsed,LAeq\n22:00:00,0:01:00,50\n22:01:00,0:01:00,60\n",
        "Record,Type,Date,Time,LAeq\n1,Run,3/3/27,22:00:00,\n2,,3/3/27,22:00:00,50\n3,,3/3/27,22:01:00,60\n4,Stop,3/3/27,22:02:00,\n",
        "Start,End,LAeq,LAFmax\n3/3/27 22:00,3/3/27 22:02,57.4,70\n\nTime,LAeq\n3/3/27 22:00,50\n3/3/27 22:01,60\n",
        "Time,LAeq\n3/3/27 22:00,50\n3/3/27 22:01,60\n\nSummary\nTime,LAeq\n3/3/27 22:00,57.4\n",
        "Time,LAeq\n3/3/27 22:00,50\nTime,LAeq\n3/3/27 22:01,60\nOverall,57.4\nEnd of log\n",
        xlsx({"Log": [["Time", "LAeq"], [(TEN, "d/m/y h:mm"), 50], [(TEN + MINUTE, "d/m/y h:mm"), 60]]}),
    ],
    ids=range(13),
)
def test_one_log_in_many_shapes(content):
    assert rows("noise-log", content, "start", "duration_s", "laeq_db") == [(TEN, 60, 50), (TEN + MINUTE, 60, 60)]


def test_the_average_is_by_energy_and_duration_and_marked_rows_are_kept():
    reading = read("noise-log", "Start,Duration (min),LAeq,Exclude\n3/3/27 22:00,9,50,0\n3/3/27 22:09,1,70,1\n")
    assert reading.summary["laeq_db"] == pytest.approx(10 * np.log10(0.9e5 + 0.1e7))
    assert reading.summary["laeq_without_excluded_db"] == pytest.approx(50)
    assert reading.arrays["excluded"].tolist() == [False, True]


def test_gaps_are_reported_and_not_stretched_over():
    reading = read("noise-log", log(*(TEN + MINUTE * step for step in (0, 1, 2, 12, 13))))
    assert reading.arrays["duration_s"].tolist() == [60] * 5
    assert "gap of 9 minutes from 3 Mar 2027 22:03:00" in said(reading, "warning")


def test_duplicates_count_once():
    reading = read("noise-log", "Start,LAeq\n3/3/27 1:00,50\n3/3/27 1:00,50\n3/3/27 1:01,55\n3/3/27 1:01,60\n")
    assert [(row["laeq_db"], row["excluded"]) for row in reading.rows] == [(50, False), (60, False), (55, True)]
    assert reading.summary["duplicates"] == 2


def test_times_that_lost_their_seconds_are_refused():
    assert "lost their seconds" in refusal("noise-log", log(*["3/3/27 1:00"] * 6, *["3/3/27 1:01"] * 6))


@pytest.mark.parametrize(
    ("day", "times", "local"),
    [
        ("4/4/2027", "1:30 2:00 2:30 2:00 2:30 3:00", "1:30 2:00 2:30 2:00 2:30 3:00"),
        ("26/9/2027", "1:00 1:30 3:00 3:30", "1:00 1:30 3:00 3:30"),
        ("26/9/2027", "1:30 2:00 2:30 3:00", "1:30 3:00 3:30 4:00"),
    ],
)
def test_daylight_saving_is_neither_a_gap_nor_a_duplicate(day, times, local):
    reading = read("noise-log", log(*(f"{day} {time}" for time in times.split())))
    assert set(np.diff(reading.arrays["start_utc"]).tolist()) == {30 * MINUTE}
    assert [f"{row['start'].hour}:{row['start']:%M}" for row in reading.rows] == local.split()
    assert [reading.summary[key] for key in ("gaps", "duplicates", "clock_changes")] == [0, 0, 1]
    assert "daylight saving" in said(reading, "warning")


def test_a_clock_that_did_not_go_back_is_reported_and_can_be_stated():
    content = log(*(f"4/4/2027 {time}" for time in ("2:00", "2:30", "3:00", "3:30")))
    assert "logged once" in said(read("noise-log", content), "warning")
    assert rows("noise-log", content, "start", options={"clock": "nzdt"})[-1] == datetime(2027, 4, 4, 2, 30)


def test_times_alone_roll_over_midnight():
    got = rows("noise-log", "Date: 3/3/2027\nTime,LAeq\n23:59,50\n00:00,51\n", "start")
    assert got == [datetime(2027, 3, 3, 23, 59), datetime(2027, 3, 4)]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Time,LZeq\n3/3/27 1:00,50\n", "LAeq"),
        ("Time,LZeq_dt,LAeq\n3/3/27 1:00,50,40\n", "running average"),
        ("Time,LAeq\n1:00,50\n1:01,50\n", "no date"),
        ("Time,LAeq\n3/3/27 1:00,50\n", "how long"),
        ("Time,LAeq\n3/3/27 1:00,50\n3/3/27 1:01,loud\n", "Row 3, column “LAeq”"),
        ("Time,LAeq\n3/3/27 1:00,50\n31/2/27 1:01,50\n", "Row 3, column “Time”"),
        ("Time,LAeq\n3/3/27 1:00,50\n3/3/27 1:01,50\n,70\n", "Row 4"),
    ],
)
def test_noise_refusals(content, cause):
    assert cause in refusal("noise-log", content)


@pytest.mark.parametrize(
    ("headings", "cells", "frequency_hz"),
    [
        ("X (mm/s),Y (mm/s),Z (mm/s),PVS (mm/s)", "1,-2.54,0.5,2.8", None),
        ("Tran PPV in/s,Vert PPV in/s,Long PPV in/s,Mic Peak (Pa)", "0.1,0.02,0.03,40", None),
        ("Tran Peak,Tran Freq,Vert Peak,Vert Freq,Long Peak,Long Freq", "1,10,2.54,20,1,>100", 20),
        ("Vx [mm/s],Vy [mm/s],Vz [mm/s],fx [Hz],fy [Hz],fz [Hz]", "1,1,2.54,5,6,7", 7),
        ("Lat,Long,PPV", "-40.7,175.1,2.54", None),
        ("Ch1 (mm/s),Ch2 (mm/s),Ch3 (mm/s)", "1,2.54,1", None),
        ("PPV (µm/s),Dominant frequency", "2540,31", 31),
        ("Radial,Transverse,Vertical,PPV,Units", "0.1,0,0.05,0.2,in/s", None),
    ],
)
def test_the_largest_component_and_its_frequency(headings, cells, frequency_hz):
    got = rows("vibration-log", f"Time,{headings}\n3/3/27 22:00,{cells}\n", "start", "ppv_mm_s", "frequency_hz")
    assert got == [(TEN, pytest.approx(2.54), frequency_hz)]


def test_acceleration_is_not_velocity():
    assert "ppv" in refusal("vibration-log", "Time,X (g),Y (g),Z peak (m/s²)\n3/3/27 22:00,1,1,1\n")


def test_an_overloaded_direction_is_reported():
    warnings = said(read("vibration-log", "Time,X,Y,Z\n3/3/27 1:00,1,1,1\n3/3/27 1:01,1,OVL,1\n"), "warning")
    assert "overloaded" in warnings
    assert "Row 3: One direction has no value" in warnings


def test_a_level_with_words_for_its_time_is_reported():
    assert "Row 4: Has a value" in said(read("noise-log", log("3/3/27 1:00", "3/3/27 1:01", "late")), "warning")


def test_a_long_log_keeps_its_row_numbers_and_can_be_corrected():
    stamps = [f"{TEN + timedelta(seconds=step):%d/%m/%Y %H:%M:%S}".replace(" 0", " ") for step in range(9000)]
    lines = [f"{stamp},{'loud' if step == 5000 else 50}" for step, stamp in enumerate(stamps)]
    content = "\n".join(["Time,LAeq", *lines])
    assert "Row 5002, column “LAeq”" in refusal("noise-log", content)
    reading = read("noise-log", content, cells={"5002:1": "70"})
    assert (reading.rows[5000]["laeq_db"], reading.rows[-1]["start"]) == (70, TEN + timedelta(seconds=8999))


@pytest.mark.parametrize(
    "content",
    [
        "Period,LAeq\n3/3/2027 22:00 - 22:15,50\n3/3/2027 23:45 - 00:00,60\n",
        "Date,Time,LAeq\n3/3/2027,22:00-22:15,50\n3/3/2027,11:45 pm to 12:00 am,60\n",
    ],
)
def test_a_period_in_one_cell_gives_its_start_and_length(content):
    assert rows("noise-log", content, "start", "duration_s") == [(TEN, 900), (TEN + 105 * MINUTE, 900)]


def test_zero_decibels_is_no_measurement():
    content = "Time,LAeq\n3/3/27 22:00,50\n3/3/27 22:01,0.0\n3/3/27 22:02,50\n3/3/27 22:03,50\n"
    assert read("noise-log", content).summary["laeq_db"] == pytest.approx(50)


def test_a_date_that_did_not_change_at_midnight_is_pointed_out():
    reading = read("noise-log", log("3/3/27 23:30", "3/3/27 23:45", "3/3/27 00:00", "3/3/27 00:15"))
    assert "Row 4: The time goes back" in said(reading, "warning")


def test_am_and_pm_in_a_column_of_their_own_are_never_ignored():
    assert "Am or pm" in refusal("noise-log", "Date,Time,AM/PM,LAeq\n3/3/27,10:00,PM,50\n3/3/27,10:01,PM,60\n")
    assert "Am or pm" in refusal("complaints", "Date,Time,,Description\n3/3/27,11:30,p.m.,Banging\n")
