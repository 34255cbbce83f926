"""The site for another WSGI server, with the threads that recover runs and send mail."""

import os

from django.core.wsgi import get_wsgi_application

from roadnoise.gateway import gateway

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "roadnoise.settings")
application = gateway(get_wsgi_application())

from roadnoise.background import start_background_work  # noqa: E402

start_background_work()
