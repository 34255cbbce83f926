"""Recognises a file's headings as a reader's columns."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from functools import lru_cache

from assessments.parsing.cells import Cell, is_empty, text_of
from assessments.parsing.contents import are_places, can_be_read, is_wordy
from assessments.parsing.parsers.base import Parser
from assessments.parsing.parsers.words import Text, words_of
from assessments.parsing.spec import Column

_BRACKETED = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_UNITS_AND_FILLER = re.compile(
    r"(?<=\w) (?:db a|km hr?|(?:mm|um|cm|m|in) s(?:ec)?|db|dba|k?m|mm|cm|ft|kmh|kph|mph|hz|s|metres|meters|deg"
    r"|degrees)$"
    r"|\b(?:pct|percent|percentage|of|the|optional|required|approx|estimated)\b"
)
_AXIS = re.compile(r"[(\[]([xyz])[)\]]", re.IGNORECASE)
_MAGNITUDE = re.compile(r"\|(\w+)\|")
_SENTENCE = re.compile(r"(\S+ ){5,}\S*\.")
_SHAPEFILE_NAME_LENGTH = 10
_LONGEST_HEADING = 120


class Fit(IntEnum):
    """How well a heading fits a column, best first."""

    CHOSEN = 0
    EXACT = 1
    WITHOUT_UNITS = 2
    SHORTENED = 3
    PATTERN = 4
    LAST_RESORT = 5


@dataclass(frozen=True)
class Match:
    column: Column
    fit: Fit
    rank: int = 0
    """Where the heading comes among the column's usual names."""

    @property
    def preference(self) -> tuple[int, int]:
        return (Fit.EXACT if Fit.EXACT <= self.fit <= Fit.SHORTENED else self.fit), self.rank


@dataclass
class Assignment:
    positions: dict[str, list[int]] = field(default_factory=dict)
    rivals: dict[str, list[int]] = field(default_factory=dict)
    """Columns that two or more headings fit equally well."""
    sure: int = 0


@lru_cache(maxsize=8192)
def _squashed(text: str) -> str:
    return words_of(text).replace(" ", "")


def _core(heading: str) -> str:
    return _UNITS_AND_FILLER.sub("", words_of(_BRACKETED.sub(" ", heading))).replace(" ", "")


