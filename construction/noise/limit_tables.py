"""The limits in force, as the tables that the limits page and the documents share."""

from django.utils.text import capfirst

from assessments.documents.model import Table
from construction.methods.limit_sets import LimitSet
from construction.methods.limit_text import USE_NAMES, when_in_words, works_in_words
from construction.methods.noise_criteria import Criteria, Use
from construction.methods.periods import PERIODS
from construction.noise.models import AgreedLimit

_FROM_TABLE_1 = (
    "LAeq(15 min) / LAFmax in dB, by how long the works affect the receiver. After the construction guide's table 1, "
    "from NZS 6803:1999. An asterisk marks a limit agreed for this project."
)


def limit_tables(criteria: Criteria) -> list[Table]:
    """They leave out limits for named receivers."""
    if criteria.limit_set:
        return [set_table(criteria.limit_set, criteria.force_long_term)]
    return [_guideline_table(criteria, "residential", ""), _guideline_table(criteria, "commercial", _FROM_TABLE_1)]


def set_table(limit_set: LimitSet, force_long_term: bool = False) -> Table:
    rules = [rule for rule in limit_set.rules if not (force_long_term and rule.under_days)]
    columns = {
        "For": [USE_NAMES[rule.use] for rule in rules],
        "When": [capfirst(when_in_words(rule)) for rule in rules],
        "Works of": [capfirst(works_in_words(rule)) or "Any length" for rule in rules],
        "LAeq (dB)": [str(rule.laeq_db) for rule in rules],
        "LAFmax (dB)": [str(rule.lafmax_db or "None") for rule in rules],
    }
    note = "“Homes” include other protected buildings that have no line of their own."
    if Criteria(limit_set=limit_set).follows_table_1_somewhere:
        note += " Where this gives no limit, the construction guide's table 1 applies, from NZS 6803:1999."
    rows = [list(row) for row in zip(*columns.values(), strict=True)]
    return Table(list(columns), rows, limit_set.citation, numeric=[3, 4], widths=[2, 4, 2.4, 1.3, 1.5], note=note)


def _guideline_table(criteria: Criteria, use: Use, note: str) -> Table:
    """Days that are all alike share their rows."""
    shown = slice(-1 if criteria.force_long_term else 0, None)
    rows = []
    for period in PERIODS:
        limits = [criteria.limit(period, use, days) for days in criteria.column_starts[shown]]
        hours = f"{period.hours} *" if limits[0].source.startswith("Agreed") else period.hours
        figures = (f"{each.laeq_db} / {each.lafmax_db}" if each.lafmax_db else str(each.laeq_db) for each in limits)
        rows.append([AgreedLimit.DAYS[period.day_type], hours, *figures])
    if all(row[1:] == rows[position % 4][1:] for position, row in enumerate(rows)):
        rows = [["Every day", *row[1:]] for row in rows[:4]]
    headings = ["Days", "Hours", *map(capfirst, criteria.column_names[shown])]
    return Table(headings, rows, AgreedLimit.USES[use], widths=[2.2, *[1.3] * (len(headings) - 1)], note=note)
