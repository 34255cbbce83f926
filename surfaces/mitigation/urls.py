from django.urls import path
from django.views.decorators.http import require_POST

from assessments.accounts.roles import TEAM
from assessments.projects.access import project_view
from surfaces.mitigation import views
from surfaces.mitigation.registers import Appraisals, Areas, RoadReports, Treatments

_areas, _reports = Areas(), RoadReports()

urlpatterns = [
    Appraisals().urls(
        path("<int:pk>/update/", views.update, name="update"),
        path("<int:pk>/propose/", views.propose, name="propose"),
        path("<int:pk>/offer/", views.offer, name="offer"),
        path("<int:pk>/map.json", views.map_data, name="map-data"),
    ),
    _areas.urls(
        path("<int:pk>/score/", project_view(TEAM)(require_POST(_areas.score)), name="score"),
        path("<int:pk>/map.json", views.area_map_data, name="map-data"),
    ),
    Treatments().urls(),
    _reports.urls(path("<int:pk>/sign/", project_view(TEAM)(_reports.sign), name="sign")),
]
