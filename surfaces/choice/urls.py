from django.urls import path

from surfaces.choice import views
from surfaces.choice.registers import RoadFeatures, SurfaceComparisons, Treatments

urlpatterns = [
    SurfaceComparisons().urls(),
    Treatments().urls(path("<int:pk>/adopt/", views.adopt, name="adopt")),
    RoadFeatures().urls(
        path("warnings/", views.warnings_page, name="warnings"),
        path("warnings/<int:pk>/export/", views.warnings_export, name="warnings-export"),
    ),
]
