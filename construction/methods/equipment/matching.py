"""Finds the library entry for a machine's name as a contractor writes it.

A match is sure only when the name points one way and holds no surprise. Anything less is an offer, and a name with no
clue in it has no match.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import pairwise

from construction.methods.equipment.clues import Clue, Clues, clues_in
from construction.methods.equipment.entries import Entry
from construction.methods.equipment.library import FAMILIES, LIBRARY, sized
from construction.methods.equipment.names import BREAK, StatedSize, main_part, plain, singular, stated_size, tidied
from construction.methods.equipment.vocabulary import Rank, vocabulary

LONGEST_NAME = 200
NOT_A_MACHINE = "This does not look like a machine."
_TWO_MACHINES = "The name has more than one machine in it. Give each its own row."
_AMBIGUOUS = "The name could mean more than one machine."
_VEHICLES = {"truck", "light-vehicle"}
_MOST_OFFERS = 5
_SPELLINGS = {"cat": "caterpillar", "digger": "excavator", "genset": "generator"}


@dataclass(frozen=True)
class Match:
    entry: Entry | None
    sure: bool
    reason: str = ""
    """Why it is not sure, in words for the person who must decide."""
    others: tuple[Entry, ...] = ()


def match(name: str, own: Iterable[Entry] = ()) -> Match:
    """The entry that `name` means. One of `own`, such as a machine measured on the project, beats the library's.

    >>> match("PC138").entry.name, match("Bobcat w/ broom").entry.name
    ('Excavator, 12 to 25 t', 'Sweeper or broom')
    >>> match("Unit 4471").entry is None
    True
    """
    name = name[:LONGEST_NAME]
    general = _from_library(name)
    particular = _particular(name, general, [entry for entry in own if entry.specific and entry.key not in LIBRARY])
    return particular or general


@cache
def _by_label() -> dict[str, Entry]:
    """An entry's own name finds it, unless a mean of more sources has taken its place."""
    guides = {plain(entry.name): entry for entry in LIBRARY.values() if "as measured at" in entry.name}
    return guides | {plain(entry.label): entry for entry in LIBRARY.values()}


@lru_cache(maxsize=4096)
def _from_library(name: str) -> Match:
    if entry := _by_label().get(plain(name)):
        return Match(entry, sure=True, others=_offers(entry, []))
    general = _general(name)
    measured = [entry for entry in LIBRARY.values() if entry.specific and entry.offered]
    # A roller that is run without vibration must not take its model's.
    static = general.entry is not None and general.entry.kind == "static-roller"
    return general if static else _particular(name, general, measured) or general


def _general(name: str) -> Match:
    text, size = tidied(name), stated_size(name)
    clues = clues_in(main_part(text))
    if _is_not_the_machine(clues):
        return Match(None, False, NOT_A_MACHINE)
    family, doubt = _decide(clues, size)
    if not family:
        return Match(None, False, "The library does not know this name.")
    if clues.respelt and not doubt and _needed_respelling(clues):
        doubt = f"Read as “{', '.join(clues.respelt.values())}”."
    entry = sized(family, size if size and _has_classes_in(family, size.unit) else _implied_size(family, clues))
    return Match(entry, not doubt, doubt, _offers(entry, clues.phrases))


def _has_classes_in(family: str, unit: str) -> bool:
    return any(entry.size and entry.size.unit == unit for entry in FAMILIES[family])


def _needed_respelling(clues: Clues) -> bool:
    used = {word for each in clues.phrases for word in clues.words[each.start : each.end]}
    return not clues.phrases or not used.isdisjoint(clues.respelt.values())


def _is_not_the_machine(clues: Clues) -> bool:
    """As in "excavator operator" and "saw blades"."""
    if not clues.phrases or clues.model:
        return False
    following = clues.words[clues.phrases[-1].end :]
    if not following or (following[0] == "driver" and "pile" in clues.words):
        return False
    # A size may follow, as in "pump hose 50 m".
    return following[0] in vocabulary().not_plant and all(word == BREAK or word[0].isdigit() for word in following[1:2])


def _type(clue: Clue) -> str:
    return FAMILIES[clue.machine][0].type or clue.machine


def _decide(clues: Clues, size: StatedSize | None) -> tuple[str, str]:
    """The machine, and any doubt about it."""
    tonnes = size.value if size and size.unit == "t" else None
    firm = [clue for clue in clues.phrases if clue.rank > Rank.HINT]
    for rule in vocabulary().rules:
        if rule.fits(clues.held, tonnes):
            doubt = _TWO_MACHINES if _joins_two(firm, clues) else ""
            return rule.machine, doubt if rule.sure else _AMBIGUOUS
    model = clues.model
    if model and all(_gives_way_to_model(clue, model, clues) for clue in firm):
        finer = [clue for clue in firm if _type(clue) == _type(model) and clue.machine != _usual(clue)]
        return (finer[0] if finer else model).machine, ""
    if not firm:
        hints = clues.phrases
        return (_best_hint(hints, clues).machine, "The name says too little to be sure.") if hints else ("", "")
    return _from_phrases(firm, clues)


def _joins_two(firm: list[Clue], clues: Clues) -> bool:
    named = [clue for clue in firm if clue.rank == Rank.NAME]
    return any(_type(a) != _type(b) and "and" in clues.words[a.end : b.start] for a, b in pairwise(named))


def _usual(clue: Clue) -> str:
    """The first machine of its type, which a plain word such as "roller" means."""
    return next(family for family, entries in FAMILIES.items() if (entries[0].type or family) == _type(clue))


