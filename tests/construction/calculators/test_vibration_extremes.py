"""Whatever is typed, a vibration calculator gives finite figures or refuses by field."""

import json
import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

from assessments.errors import InputError
from construction.calculators import airblast, vibration

SIZES = st.sampled_from([0, 1e-6, 1e-3, 0.5, 3, 10, 100, 1e4, 1e5, 1e10])
READINGS = st.lists(SIZES.filter(lambda size: 0 < size < 1e10), min_size=3, max_size=3, unique=True)
SOURCES = {
    "measured": dict.fromkeys(["ppv_10m_mm_s", "alpha_per_m"], SIZES),
    "blasting": {"charge_kg": SIZES},
    "percussive-piling": dict.fromkeys(["energy_j", "toe_depth_m", "kp"], SIZES),
    "fwd": {
        "sensor_distances_m": READINGS.map(sorted),
        "sensor_ppv_mm_s": READINGS.map(lambda values: sorted(values, reverse=True)),
        "test_energy_j": SIZES,
        "energy_j": SIZES,
    },
}


def check(calculator, values):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        try:
            result = calculator.run(values)
        except InputError as refusal:
            assert refusal.errors.keys() <= {"", *values}
            return False
    json.dumps(result.model_dump(), allow_nan=False)
    assert calculator.answer(result).endswith(".")
    return True


ORDINARY = {
    "measured": {"ppv_10m_mm_s": 3, "alpha_per_m": 1e-3},
    "blasting": {"charge_kg": 10},
    "percussive-piling": {"energy_j": 1e4, "toe_depth_m": 10, "kp": 3},
    "fwd": {"sensor_distances_m": [0.5, 3, 10], "sensor_ppv_mm_s": [10, 3, 0.5], "test_energy_j": 1e4, "energy_j": 1e4},
}


@pytest.mark.parametrize("source", SOURCES)
@pytest.mark.parametrize("distance_m", [0.5, 10, 1e4])
@pytest.mark.parametrize("limit_mm_s", [0.5, 100])
def test_possible_input_is_answered_however_near_or_far(source, distance_m, limit_mm_s):
    given = {"source": source, "distance_m": distance_m, "limit_mm_s": limit_mm_s}
    assert check(vibration.CALCULATOR, given | ORDINARY[source])
    assert check(airblast.CALCULATOR, {"charge_kg": 10, "distance_m": distance_m, "site_constant": 100})
    assert not check(vibration.CALCULATOR, given | ORDINARY[source] | {"distance_m": -distance_m})


@pytest.mark.parametrize("source", SOURCES)
@given(data=st.data())
def test_vibration(source, data):
    values = data.draw(st.fixed_dictionaries({"distance_m": SIZES, "limit_mm_s": SIZES, **SOURCES[source]}))
    check(vibration.CALCULATOR, {"source": source, **values})


@given(st.fixed_dictionaries(dict.fromkeys(["charge_kg", "distance_m", "site_constant"], SIZES)))
def test_airblast(values):
    check(airblast.CALCULATOR, values)
