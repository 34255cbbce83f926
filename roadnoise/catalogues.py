"""Every calculator and reader, by its public name."""

from typing import TYPE_CHECKING

from assessments.calculator_kit.spec import AnyCalculator
from assessments.catalogue import Catalogue
from roadnoise.features import PACKAGES

if TYPE_CHECKING:
    from assessments.parsing.spec import Reader

CALCULATORS: Catalogue[AnyCalculator] = Catalogue([f"{package}.calculators" for package in PACKAGES], "CALCULATOR")
READERS: "Catalogue[Reader]" = Catalogue([f"{package}.readers" for package in PACKAGES], "READER")
