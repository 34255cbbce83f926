from assessments.registers.register import Register
from surfaces.corrections.forms import MeasuredCorrectionForm
from surfaces.corrections.models import MeasuredCorrection


class MeasuredCorrections(Register):
    model = MeasuredCorrection
    form = MeasuredCorrectionForm
    columns = ["surface", "correction_db", "in_use", "source"]
    intro = (
        "A correction measured on this project's own roads takes the place of the published one for that surface. "
        "Every result that uses it says so."
    )
    empty = "Save one from a survey, or add one from a specialist's report."
