"""Each crew's part in an activity's result."""

from dataclasses import dataclass
from datetime import time

import numpy as np
from numpy.typing import NDArray

from construction.methods.noise import Plant
from construction.methods.prediction.crews import NO_CREW, roster_of, sound_power_db
from construction.methods.prediction.inputs import Crew, Work
from construction.methods.prediction.levels import Levels
from construction.noise.rows import number, whole


@dataclass(frozen=True, eq=False)
class CrewLevels:
    id: int | None
    """None for the plant that has no crew."""
    name: str
    starts: time | None
    ends: time | None
    with_every_crew: bool
    plant: list[Plant]
    lw_db: float | None
    laeq_db: NDArray[np.float32] | None
    """At each receiver while it works, with all that runs beside it. None if it never works without another crew."""
    lafmax_db: NDArray[np.float32] | None

    def level_at(self, position: int) -> int | None:
        return None if self.laeq_db is None else whole(self.laeq_db[position])

    def lafmax_at(self, position: int) -> int | None:
        return None if self.lafmax_db is None else whole(self.lafmax_db[position])

    @property
    def highest_db(self) -> float | None:
        return None if self.laeq_db is None else number(np.fmax.reduce(self.laeq_db, initial=np.nan))


def crew_levels(work: Work, levels: Levels) -> list[CrewLevels]:
    turns, found = roster_of(work).turns, []
    taking_turns = {crew.id for crew in work.crews if not crew.with_every_crew}
    for crew in (*work.crews, Crew(0, NO_CREW if work.crews else "All plant", with_every_crew=bool(work.crews))):
        crew_id = crew.id or None
        if not (plant := [each for each in work.plant if each.crew == crew_id]):
            continue
        own = tuple(
            position
            for position, turn in enumerate(turns)
            if (crew_id is None or crew_id in turn.crews) and (crew_id in taking_turns or not turn.crews & taking_turns)
        )
        laeq_db, lafmax_db = (levels.during(own)[name] if own else None for name in ("laeq_db", "lafmax_db"))
        about = crew_id, crew.name, crew.starts, crew.ends, crew.with_every_crew
        found.append(CrewLevels(*about, plant, sound_power_db(work, crew_id), laeq_db, lafmax_db))
    return found
