import numpy as np

from assessments.methods.terrain import Grid
from assessments.receivers.models import Receiver
from assessments.site.models import Highway, Terrain
from assessments.site.registers import REGISTERS
from assessments.site.terrain import save_terrain
from tests.access.rule import ADMINISTRATORS, TEAM, Rule, register_api, register_pages
from tests.places import EAST, NORTH, line


def new_terrain(demo):
    return save_terrain(demo.project, "Flat", Grid(EAST, NORTH, 10, np.zeros((2, 2))))


def new_highway(demo):
    return Highway.objects.create(project=demo.project, name="SH2", geometry=line((0, 0), (100, 0)))


RULES = {
    **register_pages("highways", new_highway),
    **register_api("highways", new_highway),
    "receivers:change": Rule(TEAM),
    "api:receivers-change": Rule(TEAM),
    "basemap": Rule(ADMINISTRATORS),
    "api:maps-background": Rule(ADMINISTRATORS),
    "site:page": Rule(TEAM),
    "site:panel": Rule(TEAM, arguments=lambda demo: {"key": "work-areas"}),
    "site:backdrop": Rule(TEAM),
    "site:map-data": Rule(TEAM),
    "receivers:from-buildings": Rule(TEAM),
    "receivers:options": Rule(TEAM),
    "receivers:clicked": Rule(TEAM),
    "api:receivers-from-buildings": Rule(TEAM),
}
for model in [Receiver, *(register.model for register in REGISTERS)]:
    record = new_terrain if model is Terrain else model
    RULES |= register_pages(model.route, record) | register_api(model.route, record)
del RULES["terrain:add"]
