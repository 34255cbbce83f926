from django.urls import include, path

from assessments.workspace import views

site = [
    path("", views.site_page, name="page"),
    path("panel/<slug:key>/", views.panel, name="panel"),
    path("map.json", views.map_data, name="map-data"),
    path("backdrop.json", views.backdrop_data, name="backdrop"),
]

urlpatterns = [path("projects/<int:project_id>/site/", include((site, "site")))]
