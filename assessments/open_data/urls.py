from django.urls import include, path

from assessments.open_data import views

routes = [
    path("projects/<int:project_id>/open-data/", views.fetch, name="fetch"),
    path("admin/open-data/", views.service_list, name="services"),
    path("admin/open-data/switch/", views.switch, name="switch"),
    path("admin/open-data/services/<slug:key>/", views.correct, name="correct"),
]

urlpatterns = [path("", include((routes, "open-data")))]
