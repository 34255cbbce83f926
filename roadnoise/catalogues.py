"""Every calculator and reader, by its public name."""

from typing import Any

from assessments.catalogue import Catalogue

PACKAGES = ("assessments", "surfaces", "construction")

CALCULATORS: Catalogue[Any] = Catalogue([f"{package}.calculators" for package in PACKAGES], "CALCULATOR")
READERS: Catalogue[Any] = Catalogue([f"{package}.readers" for package in PACKAGES], "READER")
