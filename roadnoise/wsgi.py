"""The site, with the thread that recovers interrupted runs."""

import os

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "roadnoise.settings")
application = get_wsgi_application()

from assessments.runs.sweeper import start_sweeper  # noqa: E402

start_sweeper()
