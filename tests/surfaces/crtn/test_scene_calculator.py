import json

import pytest

from assessments.errors import InputError
from surfaces.calculators.crtn import CALCULATOR as CROSS_SECTION
from surfaces.calculators.crtn_scene import CALCULATOR
from tests.surfaces.crtn.scenes import ORIGIN, box, placed

X, Y = ORIGIN.tolist()
ROAD = {"line": placed((-5000, 0), (5000, 0)), "width_m": 7, "aadt": 16000, "speed_kmh": 90, "heavy_pct": 8}
AT = {"x": X, "y": Y + 23.5}
GRID = {"west": X - 6000, "north": Y + 6000, "cell_m": 6000}


def run(**changes):
    return json.loads(json.dumps(CALCULATOR.run_json({"roads": [ROAD], "receivers": [AT]} | changes), allow_nan=False))


def test_no_result_is_null_with_a_named_warning():
    result = run(receivers=[AT, {"x": X, "y": Y + 900}], search_radius_m=600)
    assert result["receivers"][0]["warnings"] == []
    assert result["receivers"][1] == {"laeq_24h_db": None, "l10_db": None, "warnings": ["no_road_in_range"]}
    assert result["warnings"][0].startswith("1 receiver marked no_road_in_range")


def test_an_hourly_flow_at_a_facade_matches_the_cross_section():
    (found,) = run(roads=[ROAD | {"aadt": None, "flow_1h": 120}], receivers=[AT | {"facade": True}])["receivers"]
    expected = CROSS_SECTION.run({"flow_1h": 120, "speed_kmh": 90, "heavy_pct": 8, "distance_m": 20, "facade": True})
    assert found["l10_db"] == pytest.approx(expected.l10_db, abs=0.05)
    assert found["laeq_24h_db"] is None


def test_a_road_in_sections_is_the_same_road_and_the_working_tells_them_apart():
    sections = [ROAD | {"line": placed((x, 0), (x + 2500, 0))} for x in range(-5000, 5000, 2500)]
    whole, explained = run()["receivers"][0], run(roads=sections, working=True)["receivers"][0]
    assert "segments" not in whole
    assert run(roads=sections)["receivers"][0]["laeq_24h_db"] == pytest.approx(whole["laeq_24h_db"])
    assert explained["laeq_24h_db"] == pytest.approx(whole["laeq_24h_db"])
    assert {segment["road"] for segment in explained["segments"]} == {0, 1, 2, 3}


def test_ground_and_terrain_reach_the_engine():
    field = [{"outline": box(0, 0, 20_000, 200), "soft_pct": 100}]
    found = run(ground=field, terrain=GRID | {"heights_m": [[9, None], [9, 9]]})["receivers"][0]
    assert found["laeq_24h_db"] == pytest.approx(run(soft_ground_pct=100)["receivers"][0]["laeq_24h_db"])


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"roads": []}, "roads"),
        ({"roads": [ROAD | {"line": ROAD["line"][:1]}]}, "roads.0.line"),
        ({"roads": [ROAD | {"aadt": None}]}, "roads.0.aadt"),
        ({"roads": [ROAD | {"median_m": 7, "carriageways": 2}]}, "roads.0.median_m"),
        ({"roads": [ROAD | {"median_m": 2}]}, "roads.0.carriageways"),
        ({"roads": [ROAD, ROAD | {"aadt": None, "flow_1h": 100}]}, "roads"),
        (
            {"roads": [ROAD | {"line": [[172.6, -43.5], [172.7, -43.5]]}], "receivers": [{"x": 172.65, "y": -43.6}]},
            "roads.0.line",
        ),
        ({"barriers": [{"line": [[0, 0], [X, Y]], "height_m": 2}]}, "barriers"),
        ({"receivers": [AT | {"x": float("nan")}]}, "receivers.0.x"),
        ({"receivers": [AT | {"height": 4}]}, "receivers.0.height"),
        ({"receivers": [AT] * 101, "working": True}, "working"),
        ({"buildings": [{"outline": box(0, 9, 5, 5), "height_m": -1}]}, "buildings.0.height_m"),
        ({"terrain": GRID | {"heights_m": [[1, 2], [3]]}}, "terrain.heights_m"),
        ({"terrain": GRID | {"heights_m": [[None]]}}, "terrain.heights_m"),
    ],
)
def test_bad_input_is_refused_by_field(changes, field):
    with pytest.raises(InputError) as refusal:
        run(**changes)
    assert list(refusal.value.errors) == [field]
