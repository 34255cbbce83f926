from django.apps import AppConfig


class QualityConfig(AppConfig):
    name = "construction.quality"
