"""How a feature adds a subject to the screening: its `screening` module defines `SUBJECT`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Generic, TypeVar

from django import forms

from assessments.documents.model import Block
from assessments.pages.hooks import feature_modules
from assessments.registers.serializers import Values
from assessments.screenings.measuring import Place
from assessments.screenings.models import Part

Kept = TypeVar("Kept", bound=Part)


@dataclass(frozen=True)
class Finding:
    """What one part of a screening found, for its page and its PDF."""

    title: str
    sentence: str
    blocks: Sequence[Block]
    """Its figures and working."""
    method: str
    topic: str = ""
    """What a Tier 3 assessment would be of, if this part decides that."""
    tier3: bool = False
    caution: str = ""
    """What it assumes, shown with the sentence."""


@dataclass(frozen=True)
class Subject(Generic[Kept]):
    """It is asked about for construction projects only."""

    model: type[Kept]
    template: str
    fields: Callable[[Place], dict[str, forms.Field]]
    judge: Callable[[Place, Values], Kept | str]
    """An unsaved record, or why there is nothing to screen. Raises `InputError`."""
    finding: Callable[[Kept], Finding]
    map_differs: Callable[[Kept], bool]
    """For a record that was made on its own."""


@cache
def subjects() -> list[Subject]:
    return [module.SUBJECT for module in feature_modules("screening") if hasattr(module, "SUBJECT")]
