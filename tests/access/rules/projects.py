from assessments.project_setup.people import invite
from assessments.projects.models import Condition, Contact, Invitation, Membership
from roadnoise.catalogues import CALCULATORS
from tests.access.rule import ANYONE, MEMBERS, SIGNED_IN, STAFF, TEAM, Rule, register_api, register_pages


def the_project(demo):
    return demo.project


def new_invitation(demo):
    return {"secret": invite(demo.project, "new@roading.test", "contractor", demo.staff).split("/")[-2]}


RULES = {
    "home": Rule(SIGNED_IN),
    "calculators:list": Rule(SIGNED_IN),
    "calculators:page": Rule(SIGNED_IN, arguments=lambda demo: {"name": "noise-criteria"}),
    **{f"api:calculator-{name}": Rule(SIGNED_IN) for name in CALCULATORS},
    "projects:list": Rule(SIGNED_IN),
    "projects:add": Rule(STAFF),
    "projects:detail": Rule(MEMBERS),
    "projects:edit": Rule(STAFF),
    "projects:history": Rule(TEAM),
    "projects:archive": Rule(STAFF),
    "projects:restore": Rule(STAFF),
    "projects:people": Rule(STAFF),
    "projects:remove-member": Rule(STAFF, record=Membership),
    "projects:cancel-invitation": Rule(STAFF, record=Invitation),
    "accept-invitation": Rule(ANYONE, arguments=new_invitation),
    **register_pages("contacts", Contact),
    **register_pages("conditions", Condition, write=STAFF),
    **register_api("projects", the_project, MEMBERS, STAFF, without=["export"]),
    **register_api("memberships", Membership, STAFF, STAFF, without=["export"]),
    **register_api("invitations", Invitation, STAFF, STAFF, without=["export", "restore"]),
    **register_api("contacts", Contact),
    **register_api("conditions", Condition, write=STAFF),
}
