import pytest

from assessments.errors import InputError
from assessments.open_data.services import locate
from tests.open_data import server, town
from tests.places import EAST, NORTH, line


@pytest.fixture
def ask(api, contractor, open_data):
    open_data.layers[server.ADDRESSES] += [
        town.address(9000, 0, 5, town="Elsewhere"),
        town.address(700, 700, "8A", "O'Neill Street"),
        town.address(800, 700, 3, "Saint Marys Road"),
        town.address(900, 10, 1234, "State Highway 2"),
    ]
    return lambda path="", **query: api(contractor).get(f"/api/v1/places/{path}", query)


def places(response):
    return [(found["x"] - EAST, found["y"] - NORTH) for found in response.json()["results"]]


def corners(response):
    [found] = response.json()["results"]
    return [(x - EAST, y - NORTH) for x, y in found["geometry"]["coordinates"]]


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("5 Main Road, Tauira", [(66, 25)]),
        ("5 main rd tauira 5510, New Zealand", [(66, 25)]),
        ("5 Main", [(9000, 0), (66, 25)]),
        ("Flat 2, 4 Kowhai St", [(-54, 72), (-54, 64), (-54, 80)]),
        ("8a O’Neill Street", [(700, 700)]),
        ("3 St Marys Rd", [(800, 700)]),
        ("1234 SH2", [(900, 10)]),
        ("kowhai street", [(-30, 125)]),
        ("Kōwhai St, Tauira", [(-30, 125)]),
        ("23 Main Road", [(0, 0)]),
        ("Main Road / Kowhai Street", [(-30, 0)]),
        ("corner of Kōwhai St and Main Rd, Tauira", [(-30, 0)]),
        ("SH2/Kowhai St intersection", [(-30, 0)]),
        ("Kowhai Street & State Highway 2", [(-30, 0)]),
        ("SH2 Kowhai Street", [(-30, 0)]),
        ("SH2 at Nowhere Road", []),
        ("Elsewhere", [(9000, 0)]),
        ("002-0100/1.25", [(250, 0)]),
        ("SH2 RS 100 RP 2.5", [(1000, 500)]),
        ("2/100/350 m", [(-650, 0)]),
        ("1800010, 5500020", [(10, 20)]),
        ("5 %' OR '1'='1", []),
        ("002-0100/9.00", []),
        ("", []),
    ],
)
def test_what_people_type_is_found(ask, typed, expected):
    assert places(ask(q=typed)) == expected


def test_a_highway_and_a_town_are_found_by_name(ask):
    assert ask(q="SH2").json()["results"][0]["label"].startswith("SH2 at 002-0100/")
    assert ask(q="otaki").json()["results"][0]["label"] == "Ōtaki"
    assert "01N in the North Island" in ask(q="SH1 RS 262 RP 1.5").json()["notes"][0]


@pytest.mark.parametrize("typed", ["002-0100/1.1 to 002-0100/2.2", "002-0100/1.1 to 2.2", "2/100/1.1 - 2200 m"])
def test_a_stretch_follows_the_centre_line_round_a_bend(ask, open_data, typed):
    _, middle = open_data.layers[server.CARRIAGEWAYS][1]
    open_data.layers[server.CARRIAGEWAYS][1] = line((1000, 0), (200, 0)), middle
    assert corners(ask(q=typed)) == [(100, 0), (1000, 0), (1000, 200)]
    assert places(ask(q="002-0100/1.25")) == [(250, 0)]


def test_two_clicks_keep_to_the_highway_and_not_a_ramp(ask, open_data):
    open_data.layers[server.CARRIAGEWAYS].append(town.carriageway("002-0100-R1", 0, 420, (700, 0), (1000, 300)))
    response = ask("stretch/", start=f"{EAST + 1008},{NORTH + 400}", end=f"{EAST + 100},{NORTH - 6}")
    assert corners(response) == [(1000, 400), (1000, 0), (100, 0)]
    assert response.json()["results"][0]["label"] == "SH2, 002-0100/02.40 to 002-0100/01.10 (1,300 m)"
    assert "on a state highway" in ask("stretch/", start=f"{EAST},{NORTH + 900}", end=f"{EAST},{NORTH}").text


def test_a_divided_road_offers_each_side(ask, open_data):
    open_data.layers[server.CARRIAGEWAYS] = [
        town.carriageway("01N-0262-I", 0, 1000, (0, 8), (1000, 8)),
        town.carriageway("01N-0262-D", 0, 1000, (0, -8), (1000, -8)),
    ]
    assert places(ask(q="01N-0262/0.4")) == [(400, -8), (400, 8)]
    assert corners(ask(q="01N-0262/0.4-I to 0.6")) == [(400, 8), (600, 8)]


def test_a_service_that_fails_is_named(ask, open_data):
    open_data.faults[server.ADDRESSES] = lambda request: server.error(499, "Token Required")
    response = ask(q="5 Main Road")
    assert (response.status_code, response.json()) == (
        502,
        {"detail": "LINZ NZ Addresses answered with error 499 (Token Required)."},
    )


def test_a_form_is_not_given_a_guess(ask):
    assert locate(town.ADDRESS).x == EAST + 66
    for typed, said in (("5 Main Road", "several places"), ("23 Main Road", "number was not found")):
        with pytest.raises(InputError, match=said):
            locate(typed)
