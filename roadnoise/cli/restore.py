"""`roadnoise restore FILE`."""

import argparse
from pathlib import Path

from assessments.backups.backup import restore
from roadnoise.cli.starting import connect


def run(arguments: list[str]) -> None:
    parser = argparse.ArgumentParser(
        prog="roadnoise restore", description="Load a backup into an unused database, SQLite or PostgreSQL."
    )
    parser.add_argument("file", metavar="FILE", type=Path)
    source = parser.parse_args(arguments).file
    connect()
    manifest = restore(source)
    print(f"Restored {sum(manifest['rows'].values()):,} rows and {len(manifest['files']):,} files from {source}.")
