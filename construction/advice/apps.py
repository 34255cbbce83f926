from django.apps import AppConfig


class AdviceConfig(AppConfig):
    name = "construction.advice"
