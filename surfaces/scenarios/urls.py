from django.urls import path

from assessments.site.registers import nested
from surfaces.scenarios import comparison_views as comparison_pages
from surfaces.scenarios import result_views as result_pages
from surfaces.scenarios import views, workspace
from surfaces.scenarios.registers import Measurements, Scenarios, Sections

urlpatterns = [
    Scenarios().urls(
        path("calculate/", views.calculate_all, name="calculate-all"),
        path("compare/", comparison_pages.compare_page, name="compare"),
        path("compare/map.json", comparison_pages.compare_data, name="compare-data"),
        path("download/<slug:kind>/", comparison_pages.download_page, name="download"),
        path("<int:pk>/calculate/", views.calculate, name="calculate"),
        path("<int:pk>/copy/", views.copy_page, name="copy"),
        path("<int:pk>/roads/", views.roads_page, name="roads"),
        path("<int:pk>/roads/map.json", views.roads_data, name="roads-data"),
        path("<int:pk>/map.json", workspace.map_data, name="map-data"),
        path("<int:pk>/", workspace.page, name="detail"),
        path("<int:pk>/wall/", workspace.wall_panel, name="wall"),
        path("<int:pk>/surface/", workspace.surface_panel, name="surface"),
        path("<int:pk>/extend/", workspace.extend, name="extend"),
        path("<int:pk>/receivers/<int:receiver_id>/", result_pages.receiver_page, name="receiver"),
    ),
    nested(Sections().urls(path("<int:pk>/split/", views.split_page, name="split")), "scenarios/sections"),
    nested(Measurements().urls(), "scenarios/measurements"),
]
