"""Finds what each word and model number in a name says about the machine."""

from collections.abc import Iterator
from dataclasses import dataclass

from rapidfuzz import process
from rapidfuzz.distance import OSA

from construction.methods.equipment.names import BREAK, singular, words_in
from construction.methods.equipment.vocabulary import Rank, vocabulary

ORDINARY = "ordinary"
_LONGEST_PHRASE = 5
_SHORTEST_MISSPELLING, _SHORT, _TWO_SLIPS_FROM = 4, 5, 8


@dataclass(frozen=True)
class Clue:
    machine: str
    rank: Rank
    start: int = 0
    end: int = 0
    """The words that it covers."""
    tonnes: float | None = None


@dataclass(frozen=True)
class Clues:
    words: list[str]
    phrases: list[Clue]
    """In the order written."""
    model: Clue | None
    held: set[str]
    """Every run of words, joined, and "@machine" for each clue: what rules are tested against."""
    respelt: dict[str, str]
    strange: list[str]
    """Words that the vocabulary lacks."""


def _runs(words: list[str]) -> Iterator[tuple[int, int, str]]:
    """Every run of words, the longest first, and of those the last: in English the last noun is the thing."""
    for length in range(min(_LONGEST_PHRASE, len(words)), 0, -1):
        for start in range(len(words) - length, -1, -1):
            yield start, start + length, "".join(words[start : start + length])


def _phrases(words: list[str]) -> list[Clue]:
    known, found = vocabulary(), []
    taken: set[int] = set()
    candidates = [
        Clue(*known.phrases.get(run, (ORDINARY, Rank.NAME)), start, end)
        for start, end, run in _runs(words)
        if run in known.phrases or (run in known.ordinary and end - start > 1)
    ]
    # Where two overlap, as in "sucker truck and trailer", the more telling one has the words that they share.
    outer = [a for a in candidates if not any(b is not a and b.start <= a.start and a.end <= b.end for b in candidates)]
    for clue in [*sorted(outer, key=lambda clue: -clue.rank), *candidates]:
        if taken.isdisjoint(range(clue.start, clue.end)):
            taken.update(range(clue.start, clue.end))
            found.append(clue)
    return sorted(found, key=lambda clue: clue.start)


def _model(text: str, held: set[str]) -> Clue | None:
    for model in vocabulary().models:
        if (not model.makes or model.makes & held) and (found := model.pattern.search(text)):
            return Clue(model.machine, model.rank, tonnes=model.weight(found))
    return None


def _is_strange(word: str) -> bool:
    known = vocabulary()
    return word.isalpha() and len(word) > 2 and word not in known.known and word not in known.ordinary


def _respelt(word: str) -> str | None:
    """The known word that is a slip or two away. People seldom get the first letter wrong."""
    if len(word) < _SHORTEST_MISSPELLING:
        return None
    known = vocabulary()
    slips = 2 if len(word) >= _TWO_SLIPS_FROM else 1
    near = process.extract(word, known.spellings, scorer=OSA.distance, score_cutoff=slips, limit=None)
    likely = [
        (distance, each not in known.phrases, each)
        for each, distance, _ in near
        if each[0] == word[0] and len(each) > _SHORTEST_MISSPELLING and each.isalpha() and _could_slip(word, each)
    ]
    return min(likely)[-1] if likely else None


def _could_slip(word: str, meant: str) -> bool:
    """Most short words are one changed letter from another, so only a dropped, added or swapped one is mended."""
    return len(word) > _SHORT or len(word) != len(meant) or sorted(word) == sorted(meant)


def clues_in(text: str) -> Clues:
    """`text` is a name that has been through `names.tidied`."""
    as_typed = words_in(text)
    written = [singular(word) for word in as_typed]
    exact = _phrases(written)
    covered = {at for clue in exact for at in range(clue.start, clue.end)}
    strange = {word: as_typed[at] for at, word in enumerate(written) if at not in covered and _is_strange(word)}
    # Once a name is settled, an odd word is more likely a make than a slip.
    is_settled = any(
        clue.rank == Rank.NAME and clue.machine != ORDINARY and clue.end - clue.start > 1 for clue in exact
    )
    strange = {} if is_settled else strange
    respelt = {word: meant for word in strange if (meant := _respelt(word))}
    words = [respelt.get(word, word) for word in written]
    phrases = _phrases(words)
    held = {run for _, _, run in _runs([word for word in words if word != BREAK])}
    model = _model(text, held)
    held |= {f"@{clue.machine}" for clue in (*phrases, model) if clue}
    machines = [clue for clue in phrases if clue.machine != ORDINARY]
    return Clues(words, machines, model, held, respelt, [strange[word] for word in strange if word not in respelt])
