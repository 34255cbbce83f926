from django.apps import AppConfig


class IssuingConfig(AppConfig):
    name = "assessments.issuing"
    label = "reviews"  # Stored tables and migrations carry this name.
