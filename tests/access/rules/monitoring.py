from construction.attachments.models import Attachment
from construction.instruments.models import Calibration, Kit
from construction.monitoring.models import Exclusion, FollowUp, Log, NoiseSheet, ShortEvent, VibrationSheet
from construction.quality.models import ConditionSurvey, Inspection, Training
from tests.access.rule import SIGNED_IN, STAFF, TEAM, Rule, register_api, register_pages

REGISTERS = {
    "kits": Kit,
    "calibrations": Calibration,
    "condition-surveys": ConditionSurvey,
    "training": Training,
    "inspections": Inspection,
    "noise-sheets": NoiseSheet,
    "short-events": ShortEvent,
    "vibration-sheets": VibrationSheet,
    "exclusions": Exclusion,
}
NOT_TYPED_IN = {"logs": Log, "follow-ups": FollowUp, "attachments": Attachment}
IN_PROJECT = Rule(TEAM, query="project={project}")
# A day on which nothing was measured, so that each role's report is quick to make.
SHORT_REPORT = Rule(TEAM, query="project={project}&last=2000-01-01")


def photo(demo):
    return Attachment.objects.filter(project=demo.project).exclude(preview="").first()


def rules(record, *names):
    return dict.fromkeys(names, Rule(TEAM, record=record))


RULES = {
    "monitoring:overview": Rule(TEAM),
    "follow-ups:accept": Rule(STAFF, record=FollowUp),
    "api:follow-ups-accept": Rule(STAFF, record=FollowUp),
    "monitoring:report": SHORT_REPORT,
    "api:measurements-report": SHORT_REPORT,
    "api:measurements-list": Rule(TEAM, query="project={project}&at=2027-03-01T22:00&address=Nowhere"),
    "api:condition-surveys-needed": IN_PROJECT,
    "api:vibration-sheets-plot": Rule(SIGNED_IN),
    "attachments:attach": Rule(TEAM, record=Kit, arguments=lambda demo: {"kind": "kits"}),
    **rules(photo, "attachments:file", "attachments:preview", "api:attachments-file"),
    **rules(
        NoiseSheet, "noise-sheets:judge", "noise-sheets:machine", "api:noise-sheets-judge", "api:noise-sheets-machine"
    ),
    **rules(VibrationSheet, *(f"vibration-sheets:{name}" for name in ("judge", "plot", "plot-all"))),
    **rules(VibrationSheet, "api:vibration-sheets-judge"),
    **rules(Log, *(f"logs:{name}" for name in ("judge", "plot", "frequencies", "periods"))),
    **rules(Log, *(f"api:logs-{name}" for name in ("judge", "plot", "frequencies", "periods", "spreadsheet"))),
}
for route, model in (REGISTERS | NOT_TYPED_IN).items():
    RULES |= register_pages(route, model, without=["add"] * (route in NOT_TYPED_IN)) | register_api(route, model)
