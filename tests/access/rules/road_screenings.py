from surfaces.road_screenings.models import RoadScreening
from tests.access.rule import STAFF, TEAM, Rule, register_api, register_pages

RULES = {
    **register_pages("road-screenings", RoadScreening, write=STAFF),
    **register_api("road-screenings", RoadScreening, write=STAFF),
    "road-screenings:pdf": Rule(TEAM, record=RoadScreening),
    "api:road-screenings-pdf": Rule(TEAM, record=RoadScreening),
}
del RULES["road-screenings:edit"]
