from django.apps import AppConfig


class ResealsConfig(AppConfig):
    name = "surfaces.reseals"
