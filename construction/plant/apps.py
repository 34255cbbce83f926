from django.apps import AppConfig


class PlantConfig(AppConfig):
    name = "construction.plant"
