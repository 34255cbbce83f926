from assessments.pages.hooks import Link
from assessments.projects.roles import STAFF

MENU = [Link("Admin", "administration:home", order=90, roles=STAFF, administrators_only=True)]
