from django.urls import include, path

from assessments.runs import views

runs = [
    path("progress/", views.progress, name="progress"),
    path("cancel/", views.cancel, name="cancel"),
    path("retry/", views.retry, name="retry"),
]

urlpatterns = [path("projects/<int:project_id>/runs/<int:pk>/", include((runs, "runs")))]
