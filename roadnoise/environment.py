"""Reads the settings that an operator gives as environment variables, and explains any that cannot be used."""

import email.errors
import email.policy
import os
import re
import secrets
import tempfile
from contextlib import suppress
from ipaddress import IPv4Network, IPv6Network, ip_network
from pathlib import Path
from urllib.parse import SplitResult, parse_qsl, unquote, urlencode, urlsplit

import dj_database_url

from assessments.errors import InputError

SHORTEST_SECRET_KEY = 50
MAIL_PORTS = {"smtp": 25, "smtp+tls": 587, "smtps": 465}
SHARED_ENTRA_TENANTS = {"common", "organizations", "consumers"}


def text(name: str, default: str = "") -> str:
    return os.environ.get(name, "").strip() or default


def choice(name: str, choices: tuple[str, ...], default: str) -> str:
    if (value := text(name, default).lower()) not in choices:
        raise InputError({name: f"must be one of {', '.join(filter(None, choices))}."})
    return value


def flag(name: str) -> bool:
    return choice(name, ("1", "true", "yes", "0", "false", "no"), "0") in ("1", "true", "yes")


def number(name: str, default: int, least: int = 1) -> int:
    value = text(name, str(default))
    if not value.isdecimal() or int(value) < least:
        raise InputError({name: f"must be a whole number, {least} or more."})
    return int(value)


def address(name: str, schemes: tuple[str, ...], example: str) -> SplitResult | None:
    if not (value := text(name)):
        return None
    try:
        parts = urlsplit(value)
        usable = parts.scheme in schemes and parts.hostname and parts.port != 0
    except ValueError:
        usable = False
    if not usable:
        # The value is not repeated, because it may hold a password.
        raise InputError({name: f"must look like {example}."})
    return parts


def site_address() -> SplitResult | None:
    site = address("ROADNOISE_URL", ("https", "http"), "https://roadnoise.example.govt.nz")
    if site and (site.path.strip("/") or site.query or site.username):
        raise InputError({"ROADNOISE_URL": "must have no path: Roadnoise needs a host name of its own."})
    return site


def proxies(default: str) -> tuple[bool, list[IPv4Network | IPv6Network]]:
    """Whether whatever connects is a proxy (`*`), and the addresses of the others."""
    given = text("ROADNOISE_PROXY", default).replace(",", " ").split()
    try:
        networks = [ip_network(re.sub(r"(?i)^::ffff:(?=[\d.]+$)", "", each), False) for each in given if each != "*"]
    except ValueError:
        raise InputError({"ROADNOISE_PROXY": "must list IP addresses or ranges, as in 127.0.0.1,10.0.0.0/8."}) from None
    return "*" in given, networks


def remember_port(folder: Path, port: int) -> None:
    """So that links from other commands lead to the server."""
    with suppress(OSError):
        (folder / "last-port").write_text(str(port))


def last_port(folder: Path) -> int:
    try:
        return int((folder / "last-port").read_text())
    except (OSError, ValueError):
        return 8000


def data_folder() -> Path:
    folder = Path(text("ROADNOISE_DATA_DIR", "~/.roadnoise")).expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise InputError({"ROADNOISE_DATA_DIR": f"{folder} cannot be used ({error.strerror})."}) from None
    if not os.access(folder, os.W_OK):
        raise InputError({"ROADNOISE_DATA_DIR": f"{folder} cannot be written to by this user."})
    return folder


def secret_key(folder: Path) -> str:
    """The operator's key, or one made on first use and kept in the data folder."""
    if given := text("ROADNOISE_SECRET_KEY"):
        if len(given) < SHORTEST_SECRET_KEY or len(set(given)) < 10:
            raise InputError({"ROADNOISE_SECRET_KEY": f"must be {SHORTEST_SECRET_KEY} or more random characters."})
        return given
    kept = folder / "secret-key"
    if not kept.exists():
        with tempfile.NamedTemporaryFile("w", dir=folder, delete=False) as new:
            new.write(secrets.token_urlsafe(SHORTEST_SECRET_KEY))
        try:
            # Linking fails if the name is taken, so processes that start together agree on one key.
            kept.hardlink_to(new.name)
        except FileExistsError:
            pass
        except OSError:
            Path(new.name).replace(kept)
        Path(new.name).unlink(missing_ok=True)
    return kept.read_text().strip()


