from django.urls import URLPattern, URLResolver, include, path

from construction.noise import quick_views, registers
from construction.predictions import noise_views, vibration_views
from construction.vibration.urls import SETTINGS_PAGES

_in_a_project = [
    path("", noise_views.overview, name="overview"),
    path("calculate/", noise_views.calculate, name="calculate"),
    path("map/", noise_views.programme_map, name="map"),
    path("export/", noise_views.programme_export, name="export"),
    path("calendar/", noise_views.calendar, name="calendar"),
    path("limits/", registers.criteria_page, name="criteria"),
    path("limits/history/", registers.rules_history, name="rules-history"),
    path("receivers/<int:receiver_id>/", noise_views.receiver, name="receiver"),
    path("activities/<int:activity_id>/", noise_views.activity, name="activity"),
    path("activities/<int:activity_id>/map/", noise_views.activity_map, name="activity-map"),
    path("activities/<int:activity_id>/export/", noise_views.activity_export, name="activity-export"),
    path("activities/<int:activity_id>/receivers/<int:receiver_id>/", noise_views.working, name="working"),
]
_vibration = [
    path("", vibration_views.overview, name="overview"),
    path("surveys/export/", vibration_views.export_surveys, name="export-surveys"),
    *SETTINGS_PAGES,
    path("<int:activity_id>/", vibration_views.activity_page, name="activity"),
    path("<int:activity_id>/map/", vibration_views.map_data, name="map"),
    path("<int:activity_id>/export/", vibration_views.export_activity, name="export"),
    path("<int:activity_id>/receivers/<int:receiver_id>/", vibration_views.receiver_page, name="receiver"),
]
_routes: list[URLPattern | URLResolver] = [
    path("projects/<int:project_id>/noise/", include(_in_a_project)),
    path("calculators/construction/noise/", quick_views.calculator, name="calculator"),
]
urlpatterns = [
    path("", include((_routes, "predictions"))),
    path("projects/<int:project_id>/vibration/", include((_vibration, "vibration"))),
]
