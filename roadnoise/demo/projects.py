from datetime import timedelta

from assessments.accounts.roles import Role
from assessments.project_setup.people import add_member, invite
from assessments.projects.models import Condition, Contact, Project
from roadnoise.demo import Demo

ORDER = 10

_CONTACTS = [
    ("Demo Staff", Contact.Kind.AGENCY, "Demo agency project team", "04 555 0101", "staff@example.test"),
    ("Demo Site Manager", Contact.Kind.SITE, "Demo Roading Ltd", "021 555 0102", "contractor@example.test"),
    ("Demo Acoustics Specialist", Contact.Kind.ACOUSTICS, "Demo Acoustics Ltd", "04 555 0103", ""),
    ("Demo Council Officer", Contact.Kind.COUNCIL, "Demo District Council", "06 555 0104", "council@example.test"),
]
_CONDITIONS = {
    "CN1": "The works follow a construction noise and vibration management plan, lodged with council first.",
    "CN2": "Where an activity is expected to be over the noise or vibration criteria, council gets a schedule for it "
    "five working days before it starts.",
    "CN3": "Vibration is kept within Category A wherever that is practicable. Above Category B, work goes ahead only "
    "with monitoring by a qualified person.",
}


def build(demo: Demo) -> None:
    demo.project = Project.objects.create(
        name="Awaiti safety improvements (demo)",
        kind=Project.Kind.CONSTRUCTION,
        region="Wellington",
        setting=Project.Setting.URBAN,
        route_position="01N-0995/4.20",
        start_date=demo.today - timedelta(days=90),
        end_date=demo.today + timedelta(days=180),
        description="Eases the bend through the township, replaces the stream bridge and resurfaces the highway. "
        "The place, the people and all the figures are invented.",
    )
    demo.staff_only_project = Project.objects.create(
        name="Tōtara Valley reseals (demo)",
        kind=Project.Kind.MAINTENANCE,
        region="Waikato",
        setting=Project.Setting.RURAL,
        route_position="003-0016/2.00",
        start_date=demo.today - timedelta(days=300),
        end_date=demo.today + timedelta(days=365),
        description="An invented maintenance contract with no contractor yet, so only agency staff can see it.",
    )
    add_member(demo.project, demo.contractor, Role.CONTRACTOR)
    add_member(demo.project, demo.council, Role.COUNCIL)
    invite(demo.project, "subcontractor@example.test", Role.CONTRACTOR, demo.staff)
    for name, kind, organisation, phone, email in _CONTACTS:
        Contact.objects.create(
            project=demo.project, name=name, kind=kind, organisation=organisation, phone=phone, email=email
        )
    for reference, text in _CONDITIONS.items():
        Condition.objects.create(project=demo.project, reference=reference, text=text)
