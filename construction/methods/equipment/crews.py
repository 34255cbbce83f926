"""Proposes who works with whom, and which machines are not working, from a plant list as it is written."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from construction.methods.equipment.entries import Entry
from construction.methods.equipment.names import plain
from construction.methods.equipment.types import type_named

CUTTING, TRAFFIC, GENERAL = "Cutting", "Traffic and lighting", "Main crew"
LONGEST_NAME = 100

_EVERY_CREW = {
    "tm",
    "ttm",
    "tmp",
    "stms",
    "traffic",
    "light",
    "lights",
    "lighting",
    "all",
    "common",
    "shared",
    "throughout",
}
_BESIDE_THOSE = {"management", "control", "temporary", "safety", "site", "general", "support", "crews", "and"}
_CUTS = re.compile(r"\b(?:saw|cutt)")
_SPARE = r"(?:stand[ -]?by|spare|back[ -]?up|reserve)"
# A whole clause must say so: "spare teeth on site" and "back up to the paver" do not.
_STANDBY = re.compile(
    rf"(?:^|[;,.(]| - ) ?(?:(?:kept|held|only|on|in|as|for|a) )*(?:{_SPARE}|not (?:used|in use|working|running))"
    r"(?: (?:only|unit|machine|plant|equipment|on site))*(?: (?:if|in case|for)\b| ?(?:$|[;,.)]|- ))"
)
_SPARE_NAME = re.compile(rf"^{_SPARE} (?!alarm|beep)|\b{_SPARE}(?: only)?\)?$")
_SOME_WORK = re.compile(rf"\+|\b(?:\d|one|two|plus|and|with|incl?\w*|no|not)(?: on| a)? (?:{_SPARE}|working|duty)")
_DELIVERY = re.compile(r"\b(?:deliver(?:y|ies) only|drop[ -]?off|mobilisation only|establishment only)\b")
_TRANSPORTER = re.compile(r"\b(?:transporter|low[ -]?(?:loader|bed|boy))s?\b")
_CARRIES_FOR = {"Milling": re.compile(r"\bmillings?\b"), "Paving": re.compile(r"\b(?:asphalt|hot ?mix|mix)\b")}


@dataclass(frozen=True)
class Listed:
    name: str
    entry: Entry | None
    crew: str = ""
    """As the list gives it, in a column or a heading."""
    remarks: str = ""


def status_of(machine: Listed) -> str:
    """Where the words are in doubt, as in "1 working, 1 spare", it is working.

    >>> [status_of(Listed("Cat 320", None, remarks=said)) for said in ("Standby", "One on standby", "Mix delivery")]
    ['standby', 'working', 'working']
    """
    entry, said = machine.entry, [plain(text) for text in (machine.crew, machine.remarks)]
    name = plain(machine.name)
    if any(map(_says_standby, said)) or (_SPARE_NAME.search(name) and not _SOME_WORK.search(name)):
        return "standby"
    motion = type_named(entry.type).motion if entry else ""
    # A mill that is dropped off still works: only a truck's own work is dropping off.
    if motion == "haul" and (_TRANSPORTER.search(name) or any(map(_DELIVERY.search, (name, *said)))):
        return "delivery"
    if any("delivery only" in text for text in (name, *said)):
        return "delivery"
    return "parked" if motion == "parked" else "working"


def _says_standby(text: str) -> bool:
    return bool(_STANDBY.search(text)) and not _SOME_WORK.search(text.replace("not working", ""))


def runs_with_every_crew(crew: str) -> bool:
    """
    >>> [runs_with_every_crew(name) for name in ("TTM", "Traffic & lighting", "Traffic island", "Site crew")]
    [True, True, False, False]
    """
    words = set(_crew_key(crew).split())
    return bool(words & _EVERY_CREW) and words <= _EVERY_CREW | _BESIDE_THOSE


def propose_crews(machines: Sequence[Listed], existing: Iterable[str] = ()) -> list[str]:
    """Each machine's crew. `existing` are the crews that the job already has."""
    names = _Names(existing)
    support = _only_support(machines) - {_crew_key(name) for name in names.at_work}
    machines = [replace(each, crew=TRAFFIC) if _crew_key(each.crew) in support else each for each in machines]
    crews = [_certain(machine, names) for machine in machines]
    working = [at for at, machine in enumerate(machines) if status_of(machine) == "working"]
    names.at_work.update(crews[at] for at in working if crews[at])
    while unplaced := [at for at in working if not crews[at]]:
        for at in unplaced:
            crews[at] = names.first_at_work(_could_join(machines[at]))
        # Those that need a crew of their own start the one that suits most of them.
        founders = [_could_join(machines[at]) for at in unplaced if not crews[at]]
        if not (wanted := Counter(name for each in founders if each and each[-1] for name in each)):
            break
        names.at_work.add(names.spelt(wanted.most_common(1)[0][0]))
    return [
        crew or names.first_at_work(_could_join(machines[at])) or _beside(at, crews, names)
        for at, crew in enumerate(crews)
    ]


