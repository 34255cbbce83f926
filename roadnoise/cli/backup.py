"""`roadnoise backup FILE`."""

import argparse
from pathlib import Path

from assessments.backups.backup import back_up
from assessments.errors import InputError
from roadnoise.cli.starting import connect


def run(arguments: list[str]) -> None:
    parser = argparse.ArgumentParser(
        prog="roadnoise backup", description="Write the database and all stored files to one zip file."
    )
    parser.add_argument("file", metavar="FILE", type=Path)
    destination = parser.parse_args(arguments).file
    if destination.exists():
        raise InputError({str(destination): "already exists. Give a new name."})
    connect()
    try:
        manifest = back_up(destination)
    except OSError as error:
        if error.errno is None:  # A fault of the bucket, not of this file.
            raise
        raise InputError({str(destination): f"could not be written ({error.strerror})."}) from None
    print(f"Saved {sum(manifest['rows'].values()):,} rows and {len(manifest['files']):,} files in {destination}.")
