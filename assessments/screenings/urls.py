from django.urls import include, path

from assessments.screenings import views
from assessments.screenings.registers import Tier1Screenings, Tier2Screenings

steps = [path("", views.start, name="start"), path("questions/", views.questions, name="questions")]

urlpatterns = [
    path("projects/<int:project_id>/screening/", include((steps, "screening"))),
    Tier1Screenings().urls(),
    Tier2Screenings().urls(),
]
