"""Reading a reseal check's stored result, and putting it into words."""

from collections.abc import Iterator
from itertools import islice

from assessments.documents.model import Tone
from assessments.methods.counting import counted
from assessments.runs.models import Run
from surfaces.methods.candidates import Row
from surfaces.methods.reseal.impact import NOTICED_DB, VERDICTS
from surfaces.methods.wording import signed
from surfaces.reseals.runs import CHANGES_A_DOCUMENT

TONES: dict[str, Tone] = {"noisier": "bad", "unknown": "warn", "quieter": "good"}
_NOT_IN_EARLIER_RESULTS = {"action": "", "alternative": None, "nearby": None, "change_2014_db": None}


class Changes:
    """The ranked changes, as a sequence that loads only the part that a page asks for."""

    def __init__(self, run: Run) -> None:
        self._run = run

    def __len__(self) -> int:
        return self._run.summary["changes"]

    def __iter__(self) -> Iterator[Row]:
        return self._from(0)

    def __getitem__(self, wanted: slice) -> list[Row]:
        start, stop, _ = wanted.indices(len(self))
        return list(islice(self._from(start), stop - start))

    def _from(self, start: int) -> Iterator[Row]:
        first, skipped = divmod(start, CHANGES_A_DOCUMENT)
        numbers = range(first, -(-len(self) // CHANGES_A_DOCUMENT))
        rows = (row for number in numbers for row in self._run.document(f"changes-{number}"))
        return (_NOT_IN_EARLIER_RESULTS | row for row in islice(rows, skipped, None))


def where(change: Row) -> str:
    road = ", ".join(filter(None, (change["road"], change["lane"] and f"lane {change['lane']}")))
    return f"{road}{', ' if road else ''}{change['start_m']:,.0f} to {change['end_m']:,.0f} m"


def what(change: Row) -> str:
    before = f"{change['before'] or 'Unknown'}{' (in the scenario)' if change['before_from_scenario'] else ''}"
    return f"{before} to {change['after'] or 'unknown'}"


def when(change: Row) -> str:
    """Day first, where it is a whole date."""
    parts = change["date"].split("-")
    return "/".join(reversed(parts)) if len(parts) == 3 else change["date"]


def with_2014(change: Row) -> str:
    """Where the withdrawn set would put the change otherwise."""
    older_db = change["change_2014_db"]
    differs = older_db is not None and abs(older_db - change["change_db"]) >= NOTICED_DB
    return f"The 2014 corrections make it {signed(older_db)} dB." if differs else ""


def described(change: Row, ppfs: list[Row]) -> Row:
    affected = [
        {"label": ppfs[at]["label"], "id": ppfs[at]["id"], "before_db": old, "after_db": new}
        for at, old, new in change["affected"]
    ]
    words = {"where": where(change), "what": what(change), "when": when(change), "title": VERDICTS[change["verdict"]]}
    return (
        change
        | words
        | {"tone": TONES.get(change["verdict"], ""), "affected": affected, "with_2014": with_2014(change)}
    )


def _headline(summary: Row) -> str:
    """A reseal that could not be assessed must not pass as one that is no noisier."""
    noisier, unknown = summary["counts"]["noisier"], summary["counts"]["unknown"]
    if unknown == summary["changes"]:
        return "There is no result yet."
    verb = "would be" if summary["is_programme"] else "is" if noisier == 1 else "are"
    reseals = counted(summary["changes"] - unknown, "assessed reseal" if unknown else "reseal")
    return f"{noisier or 'None'} of {reseals} {verb} noisier."


def answer(run: Run) -> list[str]:
    summary, counts = run.summary, run.summary["counts"]
    if not summary["changes"]:
        return [
            "No change of surface was found.",
            "A change shows where one row covers an earlier one, or differs from the scenario. To check planned "
            "reseals, upload a forward works programme.",
        ]
    said = [_headline(summary)]
    if counts["noisier"] or summary["conditions"]:
        first = Changes(run)[:1][0]
        size = "" if first["change_db"] is None else f", {signed(first['change_db'])} dB"
        homes = f", with {counted(first['nearby'], 'PPF')} nearby" if first["nearby"] else ""
        parts = (f"{where(first)}: {what(first)}{size}{homes}.", first["condition"], first["reading"], first["action"])
        said.append(f"Look first at {' '.join(filter(None, parts))}")
    if summary["ppfs"]:
        louder, quieter = summary["ppfs_louder"], summary["ppfs_quieter"]
        ppfs = counted(summary["ppfs"], "PPF")
        said.append(f"Together, the reseals make it louder at {louder:,} of {ppfs}, and quieter at {quieter:,}.")
    if counts["unknown"]:
        said.append(
            f"{counted(counts['unknown'], 'reseal')} could not be assessed; the table gives the row and the reason."
        )
    return said


def cautions(summary: Row) -> list[str]:
    said, unplaced = [], summary["changes"] - summary["placed"]
    if unplaced and not summary["has_scenario"]:
        said.append(
            f"PPFs are not assessed for {counted(unplaced, 'reseal')} that could not be placed on the site. Each must "
            "lie along a route option that has a start route position, or whose RAMM distance this check gives."
        )
    elif unplaced and not summary["placed"]:
        said.append(
            "PPFs are not assessed, because no row could be placed on the scenario's roads. Edit the check to give the "
            "RAMM road and the distance at which the scenario starts."
        )
    elif unplaced:
        said.append(f"PPFs are not assessed for {counted(unplaced, 'reseal')} away from the scenario's roads.")
    if count := summary.get("counted"):
        said.append(
            f"For {counted(count, 'reseal')} with no model of the road, PPFs within {summary['nearby_m']} m are only "
            "counted, and each is ranked as hearing the whole change."
        )
    elif summary["placed"] and not summary["has_scenario"]:
        said.append("PPFs are not counted, because none is mapped on the site.")
    if summary.get("unpriced"):
        said.append("Extra costs are not in dollars, because the check has no chipseal rate.")
    if summary["from_scenario"]:
        said.append(f"For {counted(summary['from_scenario'], 'reseal')}, the old surface is taken from the scenario.")
    return said + summary["notes"]
