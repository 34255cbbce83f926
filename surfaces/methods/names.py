"""Reads a surface's name as people and RAMM write it. Every word and number must be accounted for, or it is refused."""

import re
import unicodedata
from dataclasses import replace
from functools import lru_cache

from assessments.errors import InputError
from surfaces.methods import vocabulary as words
from surfaces.methods.surface import ASPHALTS, HIGH_STRENGTH, HIGH_VOIDS, TWIN_LAYER, TWO_COAT, Family, Surface

LONGEST_NAME = 120
_NUMBER = r"[0-9]+(?:\.[0-9]+)?"
_LARGEST_AGGREGATE_MM = 28
_THINNEST_LAYER_MM = 25
_EXAMPLES = "Write it like Grade 3/5, 2CHIP 3/5, SMA-10, AC-14 or PA-10 30 mm."


class _UnreadableError(Exception):
    """Why a name cannot be read."""


class _Text:
    """The part of a name that is still to be understood."""

    def __init__(self, text: str) -> None:
        self.left = text

    def take(self, pattern: str) -> list[str]:
        """Remove each whole-word match, and return it (or its group)."""
        whole = re.compile(rf"(?<!\S)(?:{pattern})(?!\S)")
        found = whole.findall(self.left)
        if found:
            self.left = " ".join(whole.sub(" ", self.left).split())
        return found

    def take_numbers(self, pattern: str) -> list[float]:
        return [float(number) for match in self.take(pattern) for number in re.findall(_NUMBER, match)]


@lru_cache(maxsize=4096)
def parse_surface(text: str) -> Surface:
    """The surface that `text` names. Raises `InputError` for a name that is unknown or contradicts itself.

    >>> [parse_surface(name).name for name in ("2CHIP 3/5", "40 mm EPA 7", "two-coat grade 3/5")]
    ['Grade 3/5', 'EPA-7 40 mm', 'Grade 3/5']
    """
    if not text.strip():
        raise InputError({"surface": f"Name the surface. {_EXAMPLES}"})
    try:
        if len(text) > LONGEST_NAME:
            raise _UnreadableError("it is too long")
        return _layers(tidy(text))
    except _UnreadableError as reason:
        shown = " ".join(text.split())[:LONGEST_NAME]
        raise InputError({"surface": f"The surface “{shown}” is not recognised: {reason}. {_EXAMPLES}"}) from None


def from_ramm(
    material: object, chip_size: object = None, second_chip_size: object = None, depth_mm: object = None
) -> Surface:
    """A surface from RAMM's columns. Chip size is a grade for seals, and millimetres for mixes; 0 means none.

    >>> from_ramm("2CHIP", 3, 5.0).name, from_ramm("OGPA", "10", "", 30).name
    ('Grade 3/5', 'PA-10 30 mm')
    """
    name, first, second, depth = (_cell(cell) for cell in (material, chip_size, second_chip_size, depth_mm))
    named = parse_surface(name)
    is_mix = named.family in ASPHALTS
    sizes = first if is_mix else "/".join(filter(None, (first, second)))
    if named.grades or named.size_mm or named.family in (Family.CONCRETE, Family.OTHER):
        sizes = ""
    depth = f"{depth.removesuffix('mm')} mm thick" if depth and is_mix and not named.thickness_mm else ""
    return parse_surface(" ".join(filter(None, (name, sizes, depth))))


def _cell(value: object) -> str:
    text = "" if value is None else re.sub(r"^(\d+)\.0+$", r"\1", str(value).strip())
    return "" if text in ("0", "-") else text


def tidy(text: str) -> str:
    """Lower-case words and numbers with single spaces between, so that spellings of one name compare equal.

    >>> tidy("PA10–HV (40mm)")
    'pa 10 hv 40 mm'
    """
    text = unicodedata.normalize("NFKC", text.replace("®", " ")).casefold()
    text = re.sub(r"[‐-―−_]", "-", re.sub(r"[⁄∕\\]", "/", " ".join(text.split())))
    for pattern, replacement in words.SHORTHAND:
        text = re.sub(pattern, replacement, text)
    text = re.sub(r"[-,;:()\[\]*+]|(?<!\d)\.|\.(?!\d)", " ", text)
    return " ".join(re.findall(rf"{_NUMBER}|[^\W\d]+|\S", text))


def _layers(text: str) -> Surface:
    """The top layer. What lies beneath matters only under a texturising seal."""
    top, *beneath = re.split(r" (?:(?:laid )?(?:over|on)|underlying) (?:an? )?(?:existing )?", text, maxsplit=1)
    surface = _layer(top)
    if not beneath or beneath[0] in ("unknown", "unknown surface"):
        return surface
    underlying = _layer(beneath[0])
    if surface.family is not Family.TEXTURISING:
        return surface
    if underlying.family is not Family.CHIPSEAL:
        raise _UnreadableError("a texturising seal must lie on a chipseal")
    return replace(surface, underlying=underlying)