class Matcher:
    def __init__(self, columns: Sequence[Column]) -> None:
        self.columns = {column.key: column for column in columns}
        self._named: dict[str, list[Match]] = defaultdict(list)
        self._shortened: dict[str, list[Match]] = defaultdict(list)
        self._matches: dict[str, Match | None] = {}
        for column in columns:
            for rank, name in enumerate((column.title, *column.names, column.key, _core(column.title))):
                self._named[_squashed(name)].append(Match(column, Fit.EXACT, rank))
                for spelling in (re.sub(r"\W+", "_", name), _squashed(name)):
                    short = _squashed(spelling[:_SHAPEFILE_NAME_LENGTH])
                    self._shortened[short].append(Match(column, Fit.SHORTENED, rank))
            for rank, name in enumerate(column.last_resort):
                self._named[_squashed(name)].append(Match(column, Fit.LAST_RESORT, rank))
        self._named.pop("", None)

    def match(self, heading: str) -> Match | None:
        if heading not in self._matches:
            self._matches[heading] = self._best(heading) if 0 < len(heading) <= _LONGEST_HEADING else None
        return self._matches[heading]

    def _best(self, heading: str) -> Match | None:
        heading = _MAGNITUDE.sub(r"\1 resultant", heading)
        words = words_of(heading)
        found = list(self._named.get(_squashed(heading), ()))
        for core in (_core(_AXIS.sub(r" \1", heading)), _core(heading)):
            found += [Match(m.column, max(m.fit, Fit.WITHOUT_UNITS), m.rank) for m in self._named.get(core, ())]
        if len(heading) == _SHAPEFILE_NAME_LENGTH and " " not in heading:
            found += self._shortened.get(_squashed(heading), ())
        if not _SENTENCE.fullmatch(heading):
            found += [Match(c, Fit.PATTERN) for c in self.columns.values() if c.pattern and re.search(c.pattern, words)]
        allowed = [
            match
            for match in found
            if not (match.column.unless and re.search(match.column.unless, words)) or heading == match.column.title
        ]
        return min(allowed, key=lambda match: match.fit, default=None)

    def assign(
        self, headings: Sequence[str], sample: Sequence[Sequence[Cell]] = (), chosen: Mapping[int, str] | None = None
    ) -> Assignment:
        """Give each column its best heading. `sample` is the first rows, and `chosen` the person's own answers."""
        chosen = chosen or {}
        candidates: dict[str, dict[int, Match]] = defaultdict(dict)
        for position, heading in enumerate(headings):
            if position in chosen:
                if column := self.columns.get(chosen[position]):
                    candidates[column.key][position] = Match(column, Fit.CHOSEN)
            elif (match := self.match(heading)) and not self._is_belied(match, position, headings, sample):
                candidates[match.column.key][position] = match
        assignment = Assignment()
        for key, matches in candidates.items():
            column = self.columns[key]
            best = list(matches) if column.many else _preferred(matches, headings, sample)
            keeps_all = column.many or column.keeps_rivals
            assignment.positions[key] = best if keeps_all else best[:1]
            assignment.sure += any(match.fit <= Fit.SHORTENED for match in matches.values())
            differ = not sample or any(_cells(sample, other) != _cells(sample, best[0]) for other in best)
            if len(best) > 1 and differ and not keeps_all:
                assignment.rivals[key] = best
            elif (second := self.columns[key].runner_up) and second not in candidates:
                others = {at: each for at, each in matches.items() if at not in best and is_wordy(_cells(sample, at))}
                assignment.positions |= {second: _preferred(others, headings, sample)[:1]} if others else {}
        self._assign_by_content(assignment, len(headings), sample, chosen)
        return assignment

    def _is_belied(
        self, match: Match, position: int, headings: Sequence[str], sample: Sequence[Sequence[Cell]]
    ) -> bool:
        """Whether the cells show that the heading means something else, as a "Location" of coordinates does."""
        is_text = isinstance(match.column.parser, Text)
        if is_text and "wkt" in self.columns and are_places(_cells(sample[:5], position)):
            return True
        return _only_numbers_the_rows(match, position, headings, sample)

    def _assign_by_content(
        self, assignment: Assignment, width: int, sample: Sequence[Sequence[Cell]], chosen: Mapping[int, str]
    ) -> None:
        for key, column in self.columns.items():
            if not column.holds or key in assignment.positions or not assignment.positions:
                continue
            taken = {at for positions in assignment.positions.values() for at in positions} | chosen.keys()
            for position in sorted(set(range(width)) - taken):
                cells = _cells(sample, position)
                if cells and all(re.match(column.holds, text_of(cell), re.IGNORECASE) for cell in cells):
                    assignment.positions[key] = [position]
                    break


def _cells(sample: Sequence[Sequence[Cell]], position: int) -> list[Cell]:
    return [row[position] for row in sample if position < len(row) and not is_empty(row[position])]


def _preferred(matches: dict[int, Match], headings: Sequence[str], sample: Sequence[Sequence[Cell]]) -> list[int]:
    """Of rivals for a column, the contents decide first, and only then the heading."""

    def order(position: int) -> tuple[bool, int, tuple[int, int]]:
        match, cells = matches[position], _cells(sample, position)
        column = match.column
        if not cells or (
            isinstance(column.parser, Parser) and not can_be_read(column.parser, cells, headings[position])
        ):
            suitability = 0
        else:
            suitability = column.suits(cells) if column.suits else 1
        return match.fit != Fit.CHOSEN, -suitability, match.preference

    if len(matches) == 1:
        return list(matches)
    orders = {position: order(position) for position in matches}
    return [position for position in matches if orders[position] == min(orders.values())]


def _only_numbers_the_rows(
    match: Match, position: int, headings: Sequence[str], sample: Sequence[Sequence[Cell]]
) -> bool:
    """Whether a vague first heading such as "No." is over 1, 2, 3, or 14, 15, 16, and so is not a quantity."""
    if match.fit != Fit.LAST_RESORT or any(headings[:position]) or match.column.suits:
        return False
    numbers = [text.rstrip(".") for text in map(text_of, _cells(sample, position)) if text[:1].isdigit()]
    first = int(numbers[0]) if len(numbers) > 2 and re.fullmatch("[0-9]{1,9}", numbers[0]) else 1
    counted = numbers[:3] if first == 1 else numbers
    return len(numbers) > 1 and counted == [str(first + step) for step in range(len(counted))]
