"""Reports save space by setting one list in two halves, side by side. This puts one under the other."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from assessments.parsing.cells import Cell, is_empty, text_of
from assessments.parsing.formats.sheet import Sheet
from assessments.parsing.header import Header
from assessments.parsing.headings import Matcher
from assessments.parsing.spec import Reader

_SAID = "Lists side by side under the same headings were read as one. Row numbers carry on down each in turn."


def stacked(
    sheet: Sheet, head: Sequence[Sequence[Cell]], header: Header, matcher: Matcher, reader: Reader
) -> Sheet | None:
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
    captions = [text_of(above[block[0]]) if block[0] < len(above) else "" for block in blocks]
    are_groups = reader.names_a_group is not None and all(map(reader.names_a_group, captions))
    if len(headings) > 1 or (len({cell for cell in above if not is_empty(cell)}) > 1 and not are_groups):
        return None

    def rows() -> Iterator[Sequence[Cell]]:
        yield from head[: header.first - are_groups]
        yield from _cut(head[header.first : header.end], blocks[0])
        for block, caption in zip(blocks, captions, strict=True):
            if are_groups:
                yield [caption]
            yield from _cut(islice(sheet.rows(), header.end, None), block)

    return replace(sheet, rows=rows, notes=[*sheet.notes, ("converted", _SAID, ())])


def _cut(rows: Iterable[Sequence[Cell]], block: Sequence[int]) -> Iterator[Sequence[Cell]]:
    return ([row[at] if at < len(row) else "" for at in block] for row in rows)
