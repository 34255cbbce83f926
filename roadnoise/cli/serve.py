"""`roadnoise serve [--demo] [--port N]`."""

import argparse
import subprocess
import sys

from django.conf import settings
from django.core.management import call_command
from django.db import connections

from assessments.errors import InputError
from roadnoise import environment, server
from roadnoise.cli.starting import check_settings, connect, migrate


def run(arguments: list[str]) -> None:
    options = _parse(arguments)
    connect()
    check_settings()
    if not settings.CSRF_TRUSTED_ORIGINS:
        # With no ROADNOISE_URL, links in invitations point at this port.
        settings.SITE_URL = f"http://127.0.0.1:{options.port}"
    migrate()
    call_command("clearsessions")
    exposed = settings.SITE_IS_PUBLIC or options.host not in settings.LOOPBACK_HOSTS
    _refuse_unsafe_demo(options.demo, exposed)
    address = server.free_address(options.host, options.port)
    advice = _prepare_accounts(options.demo)
    environment.remember_port(settings.DATA_DIR, options.port)
    connections.close_all()
    where = f"Roadnoise is at {settings.SITE_URL}/ (Ctrl+C stops it). Its data folder is {settings.DATA_DIR}."
    server.serve(address, options.port, lambda: print(where, advice, sep="\n", flush=True))


def _parse(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="roadnoise serve", description="Migrate the database and serve the site.")
    parser.add_argument("--demo", action="store_true", help="add a worked example and three accounts")
    parser.add_argument("--port", type=int, default=8000, metavar="N", help="default 8000")
    parser.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: this machine only)")
    options = parser.parse_args(arguments)
    if not 1 <= options.port <= 65535:
        raise InputError({"--port": "must be from 1 to 65535."})
    return options


def _demo_accounts() -> dict[str, str]:
    """The address of each role's demo account that can sign in."""
    from assessments.accounts.models import User
    from roadnoise import demo

    emails = {
        "Agency staff": demo.STAFF_EMAIL,
        "Contractor": demo.CONTRACTOR_EMAIL,
        "Council officer": demo.COUNCIL_EMAIL,
    }
    return {role: email for role, email in emails.items() if User.objects.filter(email=email, is_active=True).exists()}


def _refuse_unsafe_demo(wants_demo: bool, exposed: bool) -> None:
    from assessments.accounts.models import User
    from roadnoise import demo

    if exposed and (wants_demo or _demo_accounts()):
        raise InputError(
            {"": "The demo's password is public, so the demo is for this machine only. Use a data folder without it."}
        )
    if wants_demo and not demo.is_loaded() and User.objects.exists():
        raise InputError({"--demo": "would add accounts to real data. Give it a ROADNOISE_DATA_DIR of its own."})


def _prepare_accounts(wants_demo: bool) -> str:
    """Load the demo if that is asked for, and say how to sign in."""
    from assessments.accounts.models import User
    from roadnoise import demo

    if wants_demo and not demo.is_loaded():
        print("Building the demo, which takes up to a minute.", file=sys.stderr)
        # Its last steps need the road-noise engine, which meanwhile compiles on another core.
        with subprocess.Popen([sys.executable, "-m", "roadnoise.precompile"]):
            demo.load()
    if accounts := "".join(f"\n  {role:<17}{email}" for role, email in _demo_accounts().items()):
        return f"Sign in to the demo with the password {demo.PASSWORD} as:{accounts}"
    if User.objects.exists():
        return ""
    from assessments.people.way_in import first_administrator_link

    return f"Nobody can sign in yet. Make the first administrator's account here:\n{first_administrator_link()}"
