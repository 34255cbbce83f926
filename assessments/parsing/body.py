"""Walks the rows under the headings, leaving out totals, notes and repeated headings, and saying so."""

import itertools
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from assessments.parsing.cells import Cell, Unreadable, quoted, text_of
from assessments.parsing.contents import are_places
from assessments.parsing.header import is_value
from assessments.parsing.layout import Layout
from assessments.parsing.result import Reading

_MOST_FOOTNOTES = 50
# Whole cells only: a total station is plant, and Total Tools is a neighbour.
_TOTAL = re.compile(
    r"((grand|sub|overall|combined)[- ]?)?totals?( ?[:(=].*| (for|of|all) .*| (no\.?|number|qty|quantity|count|plant"
    r"|items"
    r"|units|equipment|machines|length|noise|level|sound|swl|lw|laeq|complaints|receivers|rows|records)\b.*)?"
    r"|(night|day|shift|stage|week|activity) ?\w* (sub-?)?total:?|(sum|average|mean|count|overall|combined( level)?):?"
)
_NOTE = re.compile(
    r"[*†©]|#(?!\d|[a-z/]+[!?0]|n/a)|//|[-=_ ]{3,}$|.*:$"
    r"|(notes?|nb|n\.b\.|sources?|comments?|key|legend|disclaimer|assumptions?) ?(\d? ?[:.-]|$)"
    r"|(prepared|checked|approved|reviewed|printed|generated|exported|created|issued|signed|updated|compiled"
    r"|downloaded)( ?:| (by|on|at|from|with|for)\b| \d)|(report|data) (generated|exported|printed|run)"
    r"|page \d|end of\b|rev(ision)?[ .:]+\w{1,2}\b|copyright|confidential|\(?\d+ (rows?|records?|items?)\b"
    r"|all (levels|values|data|times|plant|equipment)\b|(based on|please|see|refer to|this|these) "
    r"|((sound|noise|power|source) )*(levels|data|values|figures) (are|from|taken|based|supplied|as per|in|at)\b"
)
_SECTION = re.compile(
    r"(night|day|stage|phase|week|zone|area|section|shift|activity) ?(\d+|[a-z]\b|one|two|three)( ?[-–:(].*)?$"
)


def body_rows(layout: Layout, reading: Reading) -> Iterator[tuple[int, Sequence[Cell]]]:
    """Each row's number and its cells, as wide as the headings and with the person's corrections made."""
    sheet, width = layout.sheet, len(layout.header.headings)
    is_geodata = sheet.geometries is not None
    corrections = corrections_by_row(reading, width)
    left_out = set(reading.choices.skip_rows)
    sieve = Sieve(layout, reading)
    count = 0
    # Features are numbered from 1, as their field names are not a row that anyone sees.
    numbers = sheet.numbers or itertools.count(1 if is_geodata else layout.header.end + 1)
    for number, cells in zip(numbers, itertools.islice(sheet.rows(), layout.header.end, None), strict=False):
        if number in left_out:
            reading.note_rows("skipped", "Left out as you asked.", [number])
            continue
        if len(cells) < width or number in corrections:
            cells = corrected(cells, width, corrections.get(number, {}))
        if is_geodata or sieve.keeps(number, cells):
            count += 1
            if count > layout.reader.max_rows:
                raise too_many_rows(layout)
            yield number, cells


def too_many_rows(layout: Layout) -> Unreadable:
    return Unreadable(f"The file has more than {layout.reader.max_rows:,} rows. Split it into smaller files.")


def corrections_by_row(reading: Reading, width: int) -> dict[int, dict[int, str]]:
    corrections: dict[int, dict[int, str]] = defaultdict(dict)
    for place, text in reading.choices.cells.items():
        row, position = map(int, place.split(":"))
        if position < width:
            corrections[row][position] = text
    reading.note_rows("converted", "Corrected here; the original file is unchanged.", corrections)
    return dict(corrections)


def corrected(cells: Sequence[Cell], width: int, corrections: dict[int, str]) -> list[Cell]:
    padded = [*cells, *[""] * (width - len(cells))]
    return [corrections.get(position, cell) for position, cell in enumerate(padded)]


def is_total(text: str) -> bool:
    return _TOTAL.fullmatch(text) is not None


class Sieve:
    """Tells rows of data from everything else that people put under a table's headings."""

    def __init__(self, layout: Layout, reading: Reading) -> None:
        self.layout, self.reading = layout, reading
        header = layout.header
        self.width = len(header.headings)
        self.titles = {self.filled(row) for row in layout.head[: header.first]}
        self.header_rows = {self.filled(row) for row in layout.head[header.first : header.end]}
        self.starts = {texts[0] for texts in self.header_rows | self.titles if texts}

    @staticmethod
    def filled(cells: Sequence[Cell]) -> tuple[str, ...]:
        return tuple(text.lower() for cell in cells if cell != "" and (text := text_of(cell)))

    def keeps(self, number: int, cells: Sequence[Cell]) -> bool:
        texts = filter(None, map(text_of, cells))
        first, second = next(texts, None), next(texts, None)
        if first is None:
            return False
        if reason := self._reason_to_skip(first.lower(), second, cells):
            self.reading.note_rows("skipped", reason, [number])
            if second is None and len(self.reading.footnotes) < _MOST_FOOTNOTES:
                self.reading.footnotes.append(first)
            if second is None and _SECTION.match(first.lower()):
                self.reading.captions[number] = first
            return False
        if len(cells) > self.width and self.layout.sheet.separator and self.filled(cells[self.width :]):
            advice = "A value may hold the separator: put it in quotation marks, or add the missing heading."
            self.reading.note("error", f"This row has more cells than there are headings. {advice}", row=number)
            return False
        return True

    def _reason_to_skip(self, first: str, second: str | None, cells: Sequence[Cell]) -> str:
        if first in self.starts and self.filled(cells) in self.header_rows:
            return "The headings again."
        if first in self.starts and self.filled(cells) in self.titles and (second or self.width > 1):
            return "The title again."
        if is_total(first):
            return "A total."
        if not first.strip("-=_:+|` ") and not "".join(self.filled(cells)).strip("-=_:+|` "):
            return "A ruled line."
        if (second is None and _SECTION.match(first)) or (_NOTE.match(first) and self._is_sparse(first, second, cells)):
            return f"A note, not data: {quoted(next(cell for cell in cells if text_of(cell)))}."
        return ""

    def _is_sparse(self, first: str, second: str | None, cells: Sequence[Cell]) -> bool:
        """Whether a row that starts like a note has nothing beside it to suggest that it is data."""
        others = self.filled(cells)[1:]
        if any(are_places([text]) for text in others):
            return False
        is_label = first.endswith((":", " by")) or not any(map(is_value, others))
        return second is None or (is_label and not any(re.fullmatch(r"[-\d.,% ]+", text) for text in others))
