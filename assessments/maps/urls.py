from django.urls import path

from assessments.maps.views import basemap_page

urlpatterns = [path("admin/map-background/", basemap_page, name="basemap")]
