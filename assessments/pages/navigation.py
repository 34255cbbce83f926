from assessments.pages.hooks import Link
from assessments.projects.roles import EVERYONE

MENU = [Link("Calculators", "calculators:list", order=60, roles=EVERYONE)]
