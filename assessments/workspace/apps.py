from django.apps import AppConfig


class WorkspaceConfig(AppConfig):
    name = "assessments.workspace"
