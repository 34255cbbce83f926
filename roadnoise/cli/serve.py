"""`roadnoise serve [--demo] [--port N]`."""

import argparse
import gc
import signal
import subprocess
import sys
import threading
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.urls import get_resolver
from waitress.server import create_server

from assessments.documents import figures
from assessments.errors import InputError
from roadnoise.cli.starting import check_settings, connect, migrate

LARGEST_REQUEST_BYTES = 640 * 1024 * 1024


def run(arguments: list[str]) -> None:
    options = _parse(arguments)
    connect()
    check_settings()
    if not settings.CSRF_TRUSTED_ORIGINS:
        # With no ROADNOISE_URL, links in invitations point at this port.
        settings.SITE_URL = f"http://127.0.0.1:{options.port}"
    migrate()
    call_command("clearsessions")
    advice = _prepare_accounts(options.demo, settings.SITE_IS_PUBLIC or options.host not in settings.LOOPBACK_HOSTS)
    server = _listen(options)
    print(f"Roadnoise is at {settings.SITE_URL}/ (Ctrl+C stops it). Its data folder is {settings.DATA_DIR}.")
    print(advice, flush=True)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    threading.Thread(target=figures.warm_up, name="warm-up").start()
    server.run()


def _parse(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="roadnoise serve", description="Migrate the database and serve the site.")
    parser.add_argument("--demo", action="store_true", help="add a worked example and three accounts")
    parser.add_argument("--port", type=int, default=8000, metavar="N", help="default 8000")
    parser.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: this machine only)")
    options = parser.parse_args(arguments)
    if not 1 <= options.port <= 65535:
        raise InputError({"--port": "must be from 1 to 65535."})
    return options


def _prepare_accounts(wants_demo: bool, exposed: bool) -> str:
    """Load the demo if that is asked for and safe, and say how to sign in."""
    from assessments.accounts.models import User
    from roadnoise import demo

    emails = {
        "Agency staff": demo.STAFF_EMAIL,
        "Contractor": demo.CONTRACTOR_EMAIL,
        "Council officer": demo.COUNCIL_EMAIL,
    }
    has_demo = User.objects.filter(email__in=emails.values(), is_active=True).exists()
    if exposed and (wants_demo or has_demo):
        raise InputError(
            {"": "The demo's password is public, so the demo is for this machine only. Use a data folder without it."}
        )
    if wants_demo and not demo.is_loaded():
        if User.objects.exists():
            raise InputError({"--demo": "would add accounts to real data. Give it a ROADNOISE_DATA_DIR of its own."})
        print("Building the demo, which takes up to a minute.", file=sys.stderr)
        # Its last steps need the road-noise engine, which meanwhile compiles on another core.
        with subprocess.Popen([sys.executable, "-m", "roadnoise.precompile"]):
            demo.load()
    if wants_demo or has_demo:
        accounts = "".join(f"\n  {role:<17}{email}" for role, email in emails.items())
        return f"Sign in to the demo with the password {demo.PASSWORD} as:{accounts}"
    return "" if User.objects.exists() else "Nobody can sign in yet. Run `roadnoise admin EMAIL` to add yourself."


def _listen(options: argparse.Namespace) -> Any:
    from roadnoise.wsgi import application

    # Import every page now rather than during the first visit, and spare the garbage collector from revisiting it all.
    get_resolver().reverse_dict  # noqa: B018
    gc.freeze()
    proxy = {"trusted_proxy": settings.TRUSTED_PROXY, "trusted_proxy_headers": "x-forwarded-for x-forwarded-proto"}
    try:
        return create_server(
            application,
            host=options.host,
            port=options.port,
            threads=settings.WEB_THREADS,
            connection_limit=500,
            ident="Roadnoise",
            max_request_body_size=LARGEST_REQUEST_BYTES,
            url_scheme="https" if settings.BEHIND_TLS else "http",
            **(proxy if settings.TRUSTED_PROXY else {}),
        )
    except OSError as error:
        raise InputError({"--port": f"cannot listen on {options.host}:{options.port} ({error.strerror})."}) from None
    except ValueError:
        raise InputError({"--host": f"{options.host} is not an address of this machine."}) from None
