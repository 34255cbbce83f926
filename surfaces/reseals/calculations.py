from assessments.runs.calculations import Calculation
from surfaces.reseals import reports
from surfaces.reseals.runs import RESEAL

CHECKING = Calculation(RESEAL, reports.blocks, reports.sheets, reports.chart, lambda check: check.files.exists())
