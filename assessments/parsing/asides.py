"""Footers, captions and totals that show themselves only once a table's cells have been parsed."""

import re
from collections.abc import Sequence

from assessments.parsing.body import Sieve, is_total
from assessments.parsing.cells import Cell, quoted, text_of
from assessments.parsing.header import is_value
from assessments.parsing.layout import Layout
from assessments.parsing.result import Reading

_CAPITALS = re.compile(r"[A-Z][A-Z &/-]{4,}")


def asides(
    layout: Layout, body: dict[int, Sequence[Cell]], faults: dict[int, list[tuple[int, str]]], reading: Reading
) -> set[int]:
    """The numbers of the rows that are not data. Each is reported."""
    if layout.sheet.geometries is not None:
        return set()
    dropped = _footers(body, reading) | _captions(layout, body, reading)
    used = [at for positions in reading.positions.values() for at in positions]
    columns = layout.matcher.columns
    first_is_optional = any(0 in at and not columns[key].required for key, at in reading.positions.items())
    for number in [number for number in faults if number not in reading.captions][:1000]:
        texts = Sieve.filled(body[number])
        matches = {match.column.key for text in texts if (match := layout.matcher.match(text))}
        if len(matches) > 1 and not any(map(is_value, texts)):
            message = "A second table with different headings starts here. Upload each table on its own."
            reading.note("error", message, row=number)
            dropped.add(number)
        elif any(map(is_total, texts)) or (number == next(reversed(body)) and _adds_up(body, number, texts)):
            reading.note_rows("skipped", "A total.", [number])
            dropped.add(number)
        elif len(texts) == 1 and texts[0].isdigit() and not any(text_of(body[number][at]) for at in used):
            reading.note_rows("skipped", "Numbered, but empty.", [number])
            dropped.add(number)
        elif len(texts) == 1 and _is_caption(body[number], faults[number], texts[0], first_is_optional):
            reading.note_rows("skipped", f"A note, not data: {quoted(_lone(body[number]))}.", [number])
            dropped.add(number)
    return dropped


def _adds_up(body: dict[int, Sequence[Cell]], last: int, texts: Sequence[str]) -> bool:
    """Whether the last row is an unlabelled total: only numbers, one of which is the sum of its column."""
    if len(body) < 3 or not all(map(is_value, texts)):
        return False
    for position, total in enumerate(map(text_of, body[last])):
        above = (text_of(cells[position]) for at, cells in body.items() if at != last and position < len(cells))
        if total == str(sum(int(digits) for text in above for digits in re.findall(r"^[0-9]{1,15}", text))) != "0":
            return True
    return False


def _lone(cells: Sequence[Cell]) -> Cell:
    return next(cell for cell in cells if text_of(cell))


def _is_caption(cells: Sequence[Cell], faults: list[tuple[int, str]], text: str, first_is_optional: bool) -> bool:
    """Whether a row's only cell is words in the first column, where a number, a date or a mere grouping belongs."""
    is_words = text[0].isalpha() and "(" not in text[:20] and bool(text_of(cells[0]))
    return is_words and (first_is_optional or any(at == 0 for at, _ in faults))


def _captions(layout: Layout, body: dict[int, Sequence[Cell]], reading: Reading) -> set[int]:
    """Lone words that head a group of rows. With no row below them, they head nothing and are kept."""
    names_a_group, heads_something, captions = layout.reader.names_a_group, False, {}
    for number, cells in reversed(body.items()):
        is_named = names_a_group and len(texts := Sieve.filled(cells)) == 1 and names_a_group(texts[0])
        if (is_named and heads_something) or _stands_out(cells, body.get(number + 1, [""])):
            captions[number] = text_of(_lone(cells))
        elif not is_named:
            heads_something = True
    for number, text in reversed(captions.items()):
        reading.note_rows("warning", f"Taken to be a heading, and left out: {quoted(text)}.", [number])
    reading.captions |= captions
    return set(captions)


def _stands_out(cells: Sequence[Cell], below: Sequence[Cell]) -> bool:
    """Whether a row is lone words in capitals, above a fuller row that is not in capitals."""
    text = cells[0] if cells else ""
    if not (isinstance(text, str) and _CAPITALS.fullmatch(text) and len(Sieve.filled(cells)) == 1):
        return False
    return len(Sieve.filled(below)) > 1 and text_of(below[0]) != text_of(below[0]).upper()


def _footers(body: dict[int, Sequence[Cell]], reading: Reading) -> set[int]:
    """Sentences on their own below the table, after a blank row."""
    tail = []
    for number in reversed(body):
        texts = Sieve.filled(body[number])
        if len(texts) > 1:
            break
        tail.append((number, texts[0]))
    else:
        return set()
    footers, after_gap = set(), False
    for number, text in reversed(tail):
        after_gap = after_gap or number - 1 not in body
        if after_gap and (len(text.split()) > 6 or ": " in text or text.endswith((".", " ltd", " limited"))):
            reading.note_rows("skipped", f"A note, not data: {quoted(_lone(body[number]))}.", [number])
            reading.footnotes.append(text)
            footers.add(number)
    return footers
