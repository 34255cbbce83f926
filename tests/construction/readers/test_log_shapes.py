"""Logs whose headings mislead, or say too little."""

from datetime import datetime, time

import pytest

from tests.files import read, refusal, rows, said, xlsx


def at(clock):
    return datetime.fromisoformat(f"2027-05-12T{clock}")


def table(headings, *columns, above=""):
    lines = (",".join(map(str, cells)) for cells in zip(*columns, strict=True))
    return "\n".join([*above.splitlines(), headings, *lines])


def stamps(clocks):
    return [f"12/05/2027 {clock}" for clock in clocks.split()]


MINUTES = stamps("01:00 01:01 01:02 01:03 01:04")
LEVELS = [50, 50, 80, 50, 50]


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Event duration (s)", ["", "", 2.5, "", ""]),
        ("Duration over 70 dB", [0, 0, 6, 0, 0]),
        ("Trigger duration", [4, 4, 6, 4, 5]),
        ("Duration", [0, 0, 6, 0, 0]),
        ("Duration", ["", "", "00:00:06", "", ""]),
        ("Duration (s)", [1, 2, 45, 3, 1]),
        ("Overload duration", [0] * 5),
    ],
)
def test_a_duration_of_something_else_is_not_the_interval(heading, cells):
    reading = read("noise-log", table(f"Time,LAeq,{heading}", MINUTES, LEVELS, cells))
    assert reading.arrays["duration_s"].tolist() == [60] * 5
    assert reading.summary["laeq_db"] == pytest.approx(73.03, abs=0.01)  # 10 log((4e5 + 1e8) / 5)
    assert "something else" in said(reading, "warning")


def test_a_start_and_end_outrank_an_event_duration():
    content = table("Start,End,LAeq,Exceedance duration", MINUTES[:2], MINUTES[1:3], [50, 80], [0, 9])
    assert rows("noise-log", content, "duration_s") == [60, 60]


@pytest.mark.parametrize(
    ("heading", "clocks", "cells"),
    [
        ("Duration (s)", "01:00 02:00 03:00 04:00", [900, 840, 900, 600]),
        ("Event duration (s)", "01:00 01:07 01:31 02:44", [3, 40, 12, 5]),
        ("Duration (s)", "01:00 01:15 01:30 01:45", [900, 900, 900, 20]),
    ],
)
def test_samples_and_lists_of_events_keep_their_durations(heading, clocks, cells):
    assert rows("noise-log", table(f"Time,LAeq,{heading}", stamps(clocks), [60] * 4, cells), "duration_s") == cells


def test_the_duration_column_can_be_insisted_on():
    content = table("Time,LAeq,Duration", MINUTES, LEVELS, [1, 2, 45, 3, 1])
    assert rows("noise-log", content, "duration_s", options={"lengths": "column"}) == [1, 2, 45, 3, 1]


@pytest.mark.parametrize("newest_first", [False, True])
@pytest.mark.parametrize(
    ("above", "clocks", "given", "first", "lengths"),
    [
        ("", "01:05 01:10 01:15 01:16:30", None, "01:00", [300, 300, 300, 90]),
        ("", "01:03 01:05 01:10 01:15", None, "01:03", [120, 300, 300, 300]),
        ("", "01:05 01:10 01:15", [120, 300, 300], "01:03", [120, 300, 300]),
        ("", "01:05 01:10 01:11", [300, 300, 60], "01:00", [300, 300, 60]),
        ("", "01:05 01:10 01:15", [300, 300, 60], "01:05", [300, 300, 60]),
        ("Start: 12/05/2027 01:03", "01:05 01:10 01:15", None, "01:03", [120, 300, 300]),
        ("Start: 12/05/2027 01:03\nStop: 12/05/2027 01:17", "01:05 01:10 01:15", None, "01:05", [300, 300, 120]),
        ("Start: 12/05/2027 01:03", "01:05 01:10 01:15 01:17", None, "01:03", [120, 300, 300, 120]),
    ],
)
def test_a_short_first_or_last_row_shows_what_stamps_mark(above, clocks, given, first, lengths, newest_first):
    columns = [stamps(clocks), [60] * len(lengths), given or [""] * len(lengths)]
    content = table("Time,LAeq,Duration", *(cells[::-1] if newest_first else cells for cells in columns), above=above)
    reading = read("noise-log", content)
    assert (reading.rows[0]["start"], reading.arrays["duration_s"].tolist()) == (at(first), lengths)
    assert not said(reading, "warning")


