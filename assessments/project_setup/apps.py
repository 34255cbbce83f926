from django.apps import AppConfig


class ProjectSetupConfig(AppConfig):
    name = "assessments.project_setup"
