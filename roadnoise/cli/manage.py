"""`roadnoise manage ...`."""

from django.core.management import execute_from_command_line

from roadnoise.cli.starting import load_django


def run(arguments: list[str]) -> None:
    load_django()
    execute_from_command_line(["roadnoise manage", *arguments])
