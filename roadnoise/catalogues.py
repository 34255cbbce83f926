"""Every calculator and reader, by its public name."""

from typing import Any

from assessments.calculator_kit.spec import Calculator
from assessments.catalogue import Catalogue
from roadnoise.features import PACKAGES

CALCULATORS: Catalogue[Calculator[Any, Any]] = Catalogue(
    [f"{package}.calculators" for package in PACKAGES], "CALCULATOR"
)
READERS: Catalogue[Any] = Catalogue([f"{package}.readers" for package in PACKAGES], "READER")
