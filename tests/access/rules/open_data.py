from tests.access.rule import ADMINISTRATORS, SIGNED_IN, TEAM, Rule

RULES = {
    "open-data:fetch": Rule(TEAM),
    "open-data:services": Rule(ADMINISTRATORS),
    "open-data:switch": Rule(ADMINISTRATORS),
    "open-data:correct": Rule(ADMINISTRATORS, arguments=lambda demo: {"key": "addresses"}),
    "api:open-data-list": Rule(TEAM),
    "api:open-data-services-list": Rule(ADMINISTRATORS),
    "api:open-data-services-detail": Rule(ADMINISTRATORS, arguments=lambda demo: {"pk": "addresses"}),
    "api:open-data-services-switch": Rule(ADMINISTRATORS),
    "api:open-data-services-test": Rule(ADMINISTRATORS),
    "api:places-list": Rule(SIGNED_IN),
    "api:places-stretch": Rule(SIGNED_IN),
    "api:places-highways": Rule(SIGNED_IN),
}
