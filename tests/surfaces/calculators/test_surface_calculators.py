import pytest

from assessments.errors import InputError
from surfaces.calculators import surface_correction, surface_cost

URBAN = {"setting": "urban", "aadt": 15_000, "base_rate_per_m2": 4}


def test_the_guides_worked_correction():
    given = {"set": "nz-2014", "surface": "Grade 3/5 two-coat chipseal", "heavy_pct": 10, "speed_kmh": 70}
    result = surface_correction.CALCULATOR.run(given)
    assert result.correction_db == pytest.approx(2.3, abs=0.05)
    assert result.status == "withdrawn"
    assert "withdrawn" in result.warnings[0]
    assert [step.value for step in result.working] == pytest.approx([6, 1, 4.3, -2, 2.3], abs=0.05)


def test_a_set_with_truck_values_needs_the_traffic():
    with pytest.raises(InputError, match="heavy_pct"):
        surface_correction.CALCULATOR.run({"set": "nz-2014", "surface": "AC-10", "speed_kmh": 70})


@pytest.mark.parametrize(
    ("given", "cost", "life"),
    [
        ({"surface": "1CHIP 4"}, 4, 5),
        ({"surface": "AC-10"}, 18, 11),
        ({"surface": "OGPA"}, 24, 7),
        ({"surface": "PA-10", "strengthening": True}, 104, 7),
        ({"surface": "PA-10", "setting": "rural", "polymer_modified": True}, 26, 7),
        ({"surface": "PA-10 PMB", "setting": "rural", "polymer_modified": True}, 26, 7),
        ({"surface": "Grade 2", "setting": "rural", "aadt": 99}, 4, 16),
        ({"surface": "SMA-14", "aadt": 20_001}, 40, 7),
        ({"surface": "Slurry seal"}, None, 3),
    ],
)
def test_costs_and_lives_from_the_guide(given, cost, life):
    result = surface_cost.CALCULATOR.run(URBAN | given)
    assert (result.cost_per_m2, result.life_years) == (cost, life)


@pytest.mark.parametrize("surface", ["Grade 2", "Concrete", "PA-7", "SMA"])
def test_a_surface_with_no_urban_cost_is_refused(surface):
    with pytest.raises(InputError, match=f"no cost for the surface “{surface}”"):
        surface_cost.CALCULATOR.run(URBAN | {"surface": surface})
