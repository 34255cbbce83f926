from assessments.runs.calculations import Calculation
from surfaces.choice import charts, reports
from surfaces.choice.runs import COMPARISON, SEARCH

COMPARING = Calculation(COMPARISON, reports.comparison_blocks, reports.comparison_sheets, charts.value_chart)
SEARCHING = Calculation(SEARCH, reports.treatment_blocks, reports.treatment_sheets, charts.curve_chart)
