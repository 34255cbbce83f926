from django.apps import AppConfig


class RoadScreeningsConfig(AppConfig):
    name = "surfaces.road_screenings"
