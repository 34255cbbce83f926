from django.apps import AppConfig
from django.core import checks

from roadnoise.checks import check_settings


class RoadnoiseConfig(AppConfig):
    name = "roadnoise"

    def ready(self) -> None:
        checks.register(check_settings, "roadnoise")
