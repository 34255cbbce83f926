from django.urls import path

from assessments.backups import views

urlpatterns = [path("projects/<int:project_id>/hand-over/", views.handover, name="hand-over")]
