from assessments.pages.hooks import Link
from surfaces.reseals.models import ResealCheck

SECTIONS = [Link("Reseal checks", "reseal-checks:list", "road", 10, only_for=("maintenance", ResealCheck))]
