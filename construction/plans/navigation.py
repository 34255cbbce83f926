from collections.abc import Iterator

from django.urls import reverse

from assessments.accounts.models import User
from assessments.accounts.roles import EVERYONE, Role
from assessments.issuing.waiting import next_step, revisions_waiting
from assessments.issuing.workflow import VERBS, Status
from assessments.pages.hooks import Link, Task, Waiting, first_few
from assessments.projects.models import Project
from construction.plans.models import AssessmentReport, Plan

SECTIONS = [
    Link(
        "Detailed assessment report",
        "assessment-reports:list",
        "paperwork",
        80,
        EVERYONE,
        only_for=("construction", AssessmentReport),
    ),
    Link("Management plan", "plans:list", "paperwork", 30, EVERYONE, also=("peer-reviews",)),
]


def tasks(project: Project, role: Role) -> Iterator[Task]:
    plan = Plan.objects.active().filter(project=project).first()
    yield Task(
        f"{VERBS[role]} the management plan",
        plan.get_absolute_url() if plan else reverse("plans:list", args=[project.pk]),
        "paperwork",
        "done" if plan and plan.status == Status.ISSUED else "to do",
        f"Revision {plan.revision}: {plan.status}" if plan else "",
        order=10,
    )


def waiting(user: User) -> Iterator[Waiting]:
    for model in (Plan, AssessmentReport):
        more = f"More {model._meta.verbose_name_plural} are in progress"
        yield from first_few(revisions_waiting(model, user).order_by("id"), next_step, more)
