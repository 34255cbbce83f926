"""The words, rules and model numbers that names are matched by, read from their TOML files."""

import re
from dataclasses import dataclass
from enum import IntEnum
from functools import cache

from construction.methods.equipment.names import singular, words_in
from construction.methods.equipment.published import Table
from construction.methods.equipment.types import read_data


class Rank(IntEnum):
    """How far a word decides the machine."""

    HINT = 1
    VEHICLE = 2
    CARRIER = 3
    NAME = 4


class _Words(Table):
    names: str = ""
    carries: str = ""
    hauls: str = ""
    hints: str = ""


class _WordsFile(Table):
    filler: str
    not_plant: str
    ordinary: str
    tonnes: dict[str, float]
    machines: dict[str, _Words]


class _RuleRow(Table):
    machine: str
    when: list[str]
    unless: str = ""
    over_t: float | None = None
    up_to_t: float | None = None
    sure: bool = True


class _RulesFile(Table):
    rules: list[_RuleRow]


class _ModelRow(Table):
    model: str
    machine: str
    make: str = ""
    t: float | None = None
    tonnes: float | None = None


class _MakesFile(Table):
    makes: str
    models: list[_ModelRow]
    vehicles: list[_ModelRow]


def _phrases(listed: str) -> list[str]:
    return [phrase.strip() for phrase in listed.split(",") if phrase.strip()]


def joined(phrase: str) -> str:
    """How a phrase is looked up, so that "chip spreaders" and "chipspreader" are one."""
    return phrase if phrase.startswith("@") else "".join(singular(word) for word in words_in(phrase))


def _keys(listed: str) -> frozenset[str]:
    return frozenset(map(joined, _phrases(listed)))


@dataclass(frozen=True)
class Rule:
    machine: str
    when: tuple[frozenset[str], ...]
    unless: frozenset[str]
    over_t: float | None
    up_to_t: float | None
    sure: bool

    def fits(self, held: set[str], tonnes: float | None) -> bool:
        if self.over_t is not None and (tonnes is None or tonnes <= self.over_t):
            return False
        if self.up_to_t is not None and (tonnes is None or tonnes > self.up_to_t):
            return False
        return all(choices & held for choices in self.when) and not self.unless & held


@dataclass(frozen=True)
class Model:
    pattern: re.Pattern[str]
    machine: str
    makes: frozenset[str]
    rank: Rank
    tonnes_per_unit: float | None
    tonnes: float | None

    def weight(self, found: re.Match[str]) -> float | None:
        return float(found[1]) * self.tonnes_per_unit if self.tonnes_per_unit else self.tonnes


def _model(row: _ModelRow, rank: Rank) -> Model:
    spaced = re.sub(r"(?<!\[\.) \??", "[ -]?", row.model)
    # Letters may follow the number, as in PC138US, but no more digits and no word.
    pattern = re.compile(rf"(?<![a-z\d.])(?:{spaced})(?!\d)[a-z]{{0,4}}(?:\d{{1,2}}[a-z]{{0,2}})?\b")
    return Model(pattern, row.machine, _keys(row.make), rank, row.t, row.tonnes)


@dataclass(frozen=True)
class Vocabulary:
    phrases: dict[str, tuple[str, Rank]]
    """The machine that each joined phrase means, and how surely."""
    ordinary: frozenset[str]
    not_plant: frozenset[str]
    makes: frozenset[str]
    filler: frozenset[str]
    """Words that change nothing."""
    known: frozenset[str]
    """Every word that is no surprise in a name."""
    spellings: tuple[str, ...]
    """What a misspelt word may have been meant for."""
    tonnes: dict[str, float]
    rules: tuple[Rule, ...]
    models: tuple[Model, ...]


@cache
def vocabulary() -> Vocabulary:
    words, makes = read_data("words.toml", _WordsFile), read_data("makes.toml", _MakesFile)
    rules = read_data("rules.toml", _RulesFile).rules
    listed = [
        (phrase, machine, rank)
        for machine, row in words.machines.items()
        for rank, text in zip(Rank, (row.hints, row.hauls, row.carries, row.names), strict=True)
        for phrase in _phrases(text)
    ]
    in_rules = [phrase for rule in rules for text in rule.when for phrase in _phrases(text) if phrase[0] != "@"]
    telling = [*(phrase for phrase, _, _ in listed), *in_rules, *_phrases(makes.makes), *words.tonnes]
    spellings = {singular(word) for phrase in telling for word in words_in(phrase)} | set(map(joined, telling))
    filler = {*map(singular, words.filler.split()), *words.tonnes}
    phrases = {joined(phrase): (machine, rank) for phrase, machine, rank in listed}
    return Vocabulary(
        phrases=phrases,
        ordinary=_keys(words.ordinary),
        not_plant=_keys(words.not_plant),
        makes=_keys(makes.makes),
        filler=frozenset(filler | {singular(word) for make in _phrases(makes.makes) for word in words_in(make)}),
        known=frozenset(spellings | filler | _keys(words.not_plant)),
        spellings=tuple(sorted(spellings)),
        tonnes={joined(phrase): tonnes for phrase, tonnes in words.tonnes.items()},
        rules=tuple(
            Rule(row.machine, tuple(map(_keys, row.when)), _keys(row.unless), row.over_t, row.up_to_t, row.sure)
            for row in rules
        ),
        models=(
            *(_model(row, Rank.CARRIER) for row in makes.models),
            *(_model(row, Rank.VEHICLE) for row in makes.vehicles),
        ),
    )
