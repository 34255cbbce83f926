from django.urls import path

from assessments.pages import views

urlpatterns = [path("", views.home, name="home")]