def _only_support(machines: Sequence[Listed]) -> set[str]:
    """Crews of nothing but lights, pumps and traffic control, which run all shift whatever the list calls them."""
    usual: dict[str, list[tuple[str, ...]]] = {}
    for machine in machines:
        if machine.crew and not (runs_with_every_crew(machine.crew) or _says_standby(plain(machine.crew))):
            usual.setdefault(_crew_key(machine.crew), []).append(_could_join(machine))
    return {
        crew
        for crew, joins in usual.items()
        if crew and set(joins) <= {(TRAFFIC,), ()} and joins.count((TRAFFIC,)) > joins.count(())
    }


def _crew_key(name: str) -> str:
    """Two spellings of one crew must not take turns with each other.

    >>> _crew_key("Milling crew.") == _crew_key("MILLING")
    True
    """
    return " ".join(word for word in re.findall(r"\w+", plain(name)) if word not in ("crew", "gang", "team"))


class _Names:
    """The crews so far, each spelt as it was first written."""

    def __init__(self, existing: Iterable[str]) -> None:
        self._spellings = {_crew_key(name): name for name in existing}
        self.at_work = set(self._spellings.values())

    def spelt(self, name: str) -> str:
        return self._spellings.setdefault(_crew_key(name), name[:LONGEST_NAME])

    def in_order(self) -> list[str]:
        return [name for name in self._spellings.values() if name in self.at_work]

    def first_at_work(self, usual: Iterable[str]) -> str:
        found = (name for each in usual if each for name in self.in_order() if _is_the_same(name, each))
        return next(found, "")


def _is_the_same(name: str, usual: str) -> bool:
    """A list's "Paver crew" is the usual "Paving"."""
    if usual == TRAFFIC:
        return runs_with_every_crew(name)
    if usual == CUTTING:
        return bool(_CUTS.search(plain(name)))
    return bool(re.search(rf"\b{plain(usual).removesuffix('ing')}", plain(name)))


def _certain(machine: Listed, names: _Names) -> str:
    """The list's own crew, but for sawing and hand breaking, which are short and loud and can finish early."""
    stated = "" if _says_standby(plain(machine.crew)) else machine.crew
    if _could_join(machine) == (CUTTING,) and not _is_the_same(stated, CUTTING):
        return names.first_at_work([CUTTING]) or names.spelt(CUTTING)
    return names.spelt(f"Crew {stated}" if len(stated) == 1 else stated) if stated else ""


def _could_join(machine: Listed) -> tuple[str, ...]:
    if not machine.entry:
        return ()
    if type_named(machine.entry.type).motion == "haul" and not machine.entry.crew:
        said = plain(f"{machine.name} {machine.remarks}")
        return (*(crew for crew, load in _CARRIES_FOR.items() if load.search(said)), "")
    return machine.entry.crew


def _beside(at: int, crews: Sequence[str], names: _Names) -> str:
    """The crew of the nearest machine above it, or else below it."""
    nearby = [*reversed(crews[:at]), *crews[at:], *names.in_order()]
    main = (crew for crew in nearby if crew and not runs_with_every_crew(crew) and not _is_the_same(crew, CUTTING))
    return next(main, "") or names.spelt(GENERAL)
