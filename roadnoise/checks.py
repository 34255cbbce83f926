"""Settings that are each valid but do not work together. `serve` and `worker` refuse to start on an error."""

from django.conf import settings
from django.core import checks


def check_settings(**_: object) -> list[checks.CheckMessage]:
    public = settings.SITE_IS_PUBLIC
    on_sqlite = str(settings.DATABASES["default"]["ENGINE"]).endswith("sqlite3")
    rules = [
        (
            public and settings.DEBUG,
            checks.ERROR,
            "ROADNOISE_DEBUG",
            "shows visitors your settings and data. Unset it.",
        ),
        (
            public and not settings.BEHIND_TLS,
            checks.WARNING,
            "ROADNOISE_URL",
            "does not start with https, so passwords cross the network unprotected. Put a TLS proxy in front.",
        ),
        (
            on_sqlite and settings.RUNS_BACKEND == "celery",
            checks.WARNING,
            "DATABASE_URL",
            "is not set, so Celery workers must be on this machine, with the same ROADNOISE_DATA_DIR.",
        ),
        (
            settings.STAFF_SIGN_IN == "microsoft" and not settings.SOCIALACCOUNT_PROVIDERS["microsoft"]["APPS"],
            checks.ERROR,
            "ROADNOISE_STAFF_SIGN_IN",
            "would shut staff out. Set ENTRA_TENANT_ID, ENTRA_CLIENT_ID and ENTRA_CLIENT_SECRET too.",
        ),
    ]
    return [
        checks.CheckMessage(level, message, obj=setting, id=f"roadnoise.{number:03}")
        for number, (applies, level, setting, message) in enumerate(rules, 1)
        if applies
    ]
