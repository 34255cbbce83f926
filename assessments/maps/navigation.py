from assessments.maps.models import Basemap
from assessments.pages.hooks import Panel

PANELS = [Panel("admin", "assessments/maps/_admin.html", lambda request, subject: {"basemap": Basemap.in_use()})]
