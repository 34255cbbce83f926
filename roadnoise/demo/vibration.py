from construction.vibration.models import GroundConditions
from roadnoise.demo import Demo

ORDER = 32


def build(demo: Demo) -> None:
    GroundConditions.objects.create(project=demo.project, soil_class="II", scala_blows=4)
