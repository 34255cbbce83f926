from django.urls import include, path

from assessments.site import views
from assessments.site.registers import REGISTERS, nested

site = [
    path("", views.site_page, name="page"),
    path("map.json", views.map_data, name="map-data"),
    path("backdrop.json", views.backdrop_data, name="backdrop"),
]

urlpatterns = [
    path("projects/<int:project_id>/site/", include((site, "site"))),
    *(nested(register.urls(), f"site/{register.model.route}") for register in REGISTERS),
]
