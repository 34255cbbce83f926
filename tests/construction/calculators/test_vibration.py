import math

import pytest

from assessments.errors import InputError
from construction.calculators import airblast, building_response, ground_borne_noise, vibration, vibration_criteria

FWD = {
    "source": "fwd",
    "sensor_distances_m": [0.2, 0.3, 0.45, 0.6, 0.75, 0.9, 1.2, 1.5],
    "sensor_ppv_mm_s": [10.4, 9.8, 8.4, 7.2, 6.2, 5.4, 4.2, 3.4],
    "test_energy_j": 19620,
    "drop_mass_kg": 5000,
    "drop_height_m": 3,
}
ROLLER = {"source": "roller", "drums": 2, "amplitude_mm": 1, "drum_width_m": 2}
HAMMER = {"source": "percussive-piling", "energy_j": 40_000, "toe_depth_m": 6, "kp": 5}
MEASURED = {"source": "measured", "ppv_10m_mm_s": 6}


def run(distance_m, **fields):
    return vibration.CALCULATOR.run({"distance_m": distance_m, **fields})


@pytest.mark.parametrize(("distance_m", "printed"), [(2, 37.6), (5, 22.5), (10, 15.2), (15, 12.1), (20, 10.3)])
def test_fwd_reproduces_table_12_of_the_guide(distance_m, printed):
    assert run(distance_m, **FWD).ppv_mm_s == pytest.approx(printed, rel=0.02)


@pytest.mark.parametrize(
    ("pct", "ks", "kt", "kv", "kc"), [(50, 75, 65, 60, 33), (33, 143, 106, 126, 44), (5, 276, 177, 266, 95)]
)
def test_table_13_at_each_probability(pct, ks, kt, kv, kc):
    def ppv(distance_m, **fields):
        return pytest.approx(run(distance_m, exceedance_pct=pct, **fields).ppv_mm_s)

    assert ppv(14, **ROLLER, phase="steady") == ks * math.sqrt(2) / 64
    assert ppv(8, **ROLLER, phase="start-up") == kt * math.sqrt(2) / 10**1.3
    assert ppv(10, source="stone-columns") == kc / 10**1.4
    for phase, decay in (("all", 1.3), ("start-up", 1.2), ("steady", 1.4)):
        assert ppv(10, source="vibratory-piling", phase=phase) == kv / 10**decay


@pytest.mark.parametrize(
    ("distance_m", "fields", "expected"),
    [
        (8, HAMMER, 5 * 200 / 10**1.3),
        (10, {"source": "dynamic-compaction", "energy_j": 1e6}, 0.037 * 100**1.7),
        (100, {"source": "tunnelling"}, 180 / 10**2.6),
        (50, {"source": "blasting", "charge_kg": 25}, 1140 / 10**1.6),
        (40, MEASURED | {"alpha_per_m": 0.02}, 3 * math.exp(-0.6)),
        (40, MEASURED | {"soil_class": "I"}, 3 * math.exp(-0.3)),
        (40, MEASURED | {"soil_class": "III"}, 3 * math.exp(-0.009)),
        (40, MEASURED | {"soil_class": "IV"}, 3),
        (40, MEASURED, 3),
        (40, MEASURED | {"scala_blows": 2, "frequency_hz": 10}, 3 * math.exp(-30 * 0.0728 * math.exp(-0.942))),
    ],
)
def test_each_other_source(distance_m, fields, expected):
    assert run(distance_m, **fields).ppv_mm_s == pytest.approx(expected)


@pytest.mark.parametrize("distance_m", [2, 60])
def test_a_roller_with_no_phase_takes_the_higher(distance_m):
    phases = [run(distance_m, **ROLLER, phase=phase).ppv_mm_s for phase in ("steady", "start-up")]
    assert run(distance_m, **ROLLER).ppv_mm_s == max(phases)


def test_compaction_energy_follows_equation_17():
    roller = {"drum_diameter_m": 1.5, "blows_per_m": 30, "peak_load_kn": 200, "amplitude_mm": 1}
    ground = {name: value for name, value in FWD.items() if not name.startswith("drop")}
    assert run(10, **ground, **roller).ppv_mm_s == pytest.approx(run(10, **ground, energy_j=9000).ppv_mm_s)


@pytest.mark.parametrize(
    ("distance_m", "fields", "stated_range"),
    [
        (111, ROLLER, "2 to 110 m"),
        (20, ROLLER | {"drums": 3}, "1 to 2"),
        (20, ROLLER | {"amplitude_mm": 1.8}, "0.4 to 1.72 mm"),
        (20, ROLLER | {"drum_width_m": 0.6}, "0.75 to 2.2 m"),
        (110.9, HAMMER, "1 to 111 m"),
        (20, HAMMER | {"energy_j": 90_000}, "1.5 to 85 kJ"),
        (20, HAMMER | {"toe_depth_m": 30}, "0.75 to 27 m"),
        (101, {"source": "vibratory-piling"}, "1 to 100 m"),
        (4, {"source": "dynamic-compaction", "energy_j": 2e6}, "5 to 100 m"),
        (20, {"source": "dynamic-compaction", "energy_j": 2}, "1 to 12 MJ"),
        (7, {"source": "stone-columns"}, "8 to 100 m"),
        (9, {"source": "tunnelling"}, "10 to 100 m"),
        (51, FWD, "up to 50 m"),
    ],
)
def test_input_outside_a_range_gives_a_result_and_names_the_range(distance_m, fields, stated_range):
    result = run(distance_m, **fields)
    assert result.ppv_mm_s > 0
    assert [stated_range in warning for warning in result.warnings] == [True]


