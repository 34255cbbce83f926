from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules


class RunsConfig(AppConfig):
    name = "assessments.runs"

    def ready(self) -> None:
        # Each feature registers its kinds of run in a module of this name.
        autodiscover_modules("runs")
