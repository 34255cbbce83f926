from roadnoise import settings as real
from roadnoise.settings import *  # noqa: F403

INSTALLED_APPS = [*real.INSTALLED_APPS, "tests.stack.gated"]
MIDDLEWARE = [*real.MIDDLEWARE, "tests.stack.gated.middleware.hold_after_statement"]
ROOT_URLCONF = "tests.stack.gated.urls"
