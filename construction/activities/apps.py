from django.apps import AppConfig


class ActivitiesConfig(AppConfig):
    name = "construction.activities"
