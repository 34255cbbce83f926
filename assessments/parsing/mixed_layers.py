"""A map file often holds several kinds of thing. This leaves out the features that are plainly of another kind."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from itertools import chain

from shapely import Geometry

from assessments.parsing.cells import Cell, Unreadable, text_of
from assessments.parsing.contents import is_street_address
from assessments.parsing.formats.sheet import Sheet
from assessments.parsing.parsers.words import words_of
from assessments.parsing.result import Option, Reading
from assessments.parsing.shapes import WANTED, dimensions_of
from assessments.parsing.spec import Place

EVERYTHING = Option("features", "Read the features that look like something else?", {"all": "Yes: read them all"})

# What a layer, a folder or a feature is called, and the dimensions that such a thing can have.
_KINDS = {
    "contours": (
        r"^(?!.*\b(building|house|dwelling|ppf|wall|barrier)s?\b)"
        r".*\b(contours?|isolines?|isobands?|\d+ ?dba?)\b|^changes$",
        {1, 2},
    ),
    "work areas": (
        r"\b(works? (areas?|sites?|zones?|extents?)|worksites?|extent of works?|construction (area|site|zone|footprint)"
        r"|(site|project|designation) (boundary|extent|area)|(study|assessment) area|laydown|site compound)\b|^works$",
        {1, 2},
    ),
    "roads": (r"^(roads?|streets?|alignments?|(road )?centre ?lines?)$", {1}),
    "barriers": (r"^(noise )?(barriers?|walls|bunds|hoardings)$", {1}),
    "receivers": (r"^(noise )?(sensitive )?(receivers?|receptors?|ppfs?|neighbours|addresses)$", {0}),
    "buildings": (r"^(buildings|building (outlines|footprints)|houses|homes|dwellings)$", {2}),
}
_LAYER = ("layer", "layer name", "folder")
_NAME = ("name", "label", "title")
_CONTOUR_FIELD = re.compile(r"(from|to) db|iso ?(value|level|lvl|label)|contour( level)?")
_BUILDING_FIELD = re.compile(r"building\b|addr|full add|(floors|storeys|use|ppf|amenity)$")
_HOME_OR_HALL = re.compile(
    r"\b(house|home|dwelling|flats|apartments|cottage|school|kura|college|kindergarten|marae|church|hall|hospital|motel"
    r"|hotel|building|receiver|ppf)\b"
)


def without_strangers(sheets: Sequence[Sheet], place: Place, reading: Reading) -> list[Sheet]:
    """The same layers, less the features that are not of the kind wanted. Each one left out is reported."""
    sheets = [each for sheet in sheets for each in _by_scenario(sheet, place)]
    reasons = [_reasons(sheet, place) for sheet in sheets]
    doubted = {reason for found in reasons for reason in found.values() if reason not in _certain(place)}
    if doubted and reading.option(EVERYTHING):
        reasons = [{at: why for at, why in found.items() if why not in doubted} for found in reasons]
    kept = [_without(sheet, found, place) for sheet, found in zip(sheets, reasons, strict=True)]
    if filled := [sheet for sheet in kept if sheet.numbers is None or sheet.numbers]:
        return filled
    if _looks_like("contours") in doubted:
        raise Unreadable(
            f"The file holds contours, and no {place.holds or 'other shapes'}. Check that it is the right one."
        )
    # Nothing else is there, so the person means these: a layer of roads can be a route.
    certain = [{at: why for at, why in found.items() if why not in doubted} for found in reasons]
    kept = [_without(sheet, found, place) for sheet, found in zip(sheets, certain, strict=True)]
    if filled := [sheet for sheet in kept if sheet.numbers is None or sheet.numbers]:
        return filled
    raise Unreadable(f"Nothing in the file is {WANTED[place.shape]}. Check that it is the right file or layer.")


def _certain(place: Place) -> tuple[str, str]:
    return "Has no shape.", f"Not {WANTED[place.shape]}."


def _looks_like(kind: str) -> str:
    return f"Looks like one of the file's {kind}, so it was left out."


def _features(sheet: Sheet) -> Iterator[tuple[int, Sequence[Cell]]]:
    rows = sheet.rows()
    next(rows)
    return zip(sheet.numbers, rows, strict=True) if sheet.numbers is not None else enumerate(rows, 1)


def _only(sheet: Sheet, features: Sequence[tuple[int, Sequence[Cell]]]) -> Sheet:
    numbers = [number for number, _ in features]
    kept = set(numbers)
    return replace(
        sheet,
        rows=partial(iter, [next(sheet.rows()), *(row for _, row in features)]),
        numbers=numbers,
        geometries=[shape if number in kept else None for number, shape in enumerate(sheet.geometries or (), 1)],
    )


def _without(sheet: Sheet, reasons: dict[int, str], place: Place) -> Sheet:
    if not reasons:
        return sheet
    by_reason = defaultdict(list)
    for number, reason in reasons.items():
        by_reason[reason].append(number)
    notes = list(sheet.notes)
    for reason, numbers in by_reason.items():
        notes.append(("skipped" if reason in _certain(place) else "warning", reason, numbers))
    return replace(_only(sheet, [each for each in _features(sheet) if each[0] not in reasons]), notes=notes)


def _by_scenario(sheet: Sheet, place: Place) -> list[Sheet]:
    """Results draw each road once for every scenario, and those are alternatives."""
    fields = [words_of(text_of(name)) for name in next(sheet.rows())]
    if place.holds != "roads" or "scenario" not in fields:
        return [sheet]
    groups = defaultdict(list)
    for number, row in _features(sheet):
        groups[text_of(row[fields.index("scenario")])].append((number, row))
    if len(groups) < 2 or "" in groups:
        return [sheet]
    return [replace(_only(sheet, own), name=f"{sheet.name} {name}".strip()) for name, own in groups.items()]


@lru_cache(maxsize=1024)
def _kind_named(label: str, dimension: int) -> str:
    words = words_of(label)
    return next((kind for kind, (name, can_be) in _KINDS.items() if dimension in can_be and re.search(name, words)), "")


def _reasons(sheet: Sheet, place: Place) -> dict[int, str]:
    """Why each feature that does not belong is left out, by its number."""
    fields = [words_of(text_of(name)) for name in next(sheet.rows())]
    layers, names = ([at for at, field in enumerate(fields) if field in wanted] for wanted in (_LAYER, _NAME))
    contour_fields = [at for at, field in enumerate(fields) if _CONTOUR_FIELD.fullmatch(field)]
    building_fields = [at for at, field in enumerate(fields) if _BUILDING_FIELD.match(field)]
    geometries: Sequence[Geometry | None] = sheet.geometries or ()
    dimensions = dimensions_of(geometries)
    has_pins, has_others = {0} in dimensions, any(each - {0} for each in dimensions)
    usable = {"point": {0, 2}, "line": {1}, "outline": {2}, "any": {0, 1, 2}}[place.shape]
    own_kinds = {"", place.holds, "buildings" if place.holds == "receivers" else ""}

    def reason(row: Sequence[Cell], own: set[int]) -> str:
        if not own or not own & usable:
            return "" if place.unless and not own else _certain(place)[bool(own)]
        dimension, called = max(own), [text_of(row[at]) for at in names]
        if dimension and any(text_of(row[at]) for at in contour_fields):
            return _looks_like("contours")
        # A line's own name is no evidence: a wall may be called "Site boundary".
        labels = chain(called if dimension == 2 else (), (text_of(row[at]) for at in layers), [sheet.name])
        if kind := next(filter(None, (_kind_named(label, dimension) for label in labels)), ""):
            if not place.holds and kind != "contours":
                return ""
            return "" if kind in own_kinds or (kind == "work areas" and place.shape == "line") else _looks_like(kind)
        if place.holds == "work areas" and has_others and not dimension and any(map(is_street_address, called)):
            return _looks_like("receivers")
        if place.holds == "receivers" and has_pins and 0 not in own:
            is_named = any(is_street_address(name) or _HOME_OR_HALL.search(words_of(name)) for name in called)
            if not is_named and not any(text_of(row[at]) for at in building_fields):
                return "An area among points, with nothing to show that it is a building, so it was left out."
        return ""

    return {number: why for number, row in _features(sheet) if (why := reason(row, dimensions[number - 1]))}
