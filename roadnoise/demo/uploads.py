"""A plant list that is waiting for the contractor to say what its "dB" column holds."""

from django.core.files.base import ContentFile

from assessments.imports import services
from assessments.imports.spec import importers
from roadnoise.demo import Demo

ORDER = 35

PLANT_LIST = """Drainage crew: extra plant (demo data),,,
,,,
Plant,No. of units,% on time,dB
Plate compactor,1,50%,108
Concrete saw,1 No.,25%,115
Water pump,2,100%,96
Total,4,,
"""


def build(demo: Demo) -> None:
    activity = demo.made.activities["Drainage and kerbs"]
    file = ContentFile(PLANT_LIST.encode(), "Extra drainage plant.csv")
    services.start(demo.contractor, demo.project, importers()["equipment"], file, activity.pk)
