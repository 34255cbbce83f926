"""Three nights of milling and paving past fifty homes, for tests of what the documents say and how long they are."""

from datetime import date, time

from shapely import LineString, box

from assessments.projects.models import Condition, Contact
from assessments.receivers.models import Receiver
from assessments.site.models import Building, Street, WorkArea
from construction.activities.models import Activity
from construction.plant.models import Crew
from construction.plant.services import add_plant
from construction.schedules.models import NightRequest
from construction.vibration.models import GroundConditions
from tests.construction.works import X, Y

CREWS = {
    "Saw cutting": ["Concrete saw"],
    "Milling": ["Milling machine", "Tip truck", "Road sweeper", "Skid steer", "Water cart", "5 t excavator"],
    "Paving": ["Bitumen sprayer", "Asphalt paver", "Vibratory roller", "Pneumatic tyred roller", "Plate compactor"],
    "Line marking": ["Line marker", "Leaf blower"],
    "Traffic management": ["Lighting tower", "Attenuator truck", "Generator"],
}
STREETS = {"Main Road": (0, (-22, 22)), "Kōwhai Street": (110, (-22, 22)), "Rātā Road": (-130, (22,))}
CONDITION = (
    "Where noise or vibration is predicted to exceed the criteria, a schedule to the CNVMP shall set out the best "
    "practicable option, and be given to the council five working days before the work."
)


def make_town(project):
    for name, (north, sides) in STREETS.items():
        line = LineString([(X - 150, Y + north), (X + 500, Y + north)])
        Street.objects.create(project=project, name=name, geometry=line)
        for side, offset in enumerate(sides):
            for plot in range(10):
                x, y = X + 35 * plot + 9 * side, Y + north + offset + plot % 3
                Building.objects.create(project=project, geometry=box(x - 7, y - 5, x + 7, y + 5), height_m=4)
                wall = y - 5 if north + offset > 0 else y + 5
                Receiver.objects.create(project=project, label=f"{2 * plot + side + 1} {name}", x=x, y=wall)
    for kind, name, phone in (
        ("site", "Test site manager", "021 555 0100"),
        ("agency", "Test agency contact", "04 555 0199"),
    ):
        Contact.objects.create(project=project, name=name, kind=kind, phone=phone, organisation=f"Test {kind} firm")
    Condition.objects.create(project=project, reference="CNV2", text=CONDITION)
    GroundConditions.objects.create(project=project, soil_class="II")


def make_paving(project, **fields):
    """Tuesday 16 to Thursday 18 March 2027."""
    line = LineString([(X, Y), (X + 330, Y)])
    usual = {
        "name": "Night mill and pave",
        "description": "Mill off 50 mm of worn asphalt in both lanes of Main Road, and lay a new surface.",
        "work_area": WorkArea.objects.create(project=project, name="Main Road, numbers 1 to 20", geometry=line),
        "start_date": date(2027, 3, 16),
        "end_date": date(2027, 3, 18),
        "shift_start": time(21),
        "shift_end": time(5),
    }
    activity = Activity.objects.create(project=project, **usual | fields)
    for name, machines in CREWS.items():
        crew = Crew.objects.create(project=project, activity=activity, name=name, with_every_crew=name[0] == "T")
        for machine in machines:
            add_plant(activity, machine, crew=crew)
    NightRequest.objects.create(
        project=project,
        activity=activity,
        reason="congestion",
        explanation="AADT is 14,000, and the TMP allows no lane closure before 9 pm.",
        options="Stop/go by day, or a Sunday closure.",
        feasibility="Queues would block the school, and there is no detour for trucks.",
        stakeholders="Residents, the school and the freight association.",
    )
    return Activity.objects.get(pk=activity.pk)
