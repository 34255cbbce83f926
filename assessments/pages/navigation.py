from assessments.accounts.roles import EVERYONE
from assessments.pages.hooks import Link

MENU = [Link("Calculators", "calculators:list", order=60, roles=EVERYONE)]
