import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from assessments.errors import InputError
from assessments.methods.route_position import RoutePosition, parse_road_section, parse_route_position


@pytest.mark.parametrize(
    "text",
    [
        "01N-0262/11.50",
        " 01n–0262 / 11,5 ",
        "1N/262/11.5",
        "SH1N RS 262 RP 11.50",
        "SH 1N RP 262/11.500",
        "State Highway 1N, RS262/11.5km",
        "01N 0262 11.50",
        "RP 01N-0262-11.50",
        "01N-0262/11500 m",
        "01N-0262/11,500m",
    ],
)
def test_usual_spellings(text):
    assert parse_route_position(text) == RoutePosition("01N", 262, 11500)


@pytest.mark.parametrize(
    ("text", "canonical"),
    [("SH2 946/5.123", "002-0946/05.123"), ("20a-0/0 increasing", "20A-0000/00.00-I"), ("2-9-D/1", "002-0009/01.00-D")],
)
def test_canonical_form(text, canonical):
    assert str(parse_route_position(text)) == canonical


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("", "such as"),
        ("01N-0262", "such as"),
        ("SH1 262/1", "01S"),
        ("01N-0262/11500", "metres"),
        ("0-1/1", "1 to 99"),
    ],
)
def test_refusals_name_the_field_and_cause(text, said):
    with pytest.raises(InputError, match=f"start: .*{said}"):
        parse_route_position(text, "start")


def test_section_of_a_road_name():
    assert parse_road_section("01S-0333/04.20-D") == "01S-0333"


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.from_regex(r"(SH)?\d{1,3}[NSA]?[-/ ]\d{1,5}[-/ +]\d{1,6}([.,]\d{1,5})?(m|km)?(-[IDR]1?)?") | st.text())
def test_any_text_is_refused_or_survives_being_written_out(text):
    try:
        position = parse_route_position(text)
    except InputError:
        return
    assert parse_route_position(str(position)) == position
