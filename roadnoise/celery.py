"""The Celery app, used when CELERY_BROKER_URL is set. The database, not the broker, knows what is left to do."""

import os

from celery import Celery, signals

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "roadnoise.settings")

app = Celery("roadnoise")
app.config_from_object("django.conf:settings", namespace="CELERY")


@app.task(name="roadnoise.execute_job")
def execute_job(job_id: int) -> None:
    from assessments.runs.worker import execute

    execute(job_id)


@signals.setup_logging.connect
def keep_django_logging(**_: object) -> None:
    """Listening to this signal stops Celery from replacing the LOGGING setting."""
