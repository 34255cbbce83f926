from django.urls import path

from assessments.receivers import views
from assessments.receivers.registers import Receivers

urlpatterns = [
    Receivers().urls(
        path("from-buildings/", views.from_buildings, name="from-buildings"),
        path("change/", views.change_many, name="change"),
        path("options/", views.options, name="options"),
        path("clicked/", views.add_clicked, name="clicked"),
    )
]
