"""Finds the library entry for a machine's name as a contractor writes it.

A match is sure only when every word of the name is accounted for and any size fits. Anything less is an offer.
"""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from rapidfuzz import fuzz

from construction.methods.equipment.library import LIBRARY, Entry


def _split(text: str) -> frozenset[str]:
    return frozenset(text.split())


_SIZE = re.compile(
    r"(?P<over>>|\bover\b)?\s*(?<![a-z\d.])(?:\d+(?:\.\d+)?\s*(?:t\s*)?(?:-|–|/|to)\s*)?(?P<size>\d+(?:\.\d+)?)[\s-]*"
    r"(?P<unit>tonnes?|tonner|tons?|t|kg|kva)\b(?P<plus>\s*\+)?"
)
_COUNT = re.compile(r"\b\d+\s*x\s|\bx\s*\d+\b|\b(?:no\.?|#)\s*\d+\b")
_SPELLINGS = {
    "vibrating": "vibratory",
    "vibrated": "vibratory",
    "vibro": "vibratory",
    "vibe": "vibratory",
    "pile": "piling",
    "cat": "caterpillar",
    "exc": "excavator",
    "jacked": "jacking",
    "idle": "idling",
    "rockbreaker": "rock breaker",
    "streetsweeper": "street sweeper",
    "waterblaster": "water blaster",
    "powerpack": "power pack",
    "skidsteer": "skid steer",
    "vibrohammer": "vibratory hammer",
}
# Words that do not change which entry is meant.
_FILLER = _split(
    "a an and the with of for on machine unit rig plant site road asphalt tracked wheeled wheel hydraulic diesel "
    "steel single double twin tandem smooth drum small medium large hire hired caterpillar komatsu hitachi volvo "
    "sumitomo kobelco kubota hyundai doosan jcb hamm bomag sakai dynapac wirtgen vogele"
)
# Common plant that the library lacks, and what makes its noise. These are offered, and never taken unasked.
_STAND_INS = {
    _split("lighting tower"): "generator",
    _split("light tower"): "generator",
    _split("water cart"): "truck",
    _split("watercart"): "truck",
}
_CLOSE_SPELLING = 80
_MOST_OFFERS = 5


@dataclass(frozen=True)
class Match:
    entry: Entry | None
    sure: bool
    reason: str = ""
    """Why it is not sure, in words for the person who must decide."""
    others: tuple[Entry, ...] = ()


def stated_size(name: str) -> tuple[float, str] | None:
    """A size in tonnes or kVA, taking the top of a range.

    >>> stated_size("20-30T digger"), stated_size("Genset 50 kVA"), stated_size("800kg roller")
    ((30.0, 't'), (50.0, 'kVA'), (0.8, 't'))
    """
    found = _SIZE.search(_plain(name))
    if not found:
        return None
    size = float(found["size"]) / (1000 if found["unit"] == "kg" else 1)
    return size + (0.01 if found["over"] or found["plus"] else 0), "kVA" if found["unit"] == "kva" else "t"


def _plain(name: str) -> str:
    text = "".join(c for c in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(c))
    return re.sub(r"(?<=\d),(?=\d)", ".", re.sub(r"(?<=\d),(?=\d{3}\b)", "", text))


@lru_cache(maxsize=4096)
def _words(name: str) -> frozenset[str]:
    text = _COUNT.sub(" ", _SIZE.sub(" ", _plain(name)))
    text = re.sub(r"\b([a-z]{1,2})[\s/-](?=\d)", r"\1", text)  # "PC 60" is "PC60"
    singular = (re.sub(r"(?<=[a-z]{2}[a-rt-z])s$", "", word) for word in re.findall(r"[^\W_]+", text))
    return frozenset(part for word in singular for part in _SPELLINGS.get(word, word).split())


def _needed(alias: str) -> frozenset[str]:
    """The words that a name must hold to mean this alias."""
    telling = _words(alias) - _FILLER
    return telling if telling and not all(word.isdigit() for word in telling) else _words(alias)


