from django.urls import include, path

from construction.vibration import calculator_views, settings_views
from construction.vibration.models import GroundConditions, VibrationCriteria

SETTINGS_PAGES = [
    path("settings/", settings_views.settings_page, name="settings"),
    path("settings/ground/", settings_views.edit_ground, name="ground"),
    path("settings/ground/fit.svg", settings_views.fit_plot, name="fit-plot"),
    path("settings/ground/history/", settings_views.history_page, {"model": GroundConditions}, name="ground-history"),
    path("settings/limits/", settings_views.edit_criteria, name="criteria"),
    path(
        "settings/limits/history/", settings_views.history_page, {"model": VibrationCriteria}, name="criteria-history"
    ),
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
    path("calculators/", include((calculators, "vibration-calculators"))),
]
