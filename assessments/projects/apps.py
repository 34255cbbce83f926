from django.apps import AppConfig


class ProjectsConfig(AppConfig):
    name = "assessments.projects"
