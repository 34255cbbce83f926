from django.db import models


class Role(models.TextChoices):
    STAFF = "staff", "Agency staff"
    CONTRACTOR = "contractor", "Contractor"
    COUNCIL = "council", "Council officer"


Roles = frozenset[Role]

STAFF: Roles = frozenset({Role.STAFF})
TEAM: Roles = frozenset({Role.STAFF, Role.CONTRACTOR})
EVERYONE: Roles = frozenset(Role)
