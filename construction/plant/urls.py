from django.urls import path

from construction.plant import views
from construction.plant.registers import Crews, MeasuredMachines, PlantItems

urlpatterns = [
    path("equipment/", views.library, name="equipment-library"),
    path("equipment/export/", views.export_library, name="equipment-library-export"),
    PlantItems().urls(path("library/", views.project_library, name="library")),
    Crews().urls(),
    MeasuredMachines().urls(),
]