def _gives_way_to_model(clue: Clue, model: Clue, clues: Clues) -> bool:
    """To a model of its own type; and a "Bobcat E35" is an excavator, and a "Cat 259D loader" a skid steer."""
    said = "".join(clues.words[clue.start : clue.end])
    narrower = {"loader": ("skid-steer", "backhoe"), "truck": ("dump-truck",), "tractor": ("dozer", "backhoe")}
    is_make = said in ("bobcat", "rammer")
    return _type(clue) == _type(model) or is_make or model.machine in narrower.get(said, ())


def _best_hint(hints: list[Clue], clues: Clues) -> Clue:
    """A word for the machine says more than its maker's name."""
    makes = vocabulary().makes
    return max(reversed(hints), key=lambda clue: "".join(clues.words[clue.start : clue.end]) not in makes)


def _from_phrases(firm: list[Clue], clues: Clues) -> tuple[str, str]:
    top = max(clue.rank for clue in firm)
    rivals = [clue for clue in firm if clue.rank == top]
    best = rivals[0]
    for clue in rivals[1:]:
        # Of two words that run together the second is the thing, as in "paver broom".
        is_head = clue.start == best.end and _type(clue) != _type(best)
        if is_head or (_type(clue) == _type(best) and best.machine == _usual(best)):
            best = clue
    model = clues.model
    if model and model.rank > top:
        return model.machine, "The model number and the words point to different machines."
    if len({_type(clue) for clue in rivals}) > 1 or (top == Rank.CARRIER and model and model.rank == top):
        return best.machine, _TWO_MACHINES
    hinted = {_type(clue) for clue in clues.phrases if clue.rank == Rank.HINT and not _is_make(clue, clues)}
    if top < Rank.NAME and (hinted - {_type(best), "light-vehicle"} or _has_a_telling_word_left(clues)):
        return best.machine, "It may carry something louder than itself."
    if any(
        each.start == best.end and _type(each) != _type(best) and _type(each) in hinted - _VEHICLES
        for each in clues.phrases
    ):
        return best.machine, _AMBIGUOUS
    if clues.strange and not model:
        return best.machine, f"“{clues.strange[0].capitalize()}” is not a word that the library knows."
    return best.machine, ""


def _has_a_telling_word_left(clues: Clues) -> bool:
    """A word from some other machine's name, as in "cone wagon"."""
    known = vocabulary()
    used = {word for clue in clues.phrases for word in clues.words[clue.start : clue.end]}
    return any(len(word) > 3 and word in known.spellings for word in set(clues.words) - used - known.filler)


def _is_make(clue: Clue, clues: Clues) -> bool:
    return "".join(clues.words[clue.start : clue.end]) in vocabulary().makes


def _implied_size(family: str, clues: Clues) -> StatedSize | None:
    """From the model number, which for a breaker is its carrier's, or from a word such as "mini"."""
    model = clues.model
    if model and model.tonnes and (model.machine == family or family.startswith(f"{model.machine}-")):
        return StatedSize(model.tonnes, "t")
    implied = [tonnes for word, tonnes in vocabulary().tonnes.items() if word in clues.held]
    return StatedSize(max(implied), "t") if implied else None


def _offers(entry: Entry, clues: list[Clue]) -> tuple[Entry, ...]:
    """What else the name pointed to, then the other machines of its type."""
    pointed_to = [FAMILIES[clue.machine][0] for clue in clues if clue.machine != entry.family]
    alike = [each for entries in FAMILIES.values() for each in entries if each.type == entry.type and each.type]
    return tuple(each for each in dict.fromkeys([*pointed_to, *alike]) if each is not entry)[:_MOST_OFFERS]


@lru_cache(maxsize=4096)
def _word_set(name: str) -> frozenset[str]:
    text = re.sub(r"\b([a-z]{1,2})[\s/-](?=\d)", r"\1", tidied(name))  # "PC 60" is "PC60"
    words = (singular(word) for word in re.findall(r"[^\W_]+", text))
    return frozenset(_SPELLINGS.get(word, word) for word in words)


def _particular(name: str, general: Match, machines: list[Entry]) -> Match | None:
    """The one machine whose name this holds, unless its size or an attachment says otherwise."""
    if same := [entry for entry in machines if plain(name) in map(plain, entry.names)]:
        return Match(same[0], sure=True)
    words, size = _word_set(name), stated_size(name)
    held = [
        (len(needed), entry)
        for entry in machines
        for alias in entry.names
        if (needed := _needed(alias)) and needed <= words and _could_be(entry, alias, general, size)
    ]
    if not held:
        return None
    entry = max(held, key=lambda each: each[0])[1]
    explained = words <= {word for alias in entry.names for word in _word_set(alias)}
    sure = general.sure or explained
    others = tuple(each for each in (general.entry, *general.others) if each)[:_MOST_OFFERS]
    return Match(entry, sure, "" if sure else "Only part of the name matches.", others)


def _needed(alias: str) -> frozenset[str]:
    """A model number needs no make, unless it is only a number."""
    telling = _word_set(alias) - vocabulary().makes
    return telling if telling and not all(word.isdigit() for word in telling) else _word_set(alias)


def _could_be(entry: Entry, alias: str, general: Match, size: StatedSize | None) -> bool:
    # A measured 14 t excavator says nothing about a 30 t one, or about one with a breaker.
    if entry.size and size and not entry.size.holds(*size):
        return False
    usual = _general(alias).entry
    if usual and general.entry and usual.size and general.entry.size not in (None, usual.size) and not size:
        return False
    return usual is None or (general.entry is not None and general.entry.type == usual.type)
