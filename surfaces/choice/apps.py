from django.apps import AppConfig


class ChoiceConfig(AppConfig):
    name = "surfaces.choice"
