import random

import pytest

from assessments.parsing.cells import Unreadable
from assessments.parsing.formats import chunks
from assessments.parsing.formats.delimited import TextRows

CELLS = ["1", "", "ā", " 2", "22:00"]
QUOTED = ['"a"', '"a,b"', '"two\nlines"', '"', '5" pipe']


def outcome(read):
    try:
        return read()
    except Unreadable as refusal:
        return str(refusal)


def awkward_text(rng, separator):
    cells = CELLS * 12 + QUOTED * rng.randint(0, 1)
    lines = [separator.join(rng.choices(cells, k=rng.choice([3] * 12 + [0, 2, 4]))) for _ in range(rng.randint(0, 14))]
    return rng.choice(["\n", "\r\n", "\r"]).join(lines) + rng.choice(["", "\n"])


@pytest.mark.parametrize("separator", [",", "\t", " ", "  "])
def test_chunks_hold_the_same_rows_as_reading_one_at_a_time(monkeypatch, separator):
    monkeypatch.setattr(chunks, "CHUNK_ROWS", 3)
    rng = random.Random(1)
    for _ in range(400):
        encoding, start = rng.choice(["utf-8-sig", "utf-16"]), rng.randint(0, 3)
        rows = TextRows(awkward_text(rng, separator).encode(encoding), encoding, separator)
        together = outcome(lambda: [row for chunk in rows.chunks(start) for row in chunk.rows()])  # noqa: B023
        assert together == outcome(lambda: list(rows())[start:])  # noqa: B023


def test_an_even_chunk_fits_only_when_its_spare_cells_are_empty():
    chunk = chunks.EvenChunk(["a", "1", "", "b", "", ""], 3)
    assert (len(chunk), chunk.column(1)) == (2, ["1", ""])
    assert [chunk.fits(width) for width in (1, 2, 3, 4)] == [False, True, True, False]
