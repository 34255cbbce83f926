from assessments.maps.models import OpenDataSwitch
from assessments.pages.hooks import Panel

PANELS = [
    Panel("admin", "assessments/open_data/_admin.html", lambda request, subject: {"is_on": OpenDataSwitch.is_on()}, 45)
]