def match(name: str, entries: Iterable[Entry] | None = None) -> Match:
    """The entry that `name` means.

    >>> match("20t excavator").entry.key, match("30 tonne digger").entry.key
    ('excavator-20t', 'excavator-large')
    >>> match("Water truck").sure
    False
    """
    known = list(LIBRARY.values() if entries is None else entries)
    if same := [entry for entry in known if _plain(entry.name).split() == _plain(name).split()]:
        return Match(same[0], sure=True)
    return _by_words(name, known)


def _by_words(name: str, known: list[Entry]) -> Match:
    words, size = _words(name), stated_size(name)
    # A measured 14 t excavator says nothing about a 30 t one.
    known = [entry for entry in known if not (entry.specific and entry.size and size and not _fits(entry, size))]
    held = {
        entry: [needed for alias in entry.names if (needed := _needed(alias)) and needed <= words] for entry in known
    }
    ranks = {entry: (entry.specific, max(map(len, aliases))) for entry, aliases in held.items() if aliases}
    stand_in = next((word for needed, word in _STAND_INS.items() if needed <= words), "")
    if not ranks and stand_in and (offers := _similar(_split(stand_in), known)):
        return Match(offers[0], False, f"The library lacks it, but a {stand_in} may stand in.", tuple(offers[1:]))
    if not ranks:
        offers = _similar(words, known)
        reason = "The name only resembles this entry." if offers else "Nothing in the library resembles this name."
        return Match(offers[0] if offers else None, False, reason, tuple(offers[1:]))
    best = [entry for entry, rank in ranks.items() if rank == max(ranks.values())]
    entry, doubt = _by_size(best, size)
    same_kind = (
        each for each, aliases in held.items() if each is entry or (entry.specific and each.kind == entry.kind)
    )
    explained = {word for each in same_kind for alias in held[each] for word in alias}
    if words - explained - _FILLER:
        doubt = "Only part of the name matches."
    others = [each for each in (*ranks, *_similar(words, known)) if each is not entry]
    return Match(entry, not doubt, doubt, tuple(dict.fromkeys(others))[:_MOST_OFFERS])


def _by_size(entries: Sequence[Entry], size: tuple[float, str] | None) -> tuple[Entry, str]:
    """The entry whose sizes hold `size`. With no size, one for any size, or else the loudest."""
    unsized = [entry for entry in entries if entry.size is None]
    loudest = max(unsized or entries, key=lambda entry: entry.lp10_db or 0)
    if size is None:
        return loudest, ""
    if fitting := [entry for entry in entries if _fits(entry, size)]:
        return fitting[0], ""
    if unsized and not loudest.specific:
        return loudest, ""
    return loudest, f"Check that it suits a machine of {size[0]:g} {size[1]}."


def _fits(entry: Entry, size: tuple[float, str]) -> bool:
    value, unit = size
    return entry.size is not None and entry.size.unit == unit and entry.size.over < value <= entry.size.up_to


def _similar(words: frozenset[str], known: list[Entry]) -> list[Entry]:
    """Entries that share a word with the name, or nearly, the most alike and then the loudest first."""
    telling = words - _FILLER

    def likeness(entry: Entry) -> float:
        closest = max((_likeness(telling, _needed(alias)) for alias in entry.names), default=0)
        return closest * (2 if entry.kind in words else 1)

    scored = [(score, entry.size is None, entry.lp10_db or 0, entry) for entry in known if (score := likeness(entry))]
    return [row[-1] for row in sorted(scored, key=lambda row: row[:-1], reverse=True)][:_MOST_OFFERS]


def _likeness(words: frozenset[str], alias: frozenset[str]) -> float:
    closest = (max((fuzz.ratio(word, wanted) for word in words), default=0) for wanted in alias)
    shared = sum(score for score in closest if score >= _CLOSE_SPELLING)
    return shared / (len(alias) + len(words)) if shared else 0
