"""The one check on the year of a date that someone enters. Every form and record serializer applies it."""

from datetime import date

from django.core.exceptions import ValidationError

from assessments.parsing.parsers.dates import YEARS

RECENT_YEARS = range(1990, 2100)
"""For what is logged as it happens, where an earlier year is a slip or a clock that was never set."""


def year_fault(day: date, years: range = YEARS) -> str:
    return "" if day.year in years else f"Check the year. Enter a date from {years[0]} to {years[-1]}."


def check_year(day: date, years: range = YEARS) -> None:
    if fault := year_fault(day, years):
        raise ValidationError(fault, code="year")
