"""`roadnoise admin EMAIL`."""

import argparse

from roadnoise.cli.starting import connect, migrate


def run(arguments: list[str]) -> None:
    parser = argparse.ArgumentParser(
        prog="roadnoise admin",
        description="Make someone an administrator, and print a link at which they choose a password.",
    )
    parser.add_argument("email", metavar="EMAIL")
    parser.add_argument("--name", default="", help="their full name")
    parser.add_argument("--reset-two-step", action="store_true", help="for an administrator who has lost their phone")
    options = parser.parse_args(arguments)
    connect()
    migrate()

    from assessments.accounts.policy import must_use_microsoft
    from assessments.people import services as people
    from assessments.people import way_in

    user = people.make_administrator(options.email, options.name)
    if options.reset_two_step:
        people.reset_two_step(user)
    if must_use_microsoft(user):
        print(f"{user.email} is an administrator. If Microsoft will not let them in, this works once, for 15 minutes:")
        print(way_in.sign_in_link(user))
    else:
        print(f"{user.email} is an administrator. With the server running, choose a password here within three days:")
        print(people.password_link(user))
