from construction.complaints.models import Complaint, Procedure
from tests.access.rule import SIGNED_IN, STAFF, TEAM, Rule, register_api, register_pages

RULES = {
    **register_pages("complaints", Complaint),
    "complaints:procedure": Rule(TEAM, STAFF),
    "complaints:step": Rule(TEAM, record=Complaint, arguments=lambda demo: {"step": "investigation"}),
    "complaints:reopen": Rule(TEAM, record=Complaint),
    "complaints:redact": Rule(STAFF, record=Complaint),
    "complaints:accept": Rule(STAFF, record=Complaint),
    "api:complaints-accept": Rule(STAFF, record=Complaint),
    "all-complaints": Rule(SIGNED_IN),
    "complaint-trends": Rule(STAFF),
    **register_api("complaints", Complaint),
    "api:complaints-redact": Rule(STAFF, record=Complaint),
    "api:complaints-reopen": Rule(TEAM, record=Complaint),
    "api:complaints-circumstances": Rule(TEAM, record=Complaint),
    "api:complaints-trends": Rule(STAFF),
    "api:complaints-trends-export": Rule(STAFF),
    **register_api("complaint-procedures", Procedure, write=STAFF, without=["restore"]),
}
