"""`roadnoise read KIND FILE`."""

import argparse
import json
import sys
from pathlib import Path

from assessments.errors import InputError
from assessments.parsing.plain import json_default, plain_problem
from assessments.parsing.result import Choices, Reading
from assessments.parsing.spec import Reader
from roadnoise.catalogues import READERS

_ROWS_AT_A_TIME = 10_000


def run(arguments: list[str]) -> None:
    options = _parser().parse_args(arguments)
    reader = READERS[options.kind]
    choices = Choices(
        options.sheet,
        options.header_row,
        dict(options.column),
        values=dict(options.value),
        options=dict(options.option),
    )
    keys = [column.key for column in reader.all_columns]
    if unknown := [key for key in (*choices.columns.values(), *choices.values) if key and key not in keys]:
        raise InputError({"": f"“{unknown[0]}” is not one of this kind's columns: {', '.join(keys)}."})
    reading = reader.read(_load(options.file, reader), options.file, choices)
    _print(reading)
    reading.raise_if_blocked()


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="roadnoise read", description="Check a file and print its rows. Saves nothing."
    )
    parser.add_argument("kind", choices=list(READERS), metavar="KIND", help=", ".join(READERS))
    parser.add_argument("file", metavar="FILE", help="the file, or - for standard input")
    parser.add_argument("--sheet", default="", help="the sheet or layer to read")
    parser.add_argument("--header-row", type=int, metavar="N", help="the row that holds the headings; 0 for none")
    parser.add_argument(
        "--column", type=_pair, action="append", default=[], metavar="HEADING=KEY", help="what a column is: dB=lw_db"
    )
    parser.add_argument(
        "--value", type=_pair, action="append", default=[], metavar="KEY=N", help="for rows that have none: height_m=2"
    )
    parser.add_argument(
        "--option",
        type=_pair,
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="crs, decimal_mark, date_order, encoding, distance_unit, latitudes, heights, features, part_width, "
        "stamps, lengths, first_day, clock or on_time_out_of: crs=EPSG:27200",
    )
    return parser


def _pair(text: str) -> tuple[str, str]:
    name, equals, value = text.rpartition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"“{text}” has no = in it")
    return name, value


def _load(name: str, reader: Reader) -> bytes:
    try:
        with sys.stdin.buffer if name == "-" else Path(name).open("rb") as file:
            return file.read(reader.max_bytes + 1)
    except OSError as error:
        raise InputError({name: f"cannot be read ({error.strerror})."}) from None


def _print(reading: Reading) -> None:
    """In pieces, because a long log's JSON is larger than the log."""
    encode = json.JSONEncoder(default=json_default, allow_nan=False).encode
    sys.stdout.write('{"rows": [')
    for start in range(0, len(reading.rows), _ROWS_AT_A_TIME):
        sys.stdout.write((", " if start else "") + encode(reading.rows[start : start + _ROWS_AT_A_TIME])[1:-1])
    problems = [plain_problem(problem) for problem in reading.problems]
    sys.stdout.write(f'], "problems": {encode(problems)}, "summary": {encode(reading.summary)}}}\n')
