"""Reports save space by setting one list in two halves, side by side. This puts one under the other."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from assessments.parsing.cells import Cell, is_empty
from assessments.parsing.formats.sheet import Sheet
from assessments.parsing.header import Header
from assessments.parsing.headings import Matcher

_SAID = "Lists side by side under the same headings were read as one. Row numbers carry on down each in turn."


def stacked(sheet: Sheet, head: Sequence[Sequence[Cell]], header: Header, matcher: Matcher) -> Sheet | None:
    """The sheet as one list, if all its headings repeat across the page."""
    named = [position for position, heading in enumerate(header.headings) if heading]
    meanings = [match.column.key if (match := matcher.match(text)) else text for text in header.headings if text]
    copies = meanings.count(meanings[0]) if meanings else 0
    size = len(meanings) // max(copies, 1)
    if copies < 2 or size < 2 or meanings != meanings[:size] * copies:
        return None
    blocks = [named[start : start + size] for start in range(0, len(named), size)]
    # The same column in other units, or under "2027" and "2047", is an alternative and not more of the list.
    headings = {tuple(header.headings[at].lower().partition(" (cont")[0] for at in block) for block in blocks}
    above = head[header.first - 1] if header.first else ()
    if len(headings) > 1 or len({cell for cell in above if not is_empty(cell)}) > 1:
        return None

    def rows() -> Iterator[Sequence[Cell]]:
        yield from head[: header.first]
        for block in blocks:
            for row in islice(sheet.rows(), header.first if block is blocks[0] else header.end, None):
                yield [row[at] if at < len(row) else "" for at in block]

    return replace(sheet, rows=rows, notes=[*sheet.notes, ("converted", _SAID, ())])
