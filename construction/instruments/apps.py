from django.apps import AppConfig


class InstrumentsConfig(AppConfig):
    name = "construction.instruments"
