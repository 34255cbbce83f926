from django.apps import AppConfig


class PredictionsConfig(AppConfig):
    name = "construction.predictions"
    label = "prediction_runs"
