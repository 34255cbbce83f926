from assessments.pages.hooks import Link, Panel
from surfaces.corrections.services import get_set

MENU = [Link("Surfaces", "corrections:catalogue", order=50)]
SECTIONS = [Link("Measured corrections", "measured-corrections:list", "road", 90)]
PANELS = [Panel("admin", "surfaces/corrections/_admin.html", lambda request, subject: {"default_set": get_set()})]
