from collections.abc import Iterator

from django.urls import reverse

from assessments.accounts.models import User
from assessments.accounts.roles import EVERYONE, Role
from assessments.issuing.waiting import next_step, revisions_waiting
from assessments.issuing.workflow import Status
from assessments.pages.hooks import Link, Task, Waiting, first_few
from assessments.projects.models import Project
from surfaces.mitigation.models import RoadReport
from surfaces.scenarios.models import Scenario

SECTIONS = [
    Link(
        "Choose mitigation",
        "appraisals:list",
        "road",
        24,
        also=("assessment-areas", "building-treatments"),
        only_for=("construction", Scenario),
    ),
    Link("Road noise report", "road-reports:list", "road", 26, EVERYONE, only_for=("construction", RoadReport)),
]


def tasks(project: Project, role: Role) -> Iterator[Task]:
    if not Scenario.objects.active_in(project).filter(kind="do-minimum").exists():
        return
    report = RoadReport.objects.active_in(project).first()
    yield Task(
        "Choose mitigation and report on road noise",
        reverse("appraisals:list", args=[project.pk]),
        "road",
        "done" if report and report.status == Status.ISSUED else "to do",
        f"Report revision {report.revision}: {report.status}" if report else "",
        order=25,
    )


def waiting(user: User) -> Iterator[Waiting]:
    reports = revisions_waiting(RoadReport, user).order_by("id")
    yield from first_few(reports, next_step, "More road noise reports are in progress")
