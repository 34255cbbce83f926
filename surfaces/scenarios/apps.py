from django.apps import AppConfig


class ScenariosConfig(AppConfig):
    name = "surfaces.scenarios"