def database(folder: Path) -> dict[str, object]:
    reuse = {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}
    if not (url := text("DATABASE_URL")):
        # Taking the write lock at the start of a transaction makes writers queue. Otherwise one that has
        # read first fails at once with "database is locked". In WAL mode readers never wait.
        options = {"transaction_mode": "IMMEDIATE", "timeout": 60, "init_command": "PRAGMA journal_mode=WAL"}
        return {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": folder / "roadnoise.sqlite3",
            "OPTIONS": options,
        } | reuse
    try:
        parsed = dj_database_url.parse(url)
    except ValueError:
        parsed = {}
    if parsed.get("ENGINE") != "django.db.backends.postgresql" or not parsed["NAME"]:
        example = "postgres://user:password@host/database, with any symbols in the password percent-encoded"
        raise InputError({"DATABASE_URL": f"must look like {example}. Leave it unset to use SQLite."})
    return {**parsed, "OPTIONS": {"connect_timeout": 10, **parsed.get("OPTIONS", {})}, **reuse}


def broker() -> str:
    given = address("CELERY_BROKER_URL", ("redis", "rediss"), "redis://host:6379/0")
    if given is None or given.scheme == "redis":
        return given.geturl() if given else ""
    # Left to itself, Celery accepts any certificate.
    options = {"ssl_cert_reqs": "required"} | dict(parse_qsl(given.query))
    if options["ssl_cert_reqs"].lower().removeprefix("cert_") != "none":
        options["ssl_check_hostname"] = "true"
    return given._replace(query=urlencode(options)).geturl()


def sender(default: str) -> str:
    if not (given := text("ROADNOISE_FROM_EMAIL")):
        return default
    try:
        header = email.policy.default.header_factory("From", given)
        (one,) = header.addresses
        flaws = [flaw for flaw in header.defects if not isinstance(flaw, email.errors.ObsoleteHeaderDefect)]
        usable = one.username and one.domain and one.username.isascii() and not flaws and given.isprintable()
    except (ValueError, IndexError, AttributeError):
        usable = False
    if not usable:
        example = '"Noise team, Waka Kotahi" <noise@example.govt.nz>'
        raise InputError({"ROADNOISE_FROM_EMAIL": f"must be one address. Quote a name with a comma in it: {example}"})
    return given


def mail_server() -> dict[str, str | int | None]:
    """Where to send mail, or nothing if there is no mail server."""
    example = "smtp+tls://user:password@host:587 (or smtps:// or smtp://)"
    if (server := address("EMAIL_URL", tuple(MAIL_PORTS), example)) is None:
        return {}
    return {
        "host": server.hostname,
        "port": server.port or MAIL_PORTS[server.scheme],
        "user": unquote(server.username or ""),
        "password": unquote(server.password or ""),
        "scheme": server.scheme,
    }


def file_storage() -> dict[str, object]:
    if not (bucket := text("ROADNOISE_S3_BUCKET")):
        return {"BACKEND": "django.core.files.storage.FileSystemStorage"}
    endpoint = address("ROADNOISE_S3_ENDPOINT", ("https", "http"), "https://s3.example.govt.nz")
    options = {
        "bucket_name": bucket,
        "endpoint_url": endpoint and endpoint.geturl(),
        "region_name": text("AWS_REGION") or None,
        # As on disk, a second upload with the same name must not replace the first.
        "file_overwrite": False,
        "max_memory_size": 8 * 1024 * 1024,
    }
    return {"BACKEND": "assessments.storage.bucket.Bucket", "OPTIONS": options}


def entra_apps() -> list[dict[str, object]]:
    names = ("ENTRA_TENANT_ID", "ENTRA_CLIENT_ID", "ENTRA_CLIENT_SECRET")
    tenant, client, secret = values = [text(name) for name in names]
    if not any(values):
        return []
    if not all(values):
        raise InputError({name: "is needed for Microsoft sign-in." for name in names if not text(name)})
    if tenant.lower() in SHARED_ENTRA_TENANTS:
        raise InputError({"ENTRA_TENANT_ID": f"must be your own tenant's id: '{tenant}' admits any Microsoft account."})
    return [{"client_id": client, "secret": secret, "settings": {"tenant": tenant}}]
