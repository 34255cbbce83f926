"""The worked examples of the construction guide (2019), section 4, and its table 1."""

from datetime import date, datetime, time

import pytest

from assessments.errors import InputError
from construction.calculators import construction_noise, noise_criteria
from construction.methods.noise import Plant, complying_setback
from construction.methods.noise_criteria import AgreedLimit, Criteria
from construction.methods.periods import PERIODS
from construction.methods.shifts import EVERY_DAY, Occupancy, Shifts


def calculate(*items):
    return construction_noise.CALCULATOR.run({"items": list(items)})


def limits(at, days=30, use="residential", **more):
    found = noise_criteria.CALCULATOR.run({"at": at, "use": use, "duration_days": days, **more})
    return found.laeq_db, found.lafmax_db


@pytest.mark.parametrize(
    ("item", "printed_db"),
    [
        pytest.param({"lw_db": 109, "distance_m": 10}, 81 + 3, id="equation 1"),
        pytest.param({"lp10_db": 81, "distance_m": 50}, 70, id="equation 2"),
        pytest.param({"lp10_db": 81, "distance_m": 50, "quantity": 4}, 76, id="equation 3"),
        pytest.param({"lp10_db": 81, "distance_m": 10, "on_time_pct": 60}, 78.8 + 3, id="equation 5"),
        pytest.param(
            {"lp10_db": 80, "distance_m": 100, "motion": "fast", "vehicles_per_hour": 50, "speed_kmh": 20},
            80 + 17 - 13 - 20 - 2,
            id="equation 6",
        ),
        pytest.param(
            {"lp10_db": 81, "distance_m": 50, "motion": "slow", "traverse_m": 100, "on_time_pct": 60},
            75.1 - 14 + 3,
            id="equations 7 and 8",
        ),
    ],
)
def test_the_guides_examples(item, printed_db):
    result = calculate(item)
    assert result.laeq_db == pytest.approx(printed_db, abs=0.06)
    assert sum(step.value for step in result.items[0].working) == pytest.approx(result.laeq_db)


def test_the_web_calculators_screenshot():
    result = construction_noise.CALCULATOR.run(construction_noise.CALCULATOR.example)
    assert [round(item.laeq_db) for item in result.items] == [70, 58, 52]
    assert round(result.laeq_db) == 71


def test_a_short_traverse_never_makes_plant_louder():
    assert calculate({"lp10_db": 80, "distance_m": 100, "motion": "slow", "traverse_m": 1}).laeq_db == 63


def test_lafmax_is_the_loudest_single_machine_and_needs_them_all():
    known = {"lp10_db": 70, "lafmax10_db": 90, "distance_m": 100, "quantity": 4, "on_time_pct": 10}
    assert calculate(known, known | {"lafmax10_db": 85}).lafmax_db == pytest.approx(73)
    assert calculate(known, {"lp10_db": 70, "distance_m": 100}).lafmax_db is None


def test_only_beyond_200_m_is_warned_of():
    assert not calculate({"lp10_db": 80, "distance_m": 200}).warnings
    assert "200 m" in calculate({"lp10_db": 80, "distance_m": 201}).warnings[0]


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"distance_m": 0}, "distance_m"),
        ({"distance_m": float("nan")}, "distance_m"),
        ({"on_time_pct": 120}, "on_time_pct"),
        ({"lp10_db": None}, "lp10_db"),
        ({"lw_db": 100}, "lw_db"),
        ({"motion": "slow"}, "traverse_m"),
        ({"motion": "fast", "vehicles_per_hour": 4}, "speed_kmh"),
        ({"screening_db": -5}, "screening_db"),
    ],
)
def test_impossible_input_is_refused_by_field(change, field):
    with pytest.raises(InputError) as refused:
        calculate({"lp10_db": 80, "distance_m": 50} | change)
    assert list(refused.value.errors) == [f"items.0.{field}"]


def test_the_setback_meets_whichever_limit_needs_more_room():
    hammer = (Plant("Hammer", 77, lafmax10_db=112),)
    # 80 dB falls below 60.5 at 94.4 m, and 115 dB below 75.5 at 944.1 m.
    assert complying_setback(hammer, 60) == 95
    assert complying_setback(hammer, 60, 75) == 945


