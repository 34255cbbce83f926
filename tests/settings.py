"""The real settings, with a throwaway data folder and quick password hashing."""

import atexit
import gc
import os
import shutil
import tempfile

os.environ["ROADNOISE_DATA_DIR"] = tempfile.mkdtemp(prefix="roadnoise-test-")
atexit.register(shutil.rmtree, os.environ["ROADNOISE_DATA_DIR"], ignore_errors=True)
# A developer's own mail server, broker or bucket must never be reached from a test. DATABASE_URL is honoured.
for name in ("ROADNOISE_URL", "CELERY_BROKER_URL", "EMAIL_URL", "ROADNOISE_S3_BUCKET"):
    os.environ.pop(name, None)
# Nor open data. Servers that tests start inherit these, and GDAL's connections are not Python's to refuse.
os.environ.pop("ROADNOISE_OPEN_DATA", None)
for name in ("LINZ", "NZTA", "ELEVATION", "TILES"):
    os.environ[f"ROADNOISE_{name}_URL"] = "http://127.0.0.1:9"

from roadnoise.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
RUNS_BACKEND = "inline"
# Spares each test client a scan of every static file.
WHITENOISE_AUTOREFRESH = True
# Counts would carry over from test to test. The tests of the limits switch them on again.
ACCOUNT_RATE_LIMITS = False
API_REQUESTS_A_MINUTE = 1_000_000

if (database := DATABASES["default"])["ENGINE"].endswith("sqlite3"):  # noqa: F405
    # A file, so that threads and the live server get real connections of their own.
    database["TEST"] = {"NAME": os.environ["ROADNOISE_DATA_DIR"] + "/test.sqlite3"}
    database["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
# The live server's threads end with their requests.
database["CONN_MAX_AGE"] = 0

# As the commands do, for speed.
gc.set_threshold(100_000)
