from django.apps import AppConfig


class ScreeningsConfig(AppConfig):
    name = "assessments.screenings"
