from datetime import date

import pytest

from assessments.errors import InputError
from construction.calculators.notice_date import CALCULATOR
from construction.methods.working_days import is_working_day, working_days_before


@pytest.mark.parametrize(
    ("day", "working"),
    [
        ("2027-02-08", False),  # Monday after a Saturday Waitangi Day
        ("2027-04-26", False),  # Monday after a Sunday Anzac Day
        ("2027-06-07", False),  # King's Birthday
        ("2027-06-25", False),  # Matariki
        ("2027-10-25", False),  # Labour Day
        ("2027-02-01", True),  # Auckland Anniversary
        ("2028-12-19", True),
        ("2028-12-20", False),
        ("2028-01-10", False),
        ("2028-01-11", True),
    ],
)
def test_which_weekdays_count(day, working):
    assert is_working_day(date.fromisoformat(day)) is working


def test_counting_skips_matariki_and_weekends():
    assert working_days_before(date(2027, 6, 28), 5) == date(2027, 6, 18)


def test_work_that_starts_on_a_sunday_counts_from_the_friday():
    assert working_days_before(date(2027, 5, 16), 1) == date(2027, 5, 14)


def test_the_working_accounts_for_each_day():
    result = CALCULATOR.run({"start": "2028-01-12", "working_days": 3})
    assert result.date == date(2027, 12, 16)
    assert sum(step.value for step in result.working) == 3
    assert any("Summer break" in step.equation for step in result.working)


@pytest.mark.parametrize(
    ("field", "value"), [("working_days", -1), ("working_days", 2.5), ("working_days", True), ("start", "2027-02-30")]
)
def test_bad_input_names_its_field(field, value):
    with pytest.raises(InputError) as refused:
        CALCULATOR.run({"start": "2027-03-01", field: value})
    assert list(refused.value.errors) == [field]
