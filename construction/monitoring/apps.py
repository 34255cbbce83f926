from importlib import import_module

from django.apps import AppConfig


class MonitoringConfig(AppConfig):
    name = "construction.monitoring"

    def ready(self) -> None:
        import_module(f"{self.name}.signals")
