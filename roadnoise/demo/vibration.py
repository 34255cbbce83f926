"""The demo's ground, with an invented FWD test, and the guide's limits."""

from construction.vibration.models import GroundConditions, VibrationCriteria
from roadnoise.demo import Demo

ORDER = 32


def build(demo: Demo) -> None:
    GroundConditions.objects.create(
        project=demo.project,
        soil_class="II",
        scala_blows=4,
        sensor_distances_m=[0.2, 0.3, 0.45, 0.6, 0.9, 1.2, 1.5],
        sensor_ppv_mm_s=[18.5, 14.2, 10.3, 8.4, 5.9, 4.8, 3.9],
        test_energy_j=1200,
    )
    VibrationCriteria.objects.create(project=demo.project)