@pytest.mark.parametrize(
    ("fields", "named"),
    [
        (ROLLER | {"distance_m": 0}, "distance_m"),
        (ROLLER | {"amplitude_mm": math.nan}, "amplitude_mm"),
        (ROLLER | {"exceedance_pct": 10}, "exceedance_pct"),
        ({"source": "blasting"}, "charge_kg"),
        (HAMMER | {"drop_mass_kg": 4000, "drop_height_m": 1}, "energy_j"),
        (MEASURED | {"scala_blows": 3}, "frequency_hz"),
        (MEASURED | {"soil_class": "I", "alpha_per_m": 0.1}, "soil_class"),
        (FWD | {"sensor_ppv_mm_s": [3, 2, 1]}, "sensor_ppv_mm_s"),
        (FWD | {"sensor_ppv_mm_s": FWD["sensor_ppv_mm_s"][::-1]}, "sensor_ppv_mm_s"),
        (FWD | {"sensor_distances_m": [1] * 8}, "sensor_distances_m"),
    ],
)
def test_impossible_input_is_refused_by_field(fields, named):
    with pytest.raises(InputError) as refusal:
        vibration.CALCULATOR.run({"distance_m": 20, **fields})
    assert named in refusal.value.errors


@pytest.mark.parametrize("fields", [ROLLER, HAMMER, FWD, MEASURED | {"soil_class": "II"}])
def test_the_setback_gives_the_limit(fields):
    setback_m = run(10, **fields, limit_mm_s=2).setback_m
    assert run(setback_m, **fields).ppv_mm_s == pytest.approx(2)


def test_the_largest_charge_gives_the_limit():
    charge_kg = run(80, source="blasting", charge_kg=1, limit_mm_s=5).largest_charge_kg
    assert run(80, source="blasting", charge_kg=charge_kg).ppv_mm_s == pytest.approx(5)


@pytest.mark.parametrize(
    ("receiver", "period", "character", "more", "expected"),
    [
        ("occupied-ppf", "night", "transient", {}, (0.3, 1)),
        ("occupied-ppf", "day", "continuous", {}, (1, 5)),
        ("occupied-ppf", "night", "blasting", {}, (5, 10)),
        ("occupied-other", "day", "continuous", {}, (2, 5)),
        ("occupied-other", "night", "continuous", {}, (5, 7.5)),
        ("occupied-other", "day", "blasting", {}, (5, 15)),
        ("building", "day", "transient", {"frequency_hz": 9.5}, (5, 17.5)),
        ("building", "day", "blasting", {"frequency_hz": 80}, (5, 50)),
        ("building", "day", "continuous", {"structure": "reinforced"}, (5, 25)),
        ("building", "day", "transient", {"din_class": "commercial", "frequency_hz": 75}, (5, 45)),
        ("building", "day", "transient", {"din_class": "sensitive"}, (3, 3)),
        ("building", "day", "continuous", {"din_class": "dwelling", "frequency_hz": 50}, (5, 5)),
    ],
)
def test_criteria(receiver, period, character, more, expected):
    found = vibration_criteria.CALCULATOR.run({"receiver": receiver, "period": period, "character": character, **more})
    assert (found.category_a_mm_s, found.category_b_mm_s) == pytest.approx(expected)


def test_a_frequency_below_table_4_warns():
    found = vibration_criteria.CALCULATOR.run({"receiver": "building", "character": "transient", "frequency_hz": 3})
    assert found.category_b_mm_s == 15
    assert "4 Hz" in found.warnings[0]


def test_building_response_reproduces_table_11_only_when_asked():
    house = {"ppv_mm_s": 1.5, "foundation": "low-rise", "storeys": 2}
    example = building_response.CALCULATOR.run(house | {"storey_rule": "guide-example"})
    assert example.foundation_mm_s == pytest.approx((0.5, 1.2), abs=0.05)
    assert example.floor_mm_s == pytest.approx((1.6, 4.2), abs=0.07)
    assert building_response.CALCULATOR.run(house).floor_mm_s[1] == pytest.approx(1.5 * 0.79 * 0.89**2 * 2)


def test_airblast_and_its_inverses():
    blast = {"charge_kg": 8, "distance_m": 200, "site_constant": 100}
    result = airblast.CALCULATOR.run(blast)
    assert result.lzpeak_db == pytest.approx(20 * math.log10(100 / 2e-8) - 29 * 2)
    assert result.verdict == "Over Category B"
    assert airblast.CALCULATOR.run(blast | {"distance_m": result.setback_m}).lzpeak_db == pytest.approx(120)
    assert airblast.CALCULATOR.run(blast | {"charge_kg": result.largest_charge_kg}).lzpeak_db == pytest.approx(120)


def test_ground_borne_noise_is_judged_by_day_and_night():
    result = ground_borne_noise.CALCULATOR.run({"distance_m": 55})
    assert result.level_db == pytest.approx(33.02, abs=0.01)
    assert (result.night_verdict, result.day_verdict) == ("Over Category A", "Within Category A")
    assert "10 to 100 m" in ground_borne_noise.CALCULATOR.run({"distance_m": 150}).warnings[0]
