"""What a wall or a quieter surface would change at a cross-section."""

from dataclasses import dataclass, replace

from assessments.methods.decibels import whole_db
from surfaces.methods.crtn.equations import SOURCE_INSET_M
from surfaces.methods.crtn.section import Section, Wall, predict
from surfaces.methods.crtn.traffic import Traffic

WALL_FROM_KERB_M = 3
WALL_HEIGHTS_M = (2, 3, 4)
QUIETER_SURFACE_DB = 3


@dataclass(frozen=True)
class Option:
    change: str
    level_db: int
    difference_db: int

    @property
    def difference(self) -> str:
        return f"{self.difference_db:+}".replace("-", "−") if self.difference_db else "0"


def options(traffic: Traffic, section: Section) -> list[Option]:
    quieter = replace(traffic, surface_correction_db=traffic.surface_correction_db - QUIETER_SURFACE_DB)
    trials = {f"A surface that is {QUIETER_SURFACE_DB} dB quieter": (quieter, section)}
    if walls := section.screens():
        trials["No barrier"] = traffic, replace(section, barriers=())
        higher = [replace(wall, height_m=wall.height_m + 1) for wall in walls]
        trials[f"{'Each' if len(walls) > 1 else 'The'} barrier 1 m higher"] = traffic, replace(section, barriers=higher)
    elif section.distance_m > WALL_FROM_KERB_M:
        for height in WALL_HEIGHTS_M:
            walled = replace(section, barriers=[Wall(WALL_FROM_KERB_M + SOURCE_INSET_M, height)])
            trials[f"A long {height} m wall, {WALL_FROM_KERB_M} m from the kerb"] = traffic, walled
    now = _shown_db(traffic, section)
    levels = {change: _shown_db(*trial) for change, trial in trials.items()}
    return [Option(change, level, level - now) for change, level in levels.items()]


def _shown_db(traffic: Traffic, section: Section) -> int:
    result = predict(traffic, section)
    return whole_db(result.l10_db if result.laeq_24h_db is None else result.laeq_24h_db)
