import datetime as dt
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from assessments.parsing.parsers import Date, DateTime, Duration, Flag, Level, Number, Percent, Quantity, TimeOfDay
from assessments.parsing.parsers.coordinates import Coordinate, CoordinatePair, Wkt
from assessments.parsing.parsers.stamps import Stamps
from construction.readers._levels import StatedLevel

METRES = Number("m", 0, 1e7)


@pytest.mark.parametrize(
    ("parser", "cell", "value"),
    [
        *[(Quantity(), cell, 2) for cell in ("2", 2.0, "2 No.", "x2", "2x", "2 off", "Two", "1-2", "2.0", "'2", "2,0")],
        *[(Percent(), cell, 60) for cell in ("60", "60%", " 60 %", 0.6, "0,6", "50-60%", "50% to 60%")],
        *[(Level(), cell, 110) for cell in ("110 dB", "110dBA", "110 dB(A)", "105–110", "~110", "110*", "1.1E2")],
        *[(METRES, cell, 1250.5) for cell in ("1,250.5", "1.250,5", "1 250,5", "1\xa0250.5 m", "1'250.5", "1.2505km")],
        (Percent(), "0.6%", 0.6),
        (Number("mm/s", 0, 100), "0.1 in/s", 2.54),
        (Number("dB", -9, 9), "−3", -3),
        (METRES, "n/a", None),
        (Flag(), "Y", True),
        (Flag(), "FALSE", False),
        (Duration(), "00:15:00", 900),
        (Duration(), "15 min", 900),
        (Duration(), "00:00:00.1", 0.1),
        (Coordinate(), "40°45′30″S", -(40 + 45 / 60 + 30 / 3600)),
        (Coordinate(), "175.15 E", 175.15),
        (Coordinate(), "1,781,500 mE", 1781500),
        (CoordinatePair(), "-40.75, 175.15", (-40.75, 175.15)),
    ],
)
def test_values_as_typed(parser, cell, value):
    assert parser(cell) == pytest.approx(value)


@pytest.mark.parametrize(
    "cell",
    [
        "3/4/2027",
        "03-04-27",
        "3.4.2027",
        "2027-04-03",
        "3 Apr 2027",
        "Sat 3rd April 2027",
        "April 3, 2027",
        "03-Apr-27",
        "20270403",
        46480.0,
    ],
)
def test_dates_are_day_first(cell):
    assert Date()(cell) == dt.date(2027, 4, 3)


@pytest.mark.parametrize(
    ("cell", "time"),
    [
        ("11.30pm", "23:30"),
        ("0215", "02:15"),
        (215.0, "02:15"),
        ("2330 hrs", "23:30"),
        ("12:05 a.m.", "00:05"),
        ("12pm", "12:00"),
        ("midnight", "00:00"),
        (0.75, "18:00"),
        (23.3, "23:30"),
        ("0.30", "00:30"),
    ],
)
def test_times(cell, time):
    assert TimeOfDay()(cell) == dt.time.fromisoformat(time)


def test_a_stated_zone_becomes_new_zealand_time():
    assert DateTime()("2027-01-10T09:00:00Z") == dt.datetime(2027, 1, 10, 22)
    assert DateTime()("2027-07-10 21:00+12:00") == dt.datetime(2027, 7, 10, 21)


@pytest.mark.parametrize(
    ("parser", "cell"),
    [
        *[(Quantity(), cell) for cell in ("1.5", "-1", "2 tonnes", "lots", "1 2", "#REF!", "1e999", "1/2", "3-1")],
        *[(Date(), cell) for cell in ("31/2/2027", "3/4", "2027", "3 Foo 2027", "1/1/0001", "31/12/9999 24:00")],
        *[(TimeOfDay(), cell) for cell in ("25:00", "9:75", "9", "13:00 am", "10:00-11:00")],
        (Percent(), "120%"),
        (Level(), "80 dBC"),
        (METRES, "10-20"),
        (METRES, "1,2,3"),
        (Duration(), "15:00"),
        (StatedLevel(), "Lw 105 at 10 m"),
        (Wkt(), "POLYGON ((1 2, 3"),
    ],
)
def test_what_cannot_be_trusted_is_refused_and_quoted(parser, cell):
    with pytest.raises(ValueError, match="“"):
        parser(cell)


PARSERS = [
    Quantity(),
    Percent(),
    Level(),
    METRES,
    DateTime(),
    TimeOfDay(),
    Duration(),
    Stamps(),
    Stamps(True),
    Coordinate(),
    CoordinatePair(),
    StatedLevel(),
]
PIECES = [
    *"0123456789",
    *"-+/.,: %°'x²٣",
    "12",
    "2027",
    "00",
    "e9",
    "pm",
    "Apr",
    " dB",
    " m",
    " at ",
    "Lw",
    "T",
    "Z",
    "inf",
    "S",
]


@settings(max_examples=400)
@given(
    st.lists(st.sampled_from(PIECES), max_size=10).map("".join)
    | st.text(max_size=12)
    | st.floats()
    | st.datetimes()
    | st.times()
    | st.timedeltas()
)
def test_any_cell_gives_a_finite_value_or_a_message_that_quotes_it(cell):
    for parser in PARSERS:
        try:
            value = parser(cell)
        except ValueError as error:
            assert "“" in str(error), (parser, error)
        else:
            assert not isinstance(value, float) or math.isfinite(value)


@given(
    st.datetimes(dt.datetime(1990, 1, 1), dt.datetime(2059, 1, 1)).map(lambda at: at.replace(second=0, microsecond=0)),
    st.sampled_from(["%d/%m/%Y", "%d-%m-%y", "%Y-%m-%d", "%d %B %Y", "%a %d %b %Y", "%b %d, %Y", "%d.%m.%Y"]),
    st.sampled_from([" %H:%M", " %H:%M:%S", ", %I:%M %p", " %I.%M%p", " %H%M", "T%H:%M:%S.000"]),
)
def test_a_written_moment_reads_back(moment, date_format, time_format):
    assert DateTime()(moment.strftime(date_format + time_format)) == moment
