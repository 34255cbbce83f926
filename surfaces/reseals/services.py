from assessments.errors import InputError
from assessments.parsing.result import Reading
from surfaces.methods.reseal.records import layers_of
from surfaces.reseals.models import ResealCheck, ResealFile


def add_file(check: ResealCheck, role: str, name: str, reading: Reading) -> ResealFile:
    """Keep what the surfaces reader read, in place of any earlier file in that role."""
    has_present = "material" in reading.positions
    # The template has both columns, and a programme may give its new surfaces in the first.
    has_both = has_present and any(row["proposed_surface"] for row in reading.rows)
    is_programme = role == ResealFile.Role.PROGRAMME
    laid, planned = layers_of(reading.rows, is_programme=is_programme or not has_present, has_both=has_both)
    if is_programme and not planned:
        raise InputError({"": "No row of this programme has a proposed surface."})
    return check.files.create(role=role, name=name, row_count=len(reading.rows), laid=laid, planned=planned)
