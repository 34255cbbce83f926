from assessments.imports.spec import Batch, Importer
from assessments.methods.counting import counted
from construction.activities.models import Activity
from construction.plant.review import PlantReview, reviewed_items
from construction.plant.services import save_plant_list
from construction.readers.equipment import READER


def save(batch: Batch) -> str:
    items, replace = reviewed_items(batch)
    save_plant_list(batch.target, items, replace=replace)
    return f"Saved {counted(len(items), 'machine')} in {batch.target}."


IMPORTERS = [
    Importer(
        kind="equipment",
        title="Plant list",
        reader=READER,
        save=save,
        target=Activity,
        next_url=lambda project, activity: activity.get_absolute_url(),
        repeatable=True,
        intro="One row for each kind of machine. Names alone are enough; any quantities and levels are used.",
        review=PlantReview(),
    )
]
