import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from construction.methods.monitoring import packing
from construction.methods.monitoring.combining import noise_periods
from construction.methods.monitoring.levels import Event, from_events, without_residual
from construction.methods.monitoring.verdicts import Verdict, period_verdicts, sample_verdict
from construction.methods.monitoring.vibration import Comfort, Damage, VibrationLimits
from construction.methods.vibration.criteria import Criteria


def log_of(*rows):
    """Rows of start (s), length (s) and level."""
    starts, lengths, levels = np.array(rows, dtype=float).T
    times = {"start_ms": (starts * 1000).astype(np.int64), "duration_ms": (lengths * 1000).astype(np.int64)}
    return times | {"laeq_db": levels, "lafmax_db": levels + 5, "excluded": np.zeros(len(rows), bool)}


@pytest.mark.parametrize(
    ("total", "residual", "level", "upper_bound"),
    [(70, 60, 69.54, False), (63.1, 60, 60.18, False), (64.4, 61.4, 64.4, True), (58, 60, 58, True)],
)
def test_residual_is_subtracted_only_when_over_3_db_below(total, residual, level, upper_bound):
    assert without_residual(total, residual) == (pytest.approx(level, abs=0.01), upper_bound)


def test_events_add_by_their_share_of_15_minutes():
    # 90 s of 80 dB is a tenth of the period, so 70 dB, and steady plant adds another 70.
    assert from_events([Event(80, 30, 3), Event(70, 900)]) == (pytest.approx(73.01, abs=0.01), False)
    assert from_events([Event(80, 30, 3), Event(70, 900)], residual_db=68).upper_bound


def test_an_upper_bound_can_pass_but_only_may_fail():
    assert sample_verdict(45.4, True, None, 45, 75) == Verdict.WITHIN
    assert sample_verdict(45.5, True, None, 45, 75) == Verdict.MAY_BE_OVER
    assert sample_verdict(45.5, False, None, 45, 75) == sample_verdict(40, True, 75.5, 45, 75) == Verdict.OVER


def test_periods_start_on_the_clock_or_with_the_log():
    log = log_of((30, 30, 60), (60, 30, 70))
    assert noise_periods(log, 1, True)["laeq_db"] == pytest.approx([60, 70])
    assert noise_periods(log, 1, True)["measured_s"].tolist() == [30, 30]
    assert noise_periods(log, 1, False)["laeq_db"] == pytest.approx([67.40], abs=0.01)


def test_a_gap_stays_empty_and_a_partly_excluded_interval_goes_whole():
    periods = noise_periods(log_of((0, 30, 50), (30, 30, 90), (120, 60, 55)), 1, True, [(40_000, 41_000)])
    assert periods["laeq_db"] == pytest.approx([50, np.nan, 55], nan_ok=True)
    assert periods["lafmax_db"] == pytest.approx([55, np.nan, 60], nan_ok=True)
    assert (periods["measured_s"].tolist(), periods["excluded_s"].tolist()) == ([30, 0, 60], [30, 0, 0])


def test_overlapping_intervals_do_not_cover_a_period_twice():
    assert noise_periods(log_of((0, 30, 50), (10, 10, 50), (20, 20, 50)), 1, True)["measured_s"].tolist() == [40]


@given(
    st.lists(st.tuples(st.integers(0, 90), st.integers(1, 200), st.integers(20, 120)), min_size=1, max_size=12),
    st.lists(st.tuples(st.integers(0, 900), st.integers(1, 200)), max_size=3),
    st.booleans(),
)
def test_periods_agree_with_counting_second_by_second(steps, excluded, on_the_clock):
    rows, now = [], 0
    for gap, length, level in steps:
        rows.append((now + gap, length, level))
        now += gap + length
    origin = rows[0][0] // 60 * 60 if on_the_clock else rows[0][0]
    energies = [[] for _ in range((now - 1 - origin) // 60 + 1)]
    for start, length, level in rows:
        if not any(first < start + length and start < first + lasts for first, lasts in excluded):
            for second in range(start, start + length):
                energies[(second - origin) // 60].append(10 ** (level / 10))
    spans = [(first * 1000, (first + lasts) * 1000) for first, lasts in excluded]
    periods = noise_periods(log_of(*rows), 1, on_the_clock, spans)
    expected = [10 * math.log10(sum(each) / len(each)) if each else math.nan for each in energies]
    assert periods["laeq_db"] == pytest.approx(expected, nan_ok=True)
    assert periods["measured_s"].tolist() == [len(each) for each in energies]


def test_a_scrap_of_a_period_never_passes_but_can_fail():
    periods = noise_periods(log_of((0, 90, 30), (900, 90, 54), (1800, 90, 56), (2700, 450, 46)), 15, True)
    limits = {"limit_db": 45, "lafmax_limit_db": 75, "occupied": np.ones(4, bool), "counts": np.ones(4, bool)}
    # A tenth of a period at 56 dB makes 46 dB even if the rest was silent.
    assert period_verdicts(periods | limits).tolist() == [Verdict.TOO_LITTLE] * 2 + [Verdict.OVER] * 2


def test_each_reading_is_held_to_the_curve_at_its_own_frequency():
    damage = Damage.traced(lambda hz: Criteria().building("light", "", "transient", hz), 1)
    readings, frequencies = np.array([16, 16, 16, 35, 35.1, 5]), np.array([4, 15, np.nan, 27.5, 27.5, 4])
    judged = VibrationLimits(damage, None, None).judge(readings, frequencies, np.zeros(6, bool))
    assert judged["category"].tolist() == [2, 1, 2, 1, 2, 0]  # Table 4: 15 at 4 Hz, 20 at 15 Hz, 50 at 40 Hz.


def test_a_stored_reading_on_the_limit_is_not_over_it():
    log = {"start_ms": np.array([5, 9]), "ppv_mm_s": np.array([0.3, 0.301]), "frequency_hz": np.array([np.nan, 8.5])}
    stored = packing.unpack_log(packing.pack_log(log))
    np.testing.assert_equal(stored, log)
    judged = VibrationLimits(None, None, Comfort(0.3, 1, 1)).judge(stored["ppv_mm_s"], np.nan, np.ones(2, bool))
    assert judged["category"].tolist() == [0, 1]
