import numpy as np
import pytest
import shapely

from surfaces.methods import ranking, stress
from surfaces.methods.candidates import Engineering, candidates, present_surface
from surfaces.methods.correction_sets import NZ_2022_DRAFT
from surfaces.methods.economics import Rates
from surfaces.methods.stretches import cut, longest_line
from surfaces.methods.surface_warnings import Feature, Homes, Paved, find_warnings

ROAD = {"surface": "1CHIP 4", "aadt": 15_000, "heavy_pct": 5, "speed_kmh": 50, "surface_correction_db": 5}
ROAD |= {"notes": [], "uncertainty_db": 4}


def test_table_3_1():
    found = [[stress.corner_class(gradient, speed) for speed in (25, 40, 60, 85)] for gradient in (3, 8, 12)]
    assert found == [[4, 3, 2, 1], [5, 4, 3, 2], [6, 5, 4, 3]]


def test_table_3_2():
    found = [[stress.braking_class(area, trucks) for area in stress.BRAKING_AREAS] for trucks in (10, 50, 51)]
    assert found == [[5, 3, 5, 2, 2], [6, 5, 6, 3, 4], [6, 6, 6, 4, 4]]
    assert stress.stress_class(12, 25, "railway-crossing", 10) == 6


def ranked(homes, engineering=None, own=()):
    """1,000 m² of road, undiscounted over 35 years, that gives all of each home's 68 dB."""
    rates, engineering = Rates("urban", 4, 0, 35, list(own)), engineering or Engineering()
    exposed = ranking.Exposed(np.full(homes, 10**6.8), np.full(homes, 10**6.8), 64)
    terms = ranking.Terms(area_m2=1000, speed_kmh=50, stress_class=1, house_price=500_000)
    options = candidates(ROAD, NZ_2022_DRAFT, rates, engineering)
    return {
        row["surface"]: row for row in ranking.rank(present_surface(ROAD, rates, engineering), options, exposed, terms)
    }


def test_whole_of_life_cost_against_benefit():
    porous = ranked(homes=2)["PA-10 30 mm"]
    # Five layers at $24 against seven of chipseal at $4; 6 dB at two homes, at $6,000 a decibel.
    assert (porous["cost"], porous["whole_of_life"], porous["extra_cost"]) == pytest.approx((24_000, 120_000, 92_000))
    assert (porous["benefit"], porous["benefit_cost_ratio"]) == pytest.approx((72_000, 72 / 92))
    assert porous["in_category_a"] == 2


def test_more_neighbours_justify_a_dearer_surface():
    assert [next(iter(ranked(homes))) for homes in (0, 3, 40)] == ["Grade 2/4", "AC-10", "PA-10 30 mm"]


def test_strengthening_is_paid_once_and_only_under_asphalt():
    rows = ranked(1, Engineering(strengthening=True))
    assert (rows["PA-10 30 mm"]["cost_per_m2"], rows["PA-10 30 mm"]["whole_of_life"]) == pytest.approx((104, 200_000))
    assert rows["Grade 5"]["cost_per_m2"] == 4


def test_only_the_engineer_or_a_missing_price_leaves_a_surface_unranked():
    own = [{"surface": "PA-7 40 mm", "cost_per_m2": 30, "life_years": None}]
    rows = ranked(40, Engineering(ruled_out={"AC-10": "Skid resistance"}), own)
    assert rows["PA-7 40 mm"]["rank"] == 1
    assert rows["AC-10"]["reasons"] == ["Ruled out: Skid resistance"]
    assert {name for name, row in rows.items() if not row["rank"]} == {"AC-10", "Grade 2", "Grade 3", "PA-10 50 mm"}


def along(start, end, offset=0):
    return shapely.LineString([(start, offset), (end, offset)])


def kinds(features=(), planned=None, existing=(), home=(500, 150)):
    planned = planned or [Paved("A", along(0, 1000), "Grade 3")]
    found = find_warnings(planned, existing, features, Homes(["1 Rātā Road"], [shapely.Point(home)]), 200)
    return [warning.kind for warning in found]


@pytest.mark.parametrize(
    ("kind", "back_m", "warned"),
    [("rumble-strip", 199, 1), ("rumble-strip", 201, 0), ("quiet-rumble-strip", 99, 1), ("quiet-rumble-strip", 101, 0)],
)
def test_rumble_strips(kind, back_m, warned):
    assert kinds([Feature("Edge line", kind, along(0, 1000))], home=(500, back_m)) == ["rumble-strip"] * warned


def test_roughness_must_be_over_150():
    assert kinds([Feature("Bump", "roughness", along(0, 20), naasra) for naasra in (150, 151)]) == ["roughness"]


def test_a_change_of_surface_is_a_joint_only_near_houses():
    planned = [Paved("A", along(0, 500), "Grade 3"), Paved("B", along(500, 1000), "Grade 4")]
    assert kinds(planned=planned, home=(500, 30)) == ["joint"]
    assert kinds(planned=planned, home=(100, 30)) == []


def test_only_new_asphalt_has_a_first_year_on_chipseal():
    planned = [Paved("A", along(0, 1000), "PA-10")]
    assert kinds(planned=planned, existing=[Paved("A", along(0, 1000), "Grade 3")]) == ["first-year"]
    assert kinds(planned=planned, existing=[Paved("A", along(0, 1000), "SMA-10")]) == []


def test_a_required_surface_must_be_kept_where_it_is_required():
    planned = [Paved("A", along(0, 300), "EPA-7 40 mm"), Paved("B", along(300, 1000), "SMA-10")]
    for end_m, expected in ((300, []), (400, ["designation"])):
        condition = Feature("ON4", "required-surface", along(0, end_m), surface="OGPA")
        assert kinds([condition], planned, existing=planned) == expected


def test_sections_drawn_in_any_order_and_direction_make_one_road():
    lines = [[(100, 0), (200, 0)], [(300, 0), (200, 0)], [(0, 0), (100, 0)], [(0, 900), (50, 900)]]
    roads = [{"line": line} for line in lines]
    middles = [
        (stretch.road, shapely.LineString(lines[stretch.section]).interpolate(stretch.start_m + 25).x)
        for stretch in cut(roads, 50)
    ]
    assert sorted(middles[:6]) in (middles[:6], middles[5::-1])
    assert [road for road, _ in middles] == [0] * 6 + [1]
    assert (longest_line(roads)[0], longest_line(roads)[-1]) == ((0, 0), (300, 0))
