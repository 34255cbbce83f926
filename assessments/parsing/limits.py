"""Limits on what is read, each well above real use. docs/uploads.md states them."""

from collections.abc import Iterator
from itertools import islice

from assessments.parsing.cells import Unreadable

MEGABYTE = 1024 * 1024

FILE_BYTES = 200 * MEGABYTE
LOG_BYTES = 600 * MEGABYTE
UNPACKED_BYTES = 600 * MEGABYTE
ARCHIVE_MEMBERS = 2_000

ROWS = 250_000
LOG_ROWS = 3_000_000
COLUMNS = 2_000
WORKBOOK_CELLS = 20_000_000
VERTICES = 5_000_000
TERRAIN_CELLS = 50_000_000
TERRAIN_SOURCE_CELLS = 1_000_000_000

# How far down a sheet its headings may be.
HEADING_ROWS = 400

WORKER_BYTES = 3072 * MEGABYTE
WORKER_SECONDS = 120


def too_many_vertices() -> Unreadable:
    return Unreadable(f"The shapes have more than {VERTICES:,} vertices. Simplify them or cut the area down.")


def too_many_features() -> Unreadable:
    return Unreadable(f"The file has more than {ROWS:,} features. Cut it down to the project's area.")


def refuse_more_than(most: int, marks: Iterator[object], refusal: Unreadable) -> None:
    """Count things in a file's text, before parsing makes objects many times its size."""
    if next(islice(marks, most, None), None) is not None:
        raise refusal
