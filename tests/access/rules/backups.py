from tests.access.rule import STAFF, Rule

RULES = {"hand-over": Rule(STAFF), "api:hand-overs-detail": Rule(STAFF, record=lambda demo: demo.project)}
