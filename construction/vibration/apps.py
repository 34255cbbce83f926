from django.apps import AppConfig


class VibrationConfig(AppConfig):
    name = "construction.vibration"
