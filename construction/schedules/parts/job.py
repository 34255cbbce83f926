"""One job, as its documents read it."""

import re
from dataclasses import dataclass, replace
from functools import cached_property

from assessments.documents.model import Block, Paragraph, Table
from assessments.methods.counting import counted
from assessments.methods.wording import clock, days, listed, some_of
from construction.activities import wording
from construction.activities.models import Activity
from construction.advice.models import Commitment
from construction.advice.selectors import adopted
from construction.methods.holidays_touched import holidays_touched
from construction.methods.neighbours import Effect
from construction.methods.shifts import Shifts
from construction.neighbours.effects import effects_of
from construction.noise.rows import Row
from construction.plant.models import Crew, PlantItem
from construction.predictions.services import Result

_TYPICAL = re.compile(r"(?:Taken as .*?\. )?(?:Mean of \d+ levels|One level).*?, from (.+)")
_MOST_HOLIDAYS_NAMED = 4
_SECOND_HAND = " (read second-hand)"


@dataclass(frozen=True)
class Job:
    result: Result

    @property
    def activity(self) -> Activity:
        return self.result.activity

    @cached_property
    def effects(self) -> list[Effect]:
        """Worst first."""
        return effects_of(self.result)

    @cached_property
    def commitments(self) -> list[Commitment]:
        return adopted(self.activity)

    @cached_property
    def items(self) -> list[PlantItem]:
        return list(self.activity.plant.active().select_related("crew"))

    @cached_property
    def crews(self) -> list[Crew]:
        """Those with working plant."""
        return sorted({item.crew for item in self.items if item.crew and item.is_working}, key=lambda crew: crew.pk)

    @property
    def is_over(self) -> bool:
        return bool(self.result.over or (self.result.vibration or {}).get("over"))

    def levels_by_crew(self, rows: list[Row]) -> list[tuple[str, list[int | None]]]:
        """Each crew at those receivers, with the plant that runs with every crew. Empty if there is only one."""
        in_turn = [crew for crew in self.result.crews if not crew.with_every_crew and crew.laeq_db is not None]
        positions = [self.result.results.position_of(row.receiver_id) or 0 for row in rows]
        return [(crew.name, [crew.level_at(at) for at in positions]) for crew in in_turn] if in_turn[1:] else []


def shift_count(shifts: Shifts) -> str:
    return counted(len(shifts.dates()), "night" if shifts.at_night else "day")


def when(shifts: Shifts) -> str:
    """Days of the week are named only where the dates leave some out."""
    dates = shifts.dates() or [shifts.start_date]
    has_gaps = (dates[-1] - dates[0]).days + 1 > len(dates)
    week = f"{wording.working_week(sorted({each.weekday() for each in dates}))}, " if has_gaps else ""
    holidays = set(replace(shifts, public_holidays=True).dates()) - set(dates)
    return (
        f"{days(dates[0], dates[-1], weekday=True)} ({shift_count(shifts)})\n"
        f"{week}{wording.hours(shifts.starts, shifts.ends)}{', but not on public holidays' if holidays else ''}"
    )


def how_it_runs(job: Job) -> list[Block]:
    def named(crew: Crew) -> str:
        hours = [f"{word} {clock(at)}" for word, at in (("from", crew.starts), ("until", crew.ends)) if at]
        return f"{crew.name} ({' '.join(hours)})" if hours else crew.name

    said = []
    in_turn = [crew for crew in job.crews if not crew.with_every_crew]
    if len(in_turn) > 1:
        said.append(f"Crews: {listed([named(crew) for crew in in_turn])}.")
        together = [crew.name for crew in in_turn if crew.alongside]
        said.append(f"{listed(together)} can work at the same time." if together[1:] else "They work in turn.")
    if in_turn and (throughout := [named(crew) for crew in job.crews if crew.with_every_crew]):
        said.append(f"Running throughout: {listed(throughout)}.")
    if job.activity.moves_along:
        said.append("The work moves along the road, so it is close to each neighbour for only part of the time.")
    if holidays := list(dict.fromkeys(name for _, name in holidays_touched(job.activity.shifts()))):
        said.append(f"Work runs into {some_of(holidays, _MOST_HOLIDAYS_NAMED)}.")
    return [Paragraph(" ".join(said))] if said else []


def plant_table(job: Job, caption: str = "") -> list[Block]:
    """Sources are numbered, since most machines share one."""
    sources: dict[str, str] = {}
    by_crew = bool(job.crews)
    rows = []
    previous: object = ()
    for item in sorted(job.items, key=lambda item: item.crew_id or 0):
        key = ""
        if item.lp10_db is not None:
            key = sources.setdefault(_source(item), str(len(sources) + 1))
        crew = "" if item.crew_id == previous else item.crew.name if item.crew else "Every crew"
        previous = item.crew_id
        level = "–" if item.lp10_db is None else f"{item.lp10_db:.0f}"
        rows.append([*([crew] if by_crew else []), item.name, _how_many(item), level, key, _taken_as(item)])
    columns = ["Crew", "Machine", "Number", "dB at 10 m", "Source", "Taken as"]
    widths = [2.2, 3.8, 1.5, 1.3, 1.3, 4.2]
    first, last = (0 if by_crew else 1), (None if any(row[-1] for row in rows) else -1)
    library = _typical_source(job.items)
    note = " ".join(f"({key}) {(source or library).rstrip('.')}." for source, key in sources.items())
    numeric = [at - first for at in (2, 3, 4)]
    return [Table(columns[first:last], [row[:last] for row in rows], caption, numeric, widths[first:last], note)]


def _source(item: PlantItem) -> str:
    """Empty for the library's typical levels, which are cited together."""
    source = item.level_source.removeprefix(f"Taken as {item.stand_in}. ")
    return "" if _TYPICAL.fullmatch(source) else source or "Stated by the project team"


def _typical_source(items: list[PlantItem]) -> str:
    cited = [found[1] for item in items if (found := _TYPICAL.fullmatch(item.level_source))]
    names = dict.fromkeys(name for each in cited for name in each.removesuffix(_SECOND_HAND).split("; "))
    caution = " (some read second-hand)" if any(each.endswith(_SECOND_HAND) for each in cited) else ""
    return f"The mean of the levels published in {'; '.join(names)}{caution}"


def _how_many(item: PlantItem) -> str:
    return f"{item.vehicles_per_hour or 0:g} an hour" if item.motion == "fast" else str(item.quantity)


def _taken_as(item: PlantItem) -> str:
    if not item.is_working:
        return f"{item.get_status_display()}: not counted"
    said = {
        f"stand-in: the level is that of {item.stand_in}": item.stand_in,
        f"passing at {item.speed_kmh or 0:g} km/h": item.motion == "fast",
        f"moving over {item.traverse_m or 0:g} m": item.motion == "slow",
        f"{item.on_time_pct:g}% on-time": item.on_time_pct < 100,
        f"screened by {item.screening_db:g} dB": item.screening_db,
        f"kept {item.setback_m:g} m back": item.setback_m,
    }
    words = "; ".join(words for words, applies in said.items() if applies)
    return words[:1].upper() + words[1:]
