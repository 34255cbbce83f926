from django.urls import URLPattern, URLResolver, include, path

from construction.predictions import quick_views, registers, views

_in_a_project = [
    path("", views.overview, name="overview"),
    path("calculate/", views.calculate, name="calculate"),
    path("map/", views.programme_map, name="map"),
    path("export/", views.programme_export, name="export"),
    path("calendar/", views.calendar, name="calendar"),
    path("limits/", registers.criteria_page, name="criteria"),
    path("limits/history/", registers.rules_history, name="rules-history"),
    path("receivers/<int:receiver_id>/", views.receiver, name="receiver"),
    path("activities/<int:activity_id>/", views.activity, name="activity"),
    path("activities/<int:activity_id>/map/", views.activity_map, name="activity-map"),
    path("activities/<int:activity_id>/export/", views.activity_export, name="activity-export"),
    path("activities/<int:activity_id>/receivers/<int:receiver_id>/", views.working, name="working"),
]
_routes: list[URLPattern | URLResolver] = [
    path("projects/<int:project_id>/noise/", include(_in_a_project)),
    path("calculators/construction/noise/", quick_views.calculator, name="calculator"),
]
urlpatterns = [
    path("", include((_routes, "predictions"))),
    registers.AgreedLimits().urls(),
    registers.Diversions().urls(),
]
