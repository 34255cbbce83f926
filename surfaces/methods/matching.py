"""Finds the row of a correction table that a surface belongs to, or says why there is none."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property

from assessments.errors import InputError
from surfaces.methods.names import parse_surface, tidy
from surfaces.methods.surface import TWO_COAT, Family, Surface

GROOVING_DB = 5.0


class Matching(StrEnum):
    LISTED = "listed"
    """A surface must have a row of its own."""
    CLASSES = "classes"
    """A surface with no row of its own takes its class's, by the notes in section 4.3.2 of the 2022 report."""
    FAMILY = "family"
    """One row for each family, whatever the size."""


@dataclass(frozen=True)
class Row:
    label: str
    car_db: float
    truck_db: float | None = None
    indicative: bool = False
    covers: tuple[str, ...] = ()
    """The surfaces that the row is for, when its label is not itself a surface's name."""
    source: str = ""

    @cached_property
    def surfaces(self) -> tuple[Surface, ...]:
        """Empty for a product that is known only by its label."""
        with suppress(InputError):
            return tuple(parse_surface(name) for name in self.covers or _alternatives(self.label))
        return ()


def _alternatives(label: str) -> list[str]:
    """The names in a label such as "Grade 2 or 3" or "SMA-10; AC-10"."""
    names = re.split(r"\s*;\s*|\s+or\s+", label)
    stem = names[0].rstrip("0123456789/")
    return [stem + name if re.fullmatch(r"[0-9/]+", name) and index else name for index, name in enumerate(names)]


@dataclass(frozen=True)
class Match:
    row: Row
    surface: Surface | None
    notes: tuple[str, ...] = ()
    extra_db: float = 0.0

    @property
    def name(self) -> str:
        return self.surface.name if self.surface else self.row.label


def own_row(rows: Sequence[Row], text: str) -> Match | None:
    """The row that has this very name, in any spelling."""
    if not rows:
        return None
    surface = None
    with suppress(InputError):
        surface = parse_surface(text)
    for row in rows:
        if surface in row.surfaces or (surface is None and tidy(row.label) == tidy(text)):
            return Match(row, surface)
    return None


def find_row(rows: Sequence[Row], matching: Matching, text: str, set_title: str) -> Match:
    if match := own_row(rows, text):
        return match
    surface = parse_surface(text)
    if matching is Matching.FAMILY:
        family = Family.CHIPSEAL if surface.family is Family.TEXTURISING else surface.family
        match = own_row(rows, Surface(family).name) if family is not Family.OTHER else None
    elif matching is Matching.CLASSES:
        # A row for this very mix, at a lesser thickness, comes before the class's.
        alike = [row for row in rows if _size(surface) in map(_size, row.surfaces)] if surface.size_mm else []
        match = _by_listing(alike, surface) or _by_class(rows, surface)
    else:
        match = _by_listing(rows, surface)
    if match:
        return replace(match, surface=surface)
    kin = [row.label for row in rows if any(listed.family is surface.family for listed in row.surfaces)]
    advice = f"Its values for this kind of surface are for {'; '.join(kin)}." if kin else "Use a measured correction."
    raise InputError({"surface": f"{set_title} has no correction for the surface “{text.strip()}”. {advice}"})


def _ambiguous(surface: Surface, missing: str) -> InputError:
    return InputError({"surface": f"The surface “{surface.name}” is ambiguous: add its {missing}."})


def _by_listing(rows: Sequence[Row], surface: Surface) -> Match | None:
    """A name that leaves something out is accepted only when every row that it could mean gives the same value."""
    if surface.variant == "sandwich":  # The guide calls it a variation of the two-coat seal.
        match = _by_listing(rows, replace(surface, variant=TWO_COAT))
        return match and replace(match, notes=("A sandwich seal is taken as the two-coat seal of the same grades.",))
    fits = [(row, listed) for row in rows for listed in row.surfaces if _could_be(surface, listed)]
    fits = [(row, listed) for row, listed in fits if listed.size_mm == surface.size_mm] or fits
    fits.sort(key=lambda fit: fit[1].thickness_mm or 0)
    found = list({_size(listed): row for row, listed in fits}.values())  # The thickest of each size
    if len({(row.car_db, row.truck_db) for row in found}) > 1:
        raise _ambiguous(surface, "chip grade" if surface.family is Family.CHIPSEAL else "aggregate size")
    return Match(found[0], surface) if found else None


def _size(surface: Surface) -> tuple[tuple[int, ...], int | None]:
    return surface.grades, surface.size_mm


def _could_be(surface: Surface, listed: Surface) -> bool:
    """Binder makes no difference, and a row's thickness is a minimum."""
    return (
        (surface.family, surface.variant, surface.grooved) == (listed.family, listed.variant, listed.grooved)
        and surface.grades == listed.grades[: len(surface.grades)]
        and (surface.size_mm is None or listed.size_mm == surface.size_mm or _is_any_size(listed))
        and (surface.thickness_mm or 0) >= (listed.thickness_mm or 0)
    )


def _is_any_size(listed: Surface) -> bool:
    """A row for plain "OGPA" stands for the usual mix, not for every size of it."""
    return listed.size_mm is None and listed != Surface(Family.POROUS)


def _by_class(rows: Sequence[Row], surface: Surface) -> Match | None:
    name, note = class_of(surface)
    match = own_row(rows, name) if name else None
    if match is None:
        return None
    notes = [note] if note else []
    if surface.grooved:
        notes.append(f"Transverse grooves may add {GROOVING_DB:g} dB or more, and a tone: {GROOVING_DB:g} dB is added.")
    return Match(match.row, surface, tuple(notes), GROOVING_DB if surface.grooved else 0.0)


def class_of(surface: Surface) -> tuple[str, str]:
    """The surface whose correction this one takes, and a note. Light vehicle corrections (2022), 4.3.2.

    >>> class_of(parse_surface("RACK 2/4"))[0], class_of(parse_surface("PA-7 30 mm"))[0]
    ('Grade 2', 'PA-10 30 mm')
    """
    match surface.family:
        case Family.CHIPSEAL:
            if not surface.grades:
                raise _ambiguous(surface, "chip grade, as in Grade 3 or Grade 3/5")
            return f"Grade {surface.grades[0]}", ""
        case Family.TEXTURISING:
            if surface.underlying and surface.underlying.grades:
                return f"Grade {surface.underlying.grades[0]}", "A texturising seal takes the grade beneath it."
            return "Grade 3", "The chipseal beneath this texturising seal is not known, so it is taken as grade 3."
        case Family.SLURRY | Family.CAPE:
            return "Grade 5", "Slurry and cape seals take the correction of grade 5 chipseal."
        case Family.DENSE:
            return "SMA-10", "Dense graded asphalt takes the correction of SMA-10."
        case Family.SMA:
            if not surface.size_mm:
                raise _ambiguous(surface, "aggregate size, as in SMA-10 or SMA-14")
            return ("SMA-10" if surface.size_mm <= 11 else "SMA-14"), ""
        case Family.POROUS:
            return _porous_class(surface)
    return "", ""


def _porous_class(surface: Surface) -> tuple[str, str]:
    if surface.thickness_mm is None:
        return "PA-10 30 mm", "The thickness of this porous asphalt is not given, so it takes the 30 mm value."
    if surface.size_mm == 7 and surface.thickness_mm >= 40:
        return "PA-7 40 mm", ""
    if surface.thickness_mm >= 50:
        return "PA-10 50 mm", ""
    return "PA-10 30 mm", "This is thinner than the 30 mm that the value is for." if surface.thickness_mm < 30 else ""
