from django.urls import reverse

from assessments.imports.spec import Importer, Who
from construction.activities.models import Activity
from construction.plant.added import save_entries
from construction.plant.answers import save_reviewed
from construction.plant.review import PlantReview
from construction.readers import equipment, library_entries

IMPORTERS = [
    Importer(
        kind="equipment",
        title="Plant list",
        reader=equipment.READER,
        save=save_reviewed,
        target=Activity,
        next_url=lambda project, activity: activity.get_absolute_url(),
        repeatable=True,
        intro="One row for each kind of machine. Names alone are enough; any quantities and levels are used.",
        review=PlantReview(),
    ),
    Importer(
        kind="library-entries",
        title="Further entries for the equipment library",
        reader=library_entries.READER,
        save=save_entries,
        who=Who.ADMINISTRATORS,
        next_url=lambda project, target: reverse("equipment-library"),
        repeatable=True,
        intro="One row for each machine. The file takes the place of all that were added before, so keep them in one.",
    ),
]
