from django.urls import path

from surfaces.cross_section import views

urlpatterns = [path("calculators/crtn/section/", views.cross_section, name="cross-section")]
