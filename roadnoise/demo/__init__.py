"""An invented worked example. Each module here adds one feature's part with `build(demo)`, in its `ORDER`."""

import pkgutil
from dataclasses import dataclass, field
from datetime import date
from importlib import import_module
from types import SimpleNamespace

from django.db import transaction
from django.utils import timezone

from assessments.accounts.models import User
from assessments.projects.models import Project

STAFF_EMAIL = "staff@example.test"
CONTRACTOR_EMAIL = "contractor@example.test"
COUNCIL_EMAIL = "council@example.test"
PASSWORD = "roadnoise-demo"


@dataclass
class Demo:
    staff: User
    contractor: User
    council: User
    today: date
    project: Project = field(init=False)
    staff_only_project: Project = field(init=False)
    made: SimpleNamespace = field(default_factory=SimpleNamespace)
    """What earlier steps leave for later ones."""


def is_loaded() -> bool:
    return User.objects.filter(email=STAFF_EMAIL).exists()


@transaction.atomic
def load() -> Demo:
    demo = Demo(
        staff=User.objects.create_superuser(STAFF_EMAIL, PASSWORD, name="Demo Staff"),
        contractor=User.objects.create_user(CONTRACTOR_EMAIL, PASSWORD, name="Demo Contractor"),
        council=User.objects.create_user(COUNCIL_EMAIL, PASSWORD, name="Demo Council Officer"),
        today=timezone.localdate(),
    )
    steps = [import_module(f"{__name__}.{module.name}") for module in pkgutil.iter_modules(__path__)]
    for step in sorted((step for step in steps if hasattr(step, "ORDER")), key=lambda step: step.ORDER):
        step.build(demo)
    return demo
