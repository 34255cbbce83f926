"""`roadnoise calc METHOD FILE`."""

import argparse
import json
import sys
from pathlib import Path

from assessments.errors import InputError
from roadnoise.catalogues import CALCULATORS


def run(arguments: list[str]) -> None:
    parser = argparse.ArgumentParser(
        prog="roadnoise calc", description="One JSON object in and out, or a list of each."
    )
    parser.add_argument("method", choices=list(CALCULATORS), metavar="METHOD", help=", ".join(CALCULATORS))
    parser.add_argument("file", metavar="FILE", help="a JSON file, or - for standard input")
    options = parser.parse_args(arguments)
    result = CALCULATORS[options.method].run_json(_load(options.file))
    sys.stdout.write(json.dumps(result, allow_nan=False) + "\n")


def _load(name: str) -> object:
    try:
        return json.loads(sys.stdin.buffer.read() if name == "-" else Path(name).read_bytes())
    except OSError as error:
        raise InputError({name: f"cannot be read ({error.strerror})."}) from None
    except (ValueError, RecursionError) as error:
        raise InputError({"standard input" if name == "-" else name: f"is not JSON ({error})."}) from None