@pytest.mark.parametrize(
    ("maxima", "warning"),
    [([41, 42, 44, 40, 43], "may be swapped"), ([55, 56, 61, 55, 54], "Row 4: The maximum is below")],
)
def test_a_maximum_below_the_average(maxima, warning):
    assert warning in said(read("noise-log", table("Start,LAeq,LAFmax", MINUTES, LEVELS, maxima)), "warning")


@pytest.mark.parametrize(
    "content",
    [
        ",LAeq\n12/05/2027 01:00,50\n12/05/2027 01:01,60",
        "Nr,Zeitstempel,LAeq\n1,2027-05-12T01:00:00,50\n2,2027-05-12T01:01:00,60",
        ",,LAeq\n12 May 2027,01:00,50\n12 May 2027,01:01,60",
        "Date,Step,Clock,LAeq\n12/5/27,00:01:00,01:00,50\n12/5/27,00:01:00,01:01,60",
        "Time (s),Logged,LAeq\n0,12/05/2027 01:00,50\n60,12/05/2027 01:01,60",
        "Max at,Wā,LAeq\n12/05/2027 01:00:40,12/05/2027 01:00,50\n12/05/2027 01:01:07,12/05/2027 01:01,60",
        ",LAeq\n46519.041666667,50\n46519.042361111,60",
        "Wednesday 12 May 2027\nTime,LAeq\n01:00,50\n01:01,60",
        "Meter 7,v2.10.14,2027-05-12\nTime,LAeq\n01:00,50\n01:01,60",
        "Calibration date: 3/2/2027\nNight of 12/05/2027\nExported 14/05/2027\nTime,LAeq\n01:00,50\n01:01,60",
        xlsx({"12 May 2027": [["", "LAeq"], [(time(1), "h:mm"), 50], [(time(1, 1), "h:mm"), 60]]}),
    ],
    ids=range(11),
)
def test_dates_and_times_are_found_without_their_headings(content):
    assert rows("noise-log", content, "start", "laeq_db") == [(at("01:00"), 50), (at("01:01"), 60)]


def test_a_date_is_not_guessed():
    log = "Time,LAeq\n01:00,50\n01:01,60"
    assert "no date" in refusal("noise-log", f"Calibration date: 3/2/2027\n{log}")
    assert "11 May 2027 or 12 May 2027" in refusal("noise-log", f"11/05/2027,12/05/2027\n{log}")
    answered = rows("noise-log", f"11/05/2027,12/05/2027\n{log}", "start", options={"first_day": "2027-05-12"})
    assert answered[0] == at("01:00")


@pytest.mark.parametrize(
    "headings",
    [
        ",Tran,Tran,Vert,Vert,Long,Long\n\n,PPV,Freq,PPV,Freq,PPV,Freq\nTime,mm/s,Hz,mm/s,Hz,mm/s,Hz",
        ",X,,Y,,Z,\nTime,Peak,Freq,Peak,Freq,Peak,Freq\n,mm/s,Hz,mm/s,Hz,mm/s,Hz",
        "Time,PPV,Freq,PPV,Freq,PPV,Freq\n,L,L,V,V,T,T\n,[mm/s],[Hz],[mm/s],[Hz],[mm/s],[Hz]",
        ",Radial,Radial,Vertical,Vertical,Transverse,Transverse\n,mm/s,Hz,mm/s,Hz,mm/s,Hz",
        "Time,v(x) [mm/s],f(x) [Hz],v(y) [mm/s],f(y) [Hz],v(z) [mm/s],f(z) [Hz]",
        "Time,v[x] mm/s,f[x] Hz,v[y] mm/s,f[y] Hz,v[z] mm/s,f[z] Hz",
        "Time,v(x),f(x),v(y),f(y),v(z),f(z)",
        "Time,Vmax (X),Freq (X),Vmax (Y),Freq (Y),Vmax (Z),Freq (Z)",
        "Time,PPV,Freq,PPV,Freq,PPV,Freq",
        "Time,Tran,Freq,Vert,Freq,Long,Freq",
    ],
)
def test_the_largest_direction_however_they_are_headed(headings):
    content = f"{headings}\n12/05/2027 01:00,0.4,30,5.5,22,1.1,41\n12/05/2027 01:01,2.1,18,0.7,33,-3.2,12"
    assert rows("vibration-log", content, "ppv_mm_s", "frequency_hz") == [(5.5, 22), (3.2, 12)]


@pytest.mark.parametrize("heading", ["|v| [mm/s]", "V", "R"])
def test_a_sum_beside_x_y_and_z_is_not_a_direction(heading):
    assert rows("vibration-log", f"Time,{heading},v(x),v(y),v(z)\n12/05/2027 01:00,7,2,3,6", "ppv_mm_s") == [6]
