from django.apps import AppConfig


class NoiseConfig(AppConfig):
    name = "construction.noise"
    label = "predictions"  # Its tables were released under this name.
