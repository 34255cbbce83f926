"""A map file often holds several kinds of thing. This leaves out the features that are plainly of another kind."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np
import shapely
from shapely import Geometry

from assessments.parsing.cells import Cell, Unreadable, text_of
from assessments.parsing.contents import is_street_address
from assessments.parsing.formats.sheet import Sheet
from assessments.parsing.parsers.words import words_of
from assessments.parsing.result import Option, Reading
from assessments.parsing.shapes import WANTED, areas_of, dimensions_of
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
_LOOKS = [(kind, (re.compile(name), can_be)) for kind, (name, can_be) in _KINDS.items()]
_FIELDS = {
    "layer": "layer|layer name|folder",
    "name": "name|label|title",
    "tag": "building",
    "contour": "(from|to) db|iso ?(value|level|lvl|label)|contour( level)?",
    "building": r"(building\b|addr|full add).*|floors|storeys|use|ppf|amenity",
}
_PAPER_UNITS, _SOUTHMOST_NORTHING = 10_000, 4_700_000
_USABLE = {"point": {0, 2}, "line": {1}, "outline": {2}, "any": {0, 1, 2}}
_UNOCCUPIED = ("garage", "garages", "shed", "carport", "roof", "greenhouse", "barn", "silo", "storage_tank")
# OpenStreetMap's own keys, spelt exactly, for areas that are not whole buildings.
_GROUNDS = ("leisure", "landuse", "natural", "highway", "waterway", "building:part", "amenity")
_WORKS_PIN = re.compile(
    r"((site|works?|contractors?) (compound|office|yard|access|entry|entrance|start|end)|compound|laydown( area)?"
    r"|stockpile( site)?|(start|end|limit|extent) of (the )?(works?|site|job|seal)|work ?site)( \w{1,2})?"
)
_HOME_OR_HALL = re.compile(
    r"\b(house|home|dwelling|flats|apartments|cottage|school|kura|college|kindergarten|marae|church|hall|hospital|motel"
    r"|hotel|worship|childcare|building|receiver|ppf)\b"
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
    if not (words := label and words_of(label)):
        return ""
    return next((kind for kind, (name, can_be) in _LOOKS if dimension in can_be and name.search(words)), "")


def _enclosing(geometries: Sequence[Geometry | None]) -> set[int]:
    """The outlines drawn around others, as a site's boundary is. One small ring inside may be a courtyard."""
    areas = areas_of(np.fromiter(geometries, dtype=object))
    sizes = shapely.area(areas)
    outer, inner = shapely.STRtree(areas).query(areas)
    is_larger = sizes[outer] > 10 * sizes[inner]
    outer, inner = outer[is_larger], inner[is_larger]
    inside = shapely.contains(areas[outer], areas[inner])
    weights = np.where(sizes[outer] > 100 * sizes[inner], 2, 1) * inside
    return set(np.flatnonzero(np.bincount(outer, weights) >= 2).tolist())


def _at_the_origin(geometries: Sequence[Geometry | None]) -> set[int]:
    """A drawing's border and title block, where they share model space with a site in NZTM."""
    _, south, _, north = shapely.bounds(np.fromiter(geometries, dtype=object)).T
    on_paper = (north >= 0) & (north < _PAPER_UNITS)
    return set(np.flatnonzero(on_paper).tolist()) if (south > _SOUTHMOST_NORTHING).any() else set()


class _Judge:
    """Says why a feature of one layer is left out, if it is."""

    def __init__(self, sheet: Sheet, place: Place) -> None:
        self.sheet, self.place = sheet, place
        fields = [words_of(text_of(name)) for name in next(sheet.rows())]
        self.positions = {
            role: [at for at, field in enumerate(fields) if re.fullmatch(look, field)] for role, look in _FIELDS.items()
        }
        keys = list(map(text_of, next(sheet.rows())))
        self.positions["grounds"] = [at for at, key in enumerate(keys) if key in _GROUNDS and "building" in keys]
        self.dimensions = dimensions_of(sheet.geometries or ())
        self.on_paper = set() if sheet.crs else _at_the_origin(sheet.geometries or ())
        self.has_pins = {0} in self.dimensions
        self.has_others = any(each - {0} for each in self.dimensions)
        self.wants_buildings = place.holds in ("receivers", "buildings")
        self.enclosing = _enclosing(sheet.geometries or ()) if self.wants_buildings else set()

    def texts(self, row: Sequence[Cell], role: str) -> list[str]:
        return [text for at in self.positions[role] if (text := text_of(row[at]))]

    def reason(self, number: int, row: Sequence[Cell]) -> str:
        own, place = self.dimensions[number - 1], self.place
        if not own & _USABLE[place.shape]:
            return "" if place.unless and not own else _certain(place)[bool(own)]
        if number - 1 in self.on_paper:
            return "Near 0, 0 and far from the site, as a drawing's border is, so it was left out."
        dimension, names = max(own), self.texts(row, "name")
        if dimension and self.texts(row, "contour"):
            return _looks_like("contours")
        # A line's own name is no evidence: a wall may be called "Site boundary".
        labels = (*(names if dimension == 2 else ()), *self.texts(row, "layer"), self.sheet.name)
        kind = next(filter(None, (_kind_named(label, dimension) for label in labels)), "")
        if kind and not self._belongs(kind):
            return _looks_like(kind)
        if place.holds == "work areas" and self.has_others and not dimension and any(map(is_street_address, names)):
            return _looks_like("receivers")
        if place.holds == "receivers" and any(_WORKS_PIN.fullmatch(words_of(name)) for name in names):
            return _looks_like("work areas")
        return self._why_no_building(number, row, bool(kind)) if self.wants_buildings and 0 not in own else ""

    def _belongs(self, kind: str) -> bool:
        place = self.place
        is_near_enough = (kind, place.holds) == ("buildings", "receivers") or (kind, place.shape) == (
            "work areas",
            "line",
        )
        return kind == place.holds or is_near_enough or (not place.holds and kind != "contours")

    def _why_no_building(self, number: int, row: Sequence[Cell], is_labelled: bool) -> str:
        wants_homes = self.place.holds == "receivers"
        if wants_homes and any(tag in _UNOCCUPIED for tag in self.texts(row, "tag")):
            return _looks_like("outbuildings")
        tags = [] if self.texts(row, "tag") else self.texts(row, "grounds")
        # A school's grounds screen nothing, but do show that there is a school.
        if tags and not (wants_homes and any(_HOME_OR_HALL.search(words_of(tag)) for tag in tags)):
            return "Tagged as grounds or as part of a building, so it was left out."
        if is_labelled or not ((wants_homes and self.has_pins) or number - 1 in self.enclosing):
            return ""
        names = self.texts(row, "name")
        if self.texts(row, "building") or any(is_street_address(n) or _HOME_OR_HALL.search(words_of(n)) for n in names):
            return ""
        return "An area with nothing to show that it is a building, so it was left out."


def _reasons(sheet: Sheet, place: Place) -> dict[int, str]:
    """Why each feature that does not belong is left out, by its number."""
    judge = _Judge(sheet, place)
    return {number: why for number, row in _features(sheet) if (why := judge.reason(number, row))}
