"""Whether NZS 6806 applies to a project. The rules are unchecked: see `nzs6806`."""

from dataclasses import dataclass, field
from functools import cached_property

from surfaces.methods import nzs6806
from surfaces.methods.levels import Level, ScenarioLevels


@dataclass(frozen=True)
class TestedPpf:
    id: int
    label: str
    do_nothing_db: float | None
    do_minimum_db: float
    change_db: float | None
    """None where it hears no road at all without the project."""
    needed_db: int | None
    met: bool
    marginal: bool

    @property
    def margin_db(self) -> float:
        """How far its change is past the one that the test needs. A PPF too quiet for the test comes last."""
        return (99 if self.change_db is None else self.change_db) - (self.needed_db or 999)


@dataclass(frozen=True)
class AlteredRoadTest:
    do_nothing: str
    do_minimum: str
    triggers: list[TestedPpf] = field(default_factory=list)
    """Those that meet the test, the clearest first."""
    closest: TestedPpf | None = None
    """The clearest trigger, or else the PPF that comes nearest to being one."""

    @property
    def altered(self) -> bool:
        return bool(self.triggers)

    @property
    def marginal(self) -> bool:
        """Whether half a decibel would reverse the finding."""
        return bool(self.closest and self.closest.marginal)


def altered_road_test(before: ScenarioLevels, after: ScenarioLevels, with_2014: bool = False) -> AlteredRoadTest:
    """A PPF that a new road governs needs no test, and is left out of it."""
    tested = [
        _tested(ppf, before.level_db(ppf.id, with_2014), new_db)
        for ppf in after.ppfs
        if ppf.road_type != "new" and ppf.id in before.levels and (new_db := ppf.heard_db(with_2014)) is not None
    ]
    tested.sort(key=lambda ppf: (-ppf.margin_db, -ppf.do_minimum_db))
    return AlteredRoadTest(before.name, after.name, [ppf for ppf in tested if ppf.met], next(iter(tested), None))


def _tested(ppf: Level, old_db: float | None, new_db: float) -> TestedPpf:
    rise = nzs6806.rise(old_db or 0, new_db)
    change_db = None if old_db is None else rise.change_db
    return TestedPpf(ppf.id, ppf.label, old_db, new_db, change_db, rise.needed_db, rise.met, rise.marginal)


@dataclass(frozen=True)
class Applicability:
    do_minimum: ScenarioLevels
    do_nothing: ScenarioLevels | None = None

    def ppfs_by(self, road_type: str) -> list[Level]:
        return [ppf for ppf in self.do_minimum.ppfs if ppf.road_type == road_type]

    def is_busy(self, road_type: str) -> bool:
        return self.do_minimum.busiest_aadt.get(road_type, 0) >= nzs6806.LOWEST_AADT

    @cached_property
    def test(self) -> AlteredRoadTest | None:
        return altered_road_test(self.do_nothing, self.do_minimum) if self.do_nothing else None

    @cached_property
    def turns_on_corrections(self) -> bool:
        """Whether the altered-road test comes out the other way with the 2014 corrections."""
        if not (self.test and self.do_nothing and self.do_nothing.has_2014 and self.do_minimum.has_2014):
            return False
        return altered_road_test(self.do_nothing, self.do_minimum, with_2014=True).altered != self.test.altered

    def applies_to(self, road_type: str) -> bool | None:
        """None where only a do-nothing scenario can tell."""
        if not self.ppfs_by(road_type) or not self.is_busy(road_type):
            return False
        if road_type == "new":
            return True
        return self.test.altered if self.test else None

    @property
    def applies(self) -> bool | None:
        return self.applies_to("new") or self.applies_to("altered")

    @cached_property
    def covered(self) -> list[Level]:
        """The PPFs that the standard protects, counting any for which that is not yet known."""
        kinds = [road_type for road_type in ("new", "altered") if self.applies_to(road_type) is not False]
        return [ppf for ppf in self.do_minimum.ppfs if ppf.road_type in kinds]
