from assessments.imports import services
from assessments.imports.spec import importers
from tests.access.rule import ADMINISTRATORS, SIGNED_IN, TEAM, Rule

PAGES = ("detail", "confirm", "cancel", "original")


def project_upload(demo):
    return services.start(demo.contractor, demo.project, importers()["receivers"], services.pasted("Address\nA"))


def shared_upload(demo):
    return services.start(demo.staff, None, importers()["correction-set"], services.pasted("Surface\nA"))


def receivers(demo):
    return {"kind": "receivers"}


RULES = {
    "imports:list": Rule(TEAM),
    "imports:template": Rule(SIGNED_IN, arguments=receivers),
    "imports:new": Rule(TEAM, arguments=receivers),
    "imports:new-shared": Rule(ADMINISTRATORS, arguments=lambda demo: {"kind": "correction-set"}),
    **{f"imports:{page}": Rule(TEAM, record=project_upload) for page in PAGES},
    **{f"imports:{page}-shared": Rule(ADMINISTRATORS, record=shared_upload) for page in PAGES},
    "api:uploads-list": Rule(SIGNED_IN, TEAM),
    **{f"api:uploads-{name}": Rule(TEAM, record=project_upload) for name in ("detail", "confirm", "original")},
    "api:upload-kinds-list": Rule(SIGNED_IN),
    "api:upload-kinds-template": Rule(SIGNED_IN, arguments=receivers),
}
