"""Parsers turn a column's cells into values, as people type and format them."""

from assessments.parsing.parsers.dates import Date, DateTime, Duration, TimeOfDay
from assessments.parsing.parsers.numbers import Level, Number, Percent, Quantity
from assessments.parsing.parsers.words import Choice, Code, Flag, Lenient, Text

__all__ = [
    "Choice",
    "Code",
    "Date",
    "DateTime",
    "Duration",
    "Flag",
    "Lenient",
    "Level",
    "Number",
    "Percent",
    "Quantity",
    "Text",
    "TimeOfDay",
]
