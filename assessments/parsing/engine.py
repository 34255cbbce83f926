"""File to sheets, sheets to one table, table to rows."""

from assessments.parsing import limits
from assessments.parsing.cells import Unreadable
from assessments.parsing.formats.detect import open_sheets
from assessments.parsing.layout import choose_layout
from assessments.parsing.result import Choices, Ground, Reading
from assessments.parsing.spec import Reader


def too_large(reader: Reader) -> str:
    return f"The file is larger than {reader.max_bytes // limits.MEGABYTE} MB. Split it, or cut it down."


def read_file(reader: Reader, data: bytes, name: str, choices: Choices, ground: Ground | None) -> Reading:
    reading = Reading(choices, ground=ground)
    try:
        if len(data) > reader.max_bytes:
            raise Unreadable(too_large(reader))
        layout = choose_layout(reader, open_sheets(data, reading), reading)
        if layout and reading.ok:
            reader.collect(layout, reading)
        if reading.ok and not reading.rows:
            raise Unreadable("The file has headings, but no rows that can be used.")
        if reading.ok and reader.finish:
            reader.finish(reading)
    except Unreadable as refusal:
        reading.note("error", str(refusal))
    reading.close()
    return reading
