from datetime import date

import pytest

from assessments.errors import InputError
from assessments.methods.calendar import REGIONS, holiday_name, public_holidays, region_named


@pytest.mark.parametrize(
    ("region", "day"),
    [
        # The Mondays nearest 29 January, 22 January and 1 February 2026
        ("Waikato", date(2026, 1, 26)),
        ("Bay of Plenty", date(2026, 1, 26)),
        ("Gisborne", date(2026, 1, 26)),
        ("Manawatū-Whanganui", date(2026, 1, 19)),
        ("Tasman", date(2026, 2, 2)),
    ],
)
def test_a_region_with_no_province_of_its_own_keeps_its_neighbours_anniversary(region, day):
    assert "Anniversary" in holiday_name(day, region)
    assert holiday_name(day) is None
    assert holiday_name(day, "Otago") is None


def test_each_of_the_sixteen_regions_has_one_anniversary():
    assert len(REGIONS) == 16
    for region in REGIONS:
        assert len(public_holidays(2027, region)) == len(public_holidays(2027)) + 1


def test_a_weekend_holiday_counts_on_the_day_and_when_observed():
    assert holiday_name(date(2027, 2, 6)) == "Waitangi Day"
    assert holiday_name(date(2027, 2, 8)) == "Waitangi Day (observed)"


@pytest.mark.parametrize(
    ("name", "day"),
    [
        # The Mondays nearest 22 January, 1 December and 30 November 2026
        ("Manawatū", date(2026, 1, 19)),
        ("Whanganui", date(2026, 1, 19)),
        ("Westland", date(2026, 11, 30)),
        ("Chathams", date(2026, 11, 30)),
    ],
)
def test_a_region_is_known_by_its_everyday_name(name, day):
    assert "Anniversary" in holiday_name(day, name)


def test_an_unknown_region_is_refused():
    with pytest.raises(InputError, match="region"):
        region_named("Tasmania")
