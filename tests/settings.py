"""The real settings, with a throwaway data folder and quick password hashing."""

import atexit
import os
import shutil
import tempfile

os.environ["ROADNOISE_DATA_DIR"] = tempfile.mkdtemp(prefix="roadnoise-test-")
atexit.register(shutil.rmtree, os.environ["ROADNOISE_DATA_DIR"], ignore_errors=True)

from roadnoise.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
RUNS_BACKEND = "inline"
# Spares each test client a scan of every static file.
WHITENOISE_AUTOREFRESH = True
