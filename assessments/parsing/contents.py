"""What a column's first cells look like, for checking a heading against what lies under it."""

import re
from collections.abc import Sequence

from assessments.errors import InputError
from assessments.parsing.cells import Cell, says_nothing, text_of
from assessments.parsing.parsers.base import Context, Parser

_COORDINATE = r"(?:(?:lat|lon|[nsewxy])[a-z]*[ :=]*)?[-−]?(?:\d{1,3}[.,]\d{3,}°?|\d{7}(?:\.\d+)?|\d+ ?°[\d.'′’\"″” ]+)"
_PLACE = re.compile(
    r"(srid=\d+;)?(multi)?(point|linestring|polygon)[ zm]*\(.*"
    rf"|[(\[]?({_COORDINATE} ?m?[nsew]?[,;/ ]*){{2}}[-\d. ]*[)\]]?",
    re.IGNORECASE,
)
_STREET_ADDRESS = re.compile(r"((flat|unit|apt|apartment) \w+[,/ ]+)?\d+[a-z]?([-/]\d+[a-z]?)*,? [^\W\d]{2,}", re.I)


def _most(flags: Sequence[object]) -> bool:
    return sum(map(bool, flags)) > len(flags) / 2


def are_places(cells: Sequence[Cell]) -> bool:
    """Whether most cells hold a pair of coordinates or a shape."""
    return _most([_PLACE.fullmatch(text_of(cell)[:100]) for cell in cells])


def is_street_address(cell: Cell) -> bool:
    """
    >>> [is_street_address(text) for text in ("2/14A Kōwhai Street", "Stage 2", "-40.7 175.1")]
    [True, False, False]
    """
    return _STREET_ADDRESS.match(text_of(cell)) is not None


def address_likeness(cells: Sequence[Cell]) -> int:
    """Street addresses rank above other words, and words above codes."""
    return is_wordy(cells) + _most(list(map(is_street_address, cells)))


def is_wordy(cells: Sequence[Cell]) -> bool:
    """Whether most cells hold a word, as names do and codes and coordinates do not."""
    return _most([re.search(r"[^\W\d]{3}", text_of(cell)) for cell in cells]) and not are_places(cells)


def can_be_read(parser: Parser, cells: Sequence[Cell], heading: str) -> bool:
    """Whether any cell gives a value. One that does not is a slip to correct; all of them mean another column."""
    parse = parser.for_column(Context(cells, heading))
    for cell in cells:
        try:
            if not says_nothing(cell) and not parser.is_blank(cell) and parse(cell) is not None:
                return True
        except (ValueError, InputError):
            continue
    return False
