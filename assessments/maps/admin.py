from django.contrib import admin

from assessments.maps.models import Basemap


@admin.register(Basemap)
class BasemapAdmin(admin.ModelAdmin):
    list_display = ["name", "provider", "enabled"]
