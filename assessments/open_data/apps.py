from django.apps import AppConfig


class OpenDataConfig(AppConfig):
    name = "assessments.open_data"