def _layer(name: str) -> Surface:
    text = _Text(name)
    voids_pct = text.take_numbers(rf"{_NUMBER} %(?: air)?(?: voids?)?(?! fill)")
    epoxy, polymer, grooved = (bool(text.take(word)) for word in (words.EPOXY, words.POLYMER, words.GROOVED))
    family, variant = _kind(text, voids_pct)
    text.take(words.FILLER)
    if family in (Family.CHIPSEAL, Family.TEXTURISING):
        surface = _seal(text, family, variant)
    elif family in (Family.SLURRY, Family.CAPE):
        surface = _slurry(text, family)
    elif family in ASPHALTS:
        surface = _mix(text, family, variant)
    else:
        surface = Surface(family, variant)
    if text.left:
        raise _UnreadableError(f"“{text.left}” is not understood")
    return replace(surface, epoxy=epoxy, polymer=polymer, grooved=grooved)


def _kind(text: _Text, voids_pct: list[float]) -> tuple[Family, str]:
    found = [(family, variant) for pattern, family, variant in words.KINDS if text.take(pattern)]
    families = {family for family, _ in found}
    families -= {absorbed for family in families for absorbed in words.ABSORBS.get(family, ())}
    if not families and re.search(rf"(?<!\S)(?:{words.GRADE}) \d|^\d / \d(?: seal)?$", text.left):
        families = {Family.CHIPSEAL}
    if len(families) != 1:
        raise _UnreadableError("it names more than one kind of surface" if families else "it names no known kind")
    (family,) = families
    variants = {variant for kind, variant in found if kind is family and variant}
    if voids_pct and family is Family.POROUS and not variants:
        variants = {_variant_for_voids(max(voids_pct))}
    if variants - {TWO_COAT, words.SINGLE_COAT}:  # "Two-coat racked-in" is a racked-in seal.
        variants -= {TWO_COAT, words.SINGLE_COAT}
    if len(variants) > 1:
        raise _UnreadableError("it names more than one kind of surface")
    return family, variants.pop() if variants else ""


def _variant_for_voids(voids_pct: float) -> str:
    """Surface guide (2014), table 1.1."""
    return HIGH_VOIDS if voids_pct > 25 else HIGH_STRENGTH if voids_pct <= 16 else ""


def _seal(text: _Text, family: Family, variant: str) -> Surface:
    chips_mm = text.take_numbers(rf"{_NUMBER}(?: / {_NUMBER})* mm")
    text.take(rf"{words.GRADE}|/")
    grades = text.take_numbers(_NUMBER) or [words.GRADE_OF_CHIP_MM.get(size, 0) for size in chips_mm]
    if len(grades) > 3 or any(grade not in (2, 3, 4, 5, 6) for grade in grades):
        raise _UnreadableError("chip grades run from 2 to 6")
    if variant == words.SINGLE_COAT and len(grades) > 1:
        raise _UnreadableError("a single-coat seal has one grade")
    if variant in ("", words.SINGLE_COAT):
        variant = TWO_COAT if len(grades) > 1 and family is Family.CHIPSEAL else ""
    return Surface(family, variant, grades=tuple(sorted(int(grade) for grade in grades)))


def _slurry(text: _Text, family: Family) -> Surface:
    if family is Family.CAPE:
        text.take(rf"(?:{words.GRADE}) [2-6](?: /)?")  # The chip beneath the slurry does not set the row.
    types = text.take_numbers(r"type [123]")
    if family is Family.SLURRY:
        types += text.take_numbers(r"[123](?! mm)")
    sizes = {words.SIZE_OF_SLURRY_TYPE[int(number)] for number in types}
    sizes |= {int(number) for number in text.take_numbers(r"(?:[2-9]|10)(?: mm)?")}
    if len(sizes) > 1:
        raise _UnreadableError("it gives more than one size")
    return Surface(family, size_mm=sizes.pop() if sizes else None)


def _mix(text: _Text, family: Family, variant: str) -> Surface:
    if variant == TWIN_LAYER:
        text.take(r"(?:14|20) / 7")
    depths = text.take_numbers(rf"{_NUMBER} mm (?:thick|deep)|(?:thickness|depth) {_NUMBER}(?: mm)?")
    depths += [10 * cm for cm in text.take_numbers(rf"{_NUMBER} cm(?: thick| deep)?")]
    measures = sorted(text.take_numbers(rf"{_NUMBER} mm(?: thickness| depth| layer)?"))
    text.take(r"/|x|@|at")
    bare = text.take_numbers(_NUMBER)
    sizes = [number for number in bare if number <= _LARGEST_AGGREGATE_MM]
    depths += [number for number in bare if number > _LARGEST_AGGREGATE_MM]
    for measure in measures:
        is_size = measure < _THINNEST_LAYER_MM and (not sizes or measure in sizes)
        (sizes if is_size else depths).append(measure)
    if len(set(sizes)) > 1 or len(set(depths)) > 1:
        raise _UnreadableError("it gives more than one size or thickness")
    size, depth = sizes[0] if sizes else None, round(depths[0], 1) if depths else None
    if size is not None and (size < 3 or size != int(size)):
        raise _UnreadableError(f"{size:g} mm is not an aggregate size")
    if depth is not None and not max(size or 0, 10) <= depth <= 400:
        raise _UnreadableError(f"{depth:g} mm is not a possible thickness")
    return Surface(family, variant, size_mm=int(size) if size else None, thickness_mm=depth)


def known_surface(name: str) -> Surface | None:
    try:
        return parse_surface(name)
    except InputError:
        return None