@pytest.mark.parametrize(
    ("at", "by_duration"),
    [
        ("2027-03-03T06:29", [(45, 75)] * 3),
        ("2027-03-03T06:30", [(65, 75), (60, 75), (55, 75)]),
        ("2027-03-03T07:30", [(80, 95), (75, 90), (70, 85)]),
        ("2027-03-03T18:00", [(75, 90), (70, 85), (65, 80)]),
        ("2027-03-03T20:00", [(45, 75)] * 3),
        ("2027-03-06T07:00", [(45, 75)] * 3),
        ("2027-03-06T17:59", [(80, 95), (75, 90), (70, 85)]),
        ("2027-03-06T18:00", [(45, 75)] * 3),
        ("2027-03-07T07:00", [(45, 75)] * 3),
        ("2027-03-07T12:00", [(55, 85)] * 3),
        ("2027-03-26T12:00", [(55, 85)] * 3),  # Good Friday
        ("2027-03-02T23:00Z", [(80, 95), (75, 90), (70, 85)]),  # Noon in New Zealand
    ],
)
def test_table_1_for_homes(at, by_duration):
    assert [limits(at, days) for days in (13, 14, 140)] == by_duration


def test_table_1_for_businesses_is_the_same_every_day():
    assert [limits("2027-03-07T12:00", days, "commercial") for days in (1, 139, 140)] == [
        (db, None) for db in (80, 75, 70)
    ]
    assert [limits("2027-03-03T07:00", days, "commercial")[0] for days in (1, 139, 140)] == [85, 80, 75]


@pytest.mark.parametrize("change", [{"at": "2027-03-03"}, {"at": 5}, {"region": "Narnia"}, {"duration_days": -1}])
def test_criteria_refuse_bad_input_by_field(change):
    with pytest.raises(InputError) as refused:
        noise_criteria.CALCULATOR.run(noise_criteria.CALCULATOR.example | change)
    assert list(refused.value.errors) == list(change)


def test_agreed_limits_apply_only_where_and_when_they_say():
    day, night = PERIODS[1], PERIODS[3]
    criteria = Criteria(
        agreed=(
            AgreedLimit("residential", (night.index,), laeq_db=50, receiver_ids=(7,)),
            AgreedLimit("residential", (day.index, night.index), background_db=47.5),
        )
    )
    assert criteria.limit(night, "residential", 30, 1).laeq_db == 58
    assert criteria.limit(night, "residential", 30, 7).laeq_db == 50
    assert criteria.limit(night, "residential", 30, 7).lafmax_db == 75
    assert criteria.limit(day, "residential", 30, 1).laeq_db == 75
    assert criteria.limit(night, "commercial", 30, 1).laeq_db == 80
    assert criteria.limit(PERIODS[7], "residential", 30, 1).laeq_db == 45


def test_a_project_can_force_the_long_term_column():
    assert Criteria(force_long_term=True).limit(PERIODS[1], "residential", 2).laeq_db == 70


def one_shift(day, starts, ends, **more):
    return Shifts(day, day, EVERY_DAY, starts, ends, **more)


def names(periods):
    return [period.name for period in periods]


def test_a_shift_that_ends_as_a_period_starts_does_not_touch_it():
    assert names(one_shift(date(2027, 3, 3), time(7, 30), time(18)).periods()) == ["Weekday daytime"]
    assert len(one_shift(date(2027, 3, 3), time(7, 29), time(18, 1)).periods()) == 3


def test_a_night_shift_runs_into_the_next_mornings_holiday():
    eve_of_matariki = one_shift(date(2027, 6, 24), time(21), time(7))
    assert names(eve_of_matariki.periods()) == ["Weekday night", "Sunday or public holiday early morning"]


def test_one_holiday_among_many_weekdays_is_found_unless_it_is_not_worked():
    winter = (date(2027, 6, 14), date(2027, 7, 30), (0, 1, 2, 3, 4), time(8), time(17))
    assert names(Shifts(*winter).periods()) == ["Weekday daytime", "Sunday or public holiday daytime"]
    assert names(Shifts(*winter, public_holidays=False).periods()) == ["Weekday daytime"]


@pytest.mark.parametrize(("day", "hours"), [(date(2027, 4, 3), 11), (date(2027, 9, 25), 9), (date(2027, 6, 5), 10)])
def test_daylight_saving_changes_the_hours_worked_but_not_the_periods(day, hours):
    shift = one_shift(day, time(20, 30), time(6, 30))
    assert shift.hours() == hours
    assert names(shift.periods()) == ["Saturday night"]


def test_the_small_hours_belong_to_the_shift_that_started_the_evening_before():
    friday = one_shift(date(2027, 3, 5), time(21), time(5))
    assert friday.span_at(datetime(2027, 3, 6, 4, 59)) == (datetime(2027, 3, 5, 21), datetime(2027, 3, 6, 5))
    assert friday.span_at(datetime(2027, 3, 6, 5)) is None
    assert friday.span_at(datetime(2027, 3, 5, 4)) is None


def test_a_school_is_judged_only_while_it_is_open():
    school = Occupancy((0, 1, 2, 3, 4), time(8, 30), time(15, 30))
    assert names(one_shift(date(2027, 3, 3), time(0), time(0)).periods(school)) == ["Weekday daytime"]
    assert one_shift(date(2027, 3, 6), time(0), time(0)).periods(school) == ()
