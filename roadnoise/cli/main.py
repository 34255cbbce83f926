"""Dispatches to one module for each command, importing only that one so that `calc` starts quickly."""

import argparse
import io
import sys
from collections.abc import Sequence
from importlib import import_module

from assessments.errors import InputError

BAD_INPUT = 2

COMMANDS = {
    "serve": "migrate the database and serve the site",
    "calc": "run a calculator on a JSON file",
    "read": "check a file with the reader that uploads use",
    "worker": "carry out calculations queued through Celery",
    "admin": "make someone an administrator",
    "backup": "write the database and files to one zip file",
    "restore": "load a backup into an unused database",
    "token": "make an API token",
    "manage": "run one of Django's management commands",
}


def main(argv: Sequence[str] | None = None) -> None:
    arguments = list(sys.argv[1:] if argv is None else argv)
    parser = argparse.ArgumentParser(
        prog="roadnoise",
        description="Assess and manage noise and vibration from New Zealand state highways.",
        epilog="commands:\n" + "\n".join(f"  {name:<14}{purpose}" for name, purpose in COMMANDS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("command", choices=COMMANDS, metavar="COMMAND", help="add --help after it for its options")
    command = parser.parse_args(arguments[:1]).command
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout.errors == "strict":
        # On Windows, redirected output has a code page with no macrons, which a path or a name may hold.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        import_module(f"roadnoise.cli.{command.replace('-', '_')}").run(arguments[1:])
    except InputError as error:
        print(f"roadnoise {command}: {error}", file=sys.stderr)
        sys.exit(BAD_INPUT)
    except Exception as error:
        if command in ("calc", "read") or not (reason := import_module("assessments.storage.faults").explain(error)):
            raise
        sys.exit(f"roadnoise {command}: {reason}")
