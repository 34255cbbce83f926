from construction.activities.models import Activity
from tests.access.rule import TEAM, Rule

PAGES = ("new", "save", "check", "refresh", "plant-list", "machines", "options", "commit", "copy", "draft")

RULES = {f"jobs:{name}": Rule(TEAM, record=Activity) for name in PAGES}
