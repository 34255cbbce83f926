from django.urls import path

from construction.attachments import views
from construction.attachments.registers import Attachments

urlpatterns = [
    Attachments().urls(
        path("to/<slug:kind>/<int:pk>/", views.attach, name="attach"),
        path("<int:pk>/file/", views.original, name="file"),
        path("<int:pk>/preview/", views.preview, name="preview"),
    )
]
