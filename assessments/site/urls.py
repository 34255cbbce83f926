from django.urls import include, path

from assessments.site import views
from assessments.site.registers import REGISTERS

site = [path("", views.site_page, name="page"), path("map.json", views.map_data, name="map-data")]

urlpatterns = [path("projects/<int:project_id>/site/", include((site, "site"))), *(r.urls() for r in REGISTERS)]
