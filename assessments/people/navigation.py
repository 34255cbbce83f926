from assessments.accounts.roles import STAFF
from assessments.pages.hooks import Link

MENU = [Link("Admin", "administration:home", order=90, roles=STAFF, administrators_only=True)]
