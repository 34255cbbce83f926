"""`roadnoise token EMAIL`."""

import argparse

from assessments.errors import InputError
from roadnoise.cli.starting import connect, require_migrated


def run(arguments: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="roadnoise token", description="Make an API token and print it.")
    parser.add_argument("email", metavar="EMAIL", help="whose access the token has")
    parser.add_argument("--name", default="Command line", help="how it is listed on that person's account page")
    options = parser.parse_args(arguments)
    connect()
    require_migrated()

    from assessments.accounts.models import User
    from assessments.accounts.tokens import make_token

    user = User.objects.filter(email=options.email.strip().lower(), is_active=True).first()
    if user is None:
        raise InputError({"EMAIL": f"nobody can sign in as {options.email}."})
    print(make_token(user, options.name)[1])
