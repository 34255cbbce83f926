from assessments.receivers.models import Receiver
from assessments.site.registers import REGISTERS
from tests.access.rule import ADMINISTRATORS, TEAM, Rule, register_api, register_pages

RULES = {
    "basemap": Rule(ADMINISTRATORS),
    "api:maps-background": Rule(ADMINISTRATORS),
    "site:page": Rule(TEAM),
    "site:map-data": Rule(TEAM),
    "receivers:from-buildings": Rule(TEAM),
    "receivers:clicked": Rule(TEAM),
    "api:receivers-from-buildings": Rule(TEAM),
}
for model in [Receiver, *(register.model for register in REGISTERS)]:
    RULES |= register_pages(model.route, model) | register_api(model.route, model)
del RULES["terrain:add"]
