from django.apps import AppConfig


class CrossSectionConfig(AppConfig):
    name = "surfaces.cross_section"
