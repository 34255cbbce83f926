from functools import partial

from assessments.imports.spec import Batch, Importer
from assessments.methods.counting import counted
from surfaces.readers.surfaces import READER
from surfaces.reseals.calculations import CHECKING
from surfaces.reseals.models import ResealCheck, ResealFile
from surfaces.reseals.services import add_file

_INTROS = {
    ResealFile.Role.SURFACES: "RAMM's surface records, by road and distance or by route position. Include the older "
    "layers to see past changes. Any column can be matched by hand.",
    ResealFile.Role.PROGRAMME: "One row for each planned reseal, with its new surface and perhaps the present one. "
    "Any column can be matched by hand.",
}


def _save(role: ResealFile.Role, batch: Batch) -> str:
    add_file(batch.target, role, batch.upload.name, batch.reading)
    CHECKING.start(batch.target, batch.user)
    return f"Read {counted(len(batch.rows), 'row')}."


IMPORTERS = [
    Importer(
        kind=f"reseal-{role}",
        title=role.label,
        reader=READER,
        save=partial(_save, role),
        target=ResealCheck,
        next_url=lambda project, target: target.get_absolute_url(),
        repeatable=True,
        intro=intro,
    )
    for role, intro in _INTROS.items()
]
