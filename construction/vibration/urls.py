from django.urls import include, path

from construction.vibration import calculator_views, settings_views, views
from construction.vibration.models import GroundConditions, VibrationCriteria

in_a_project = [
    path("", views.overview, name="overview"),
    path("surveys/export/", views.export_surveys, name="export-surveys"),
    path("settings/", settings_views.settings_page, name="settings"),
    path("settings/ground/", settings_views.edit_ground, name="ground"),
    path("settings/ground/fit.svg", settings_views.fit_plot, name="fit-plot"),
    path("settings/ground/history/", settings_views.history_page, {"model": GroundConditions}, name="ground-history"),
    path("settings/limits/", settings_views.edit_criteria, name="criteria"),
    path(
        "settings/limits/history/", settings_views.history_page, {"model": VibrationCriteria}, name="criteria-history"
    ),
    path("<int:activity_id>/", views.activity_page, name="activity"),
    path("<int:activity_id>/map/", views.map_data, name="map"),
    path("<int:activity_id>/export/", views.export_activity, name="export"),
    path("<int:activity_id>/receivers/<int:receiver_id>/", views.receiver_page, name="receiver"),
]
calculators = [
    *(
        path(f"{name}/", calculator_views.calculator_page, {"name": name}, name=name)
        for name in ("vibration", "airblast", "ground-borne-noise")
    ),
    path("vibration/fwd-history/", calculator_views.fwd_history_page, name="fwd-history"),
    path("vibration/plots/<slug:name>.svg", calculator_views.plot, name="plot"),
]

urlpatterns = [
    path("projects/<int:project_id>/vibration/", include((in_a_project, "vibration"))),
    path("calculators/", include((calculators, "vibration-calculators"))),
]
