"""Chooses the sheet, the header and the columns, and asks wherever there is more than one sensible answer."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from assessments.parsing import limits
from assessments.parsing.cells import Cell, Unreadable, column_letter, is_empty, text_of
from assessments.parsing.formats.sheet import Sheet
from assessments.parsing.header import Header, is_value, possible_headers, with_units
from assessments.parsing.headings import Assignment, Matcher
from assessments.parsing.parsers.numbers import decimal_mark_shown
from assessments.parsing.parsers.words import words_of
from assessments.parsing.place_columns import PLACE_KEYS, has_place
from assessments.parsing.result import Choices, Reading
from assessments.parsing.side_by_side import stacked
from assessments.parsing.spec import Reader

_SAMPLE_ROWS = 50
_HALF_OF_DAY = re.compile(r"[ap]\.?m\.?", re.I)
_FRONT_MATTER = re.compile(r"how to|instructions|read ?me|cover( page| sheet)?$|notes$|guid(e|ance)|revisions?\b", re.I)


class Score(NamedTuple):
    """How likely a header is to be the real one, weightiest first."""

    usable: bool
    length: int
    """For logs only, where a one-row summary can have better headings than the log below it."""
    columns: int
    rows_that_fit: bool
    no_rivals: bool
    sure: int
    plain: bool
    headings: int
    share_that_fit: float


@dataclass
class Layout:
    reader: Reader
    matcher: Matcher
    sheet: Sheet
    head: list[Sequence[Cell]]
    header: Header
    assignment: Assignment
    values: dict[str, str]

    @cached_property
    def sample(self) -> list[Sequence[Cell]]:
        rows = (row for row in self.head[self.header.end :] if not all(map(is_empty, row)))
        return list(islice(rows, _SAMPLE_ROWS))

    @property
    def labels(self) -> list[str]:
        """The headings, made distinct so that a person can name any one of them."""
        headings = self.header.headings
        return [
            heading[:200]
            if heading and headings.count(heading) == 1
            else f"{heading[:200]} (column {column_letter(position)})".removeprefix(" ")
            for position, heading in enumerate(headings)
        ]

    @cached_property
    def decimal_mark(self) -> str:
        shown = decimal_mark_shown(cell for row in self.head[self.header.end :] for cell in row[:100])
        return shown or {";": "?", ",": "."}.get(self.sheet.separator, "")

    def absent_groups(self) -> list[Sequence[str]]:
        groups = [
            *((each.key, each.or_else) for each in self.reader.columns if each.required),
            *self.reader.needs_one_of,
        ]
        return [group for group in groups if not any(key in self.assignment.positions for key in group)]

    def missing(self) -> list[str]:
        """The titles of the columns that are needed and were not found."""
        found, columns, place = self.assignment.positions, self.matcher.columns, self.reader.place
        firsts = [columns[group[0]] for group in self.absent_groups()]
        missing = [f"“{each.title}”" for each in firsts if not (each.takes_one_value and self.values.get(each.key))]
        if place and place.unless not in found and self.sheet.geometries is None and not has_place(found):
            is_point = place.shape == "point"
            missing.append("easting and northing, or latitude and longitude" if is_point else "“Geometry (WKT)”")
        return missing

    def score(self) -> Score:
        found, width = self.assignment, len(self.header.headings)
        usable, size = not self.missing(), len(found.positions)
        fit = sum(len(row) == width for row in self.sample) / max(len(self.sample), 1)
        return Score(
            usable=usable,
            length=self._length() if usable and self.reader.is_log else 0,
            columns=size,
            rows_that_fit=fit > 0.5,
            share_that_fit=fit,
            no_rivals=not found.rivals,
            sure=found.sure,
            plain=not self.header.is_joined,
            headings=sum(map(bool, self.header.headings)),
        )

    def _length(self) -> int:
        """How many rows of values come before any other table, up to 20."""
        length = 0
        for row in self.sample[:20]:
            texts = list(map(text_of, row))
            if any(map(is_value, texts)):
                length += 1
            elif sum(map(bool, texts)) > 1 and row not in self.head[self.header.first : self.header.end]:
                break
        return length


def choose_layout(reader: Reader, sheets: Sequence[Sheet], reading: Reading) -> Layout | None:
    """The table to read. Gives None, having asked, if that is not clear."""
    matcher, choices = Matcher(reader.all_columns), reading.choices
    if sheets and sheets[0].separator:
        sheets = [_best_split(reader, matcher, sheets, choices)]
    elif sheets and sheets[0].geometries is not None and reader.place:
        from assessments.parsing.mixed_layers import without_strangers

        sheets = without_strangers(sheets, reader.place, reading)
    layouts = [layout for sheet in sheets if (layout := _lay_out(reader, matcher, sheet, choices))]
    if not layouts:
        raise Unreadable("The file has nothing in it to read.")
    reading.sheets = [layout.sheet.name for layout in layouts] if len(layouts) > 1 else []
    plausible = [layout for layout in layouts if layout.sheet.name == choices.sheet] or _plausible(layouts)
    if len(plausible) > 1:
        names = " and ".join(f"“{layout.sheet.name}”" for layout in plausible[:10])
        kind = "sheet" if plausible[0].sheet.geometries is None else "layer"
        reading.note("question", f"More than one {kind} could be the one to read: {names}. Choose a {kind}.")
        return None
    layout = plausible[0]
    if others := [f"“{name}”" for name in reading.sheets if name != layout.sheet.name]:
        reading.note("skipped", f"Only “{layout.sheet.name}” was read, and not {', '.join(others[:10])}.")
    _describe(layout, reading)
    _question(layout, reading)
    return layout


def _best_split(reader: Reader, matcher: Matcher, splits: Sequence[Sheet], choices: Choices) -> Sheet:
    best, best_score = splits[0], None
    refusals: list[Unreadable] = []
    for sheet in splits:
        if sheet.separator.startswith(" ") and (refusals or (best_score and best_score.headings > 1)):
            break  # Spaces separate columns only when nothing else does.
        try:
            layout = _lay_out(reader, matcher, sheet, choices)
        except Unreadable as refusal:
            if sheet.separator != " ":
                refusals.append(refusal)
            continue
        score = layout and layout.score()
        # "Plant item" is one heading unless the rows under it split the same way.
        believable = score and (sheet.separator != " " or (score.sure > 1 and score.rows_that_fit))
        if score and believable and (best_score is None or score > best_score):
            best, best_score = sheet, score
    if refusals and (best_score is None or best_score.columns < 2):
        raise refusals[0]
    return best


def _lay_out(reader: Reader, matcher: Matcher, sheet: Sheet, choices: Choices) -> Layout | None:
    head = list(islice(sheet.rows(), limits.HEADING_ROWS + _SAMPLE_ROWS))
    if not sheet.geometries and all(is_empty(cell) for row in head for cell in row):
        return None
    if max(map(len, head)) > limits.COLUMNS:
        raise Unreadable(f"The file has more than {limits.COLUMNS:,} columns. Remove those that are not needed.")

    def laid_out(header: Header) -> Layout:
        layout = Layout(reader, matcher, sheet, head, header, Assignment(), choices.values)
        chosen = {at: choices.columns[label] for at, label in enumerate(layout.labels) if label in choices.columns}
        layout.assignment = matcher.assign(header.headings, layout.sample, chosen)
        reader.find_unlabelled(layout, set(chosen))
        return layout

    if sheet.geometries is not None:
        layout = laid_out(Header(0, 1, [text_of(name) for name in head[0]]))
        for key in PLACE_KEYS:
            layout.assignment.positions.pop(key, None)
            layout.assignment.rivals.pop(key, None)
        return layout
    if choices.header_row == 0:
        return laid_out(Header(0, 0, [""] * max(map(len, head))))
    if choices.header_row and 0 < choices.header_row <= len(head):
        return laid_out(
            with_units(Header(choices.header_row - 1, 1, list(map(text_of, head[choices.header_row - 1]))), head)
        )
    top = head[: limits.HEADING_ROWS]
    headers = [
        header
        for header in (*possible_headers(top, matcher), *reader.more_headers(top))
        if any(matcher.match(text) or text in choices.columns for text in header.headings)
        and not (_is_title(header, head) and (header.headings[0] or not reader.is_log))
    ]
    layout = _first_table(list(map(laid_out, headers or [_unrecognised_header(reader, head)])))
    if not reader.is_log and (one_list := stacked(sheet, head, layout.header, matcher, reader)):
        return _lay_out(reader, matcher, one_list, choices)
    return layout


def _unrecognised_header(reader: Reader, head: list[Sequence[Cell]]) -> Header:
    """The widest of the first rows, unless that is plainly data, as when machines are pasted from an email."""
    widest = max(head[:20], key=lambda row: sum(not is_empty(cell) for cell in row))
    header = Header(head.index(widest), 1, list(map(text_of, widest)))
    if any(map(is_value, header.headings)):
        return Header(header.first, 0, [""] * len(widest))
    filled = [row for row in head if not all(map(is_empty, row))][:_SAMPLE_ROWS]
    is_list = filled and all(is_empty(cell) for row in filled for cell in row[1:])
    title = reader.bare_list([row[0] for row in filled]) if is_list and reader.bare_list else ""
    return Header(header.first, 0, [title]) if title else header


def _first_table(layouts: list[Layout]) -> Layout:
    """The best header, unless a table like it comes first: that one's rows must not pass as titles."""
    best = max(layouts, key=Layout.score)
    for layout in () if best.reader.is_log else layouts:
        shared = layout.assignment.positions.keys() & best.assignment.positions.keys()
        is_table = len(shared) > 1 and not layout.missing() and not any(text.endswith(":") for text in layout.labels)
        if is_table and layout.header.end < best.header.first and any(map(is_value, map(text_of, layout.sample[0]))):
            return layout
    return best


def _is_title(header: Header, head: Sequence[Sequence[Cell]]) -> bool:
    """Whether a lone cell stands over wider rows, and so names the table and not a column."""
    widths = [width for row in head[header.end :][:10] if (width := sum(not is_empty(cell) for cell in row))]
    return sum(map(bool, header.headings)) == 1 and sum(width > 1 for width in widths) > len(widths) / 2


def _plausible(layouts: list[Layout]) -> list[Layout]:
    visible = [layout for layout in layouts if not layout.sheet.hidden] or layouts
    place = layouts[0].reader.place
    if layouts[0].sheet.geometries is not None and place:
        from assessments.parsing.shapes import best_fitting

        visible = [visible[index] for index in best_fitting([each.sheet.geometries or () for each in visible], place)]
        return [layout for layout in visible if not layout.missing()] or visible
    tables = [each for each in visible if not _FRONT_MATTER.match(each.sheet.name)]
    visible = tables if any(not each.missing() for each in tables) else visible
    usable = [layout for layout in visible if not layout.missing() and layout.sample]
    # A cover sheet may well say "Description", but will not have a second heading that fits.
    convincing = [layout for layout in usable if len(layout.assignment.positions) > 1]
    unfilled = [each for each in visible if not each.missing() and len(each.assignment.positions) > 1][:1]
    by_name = [layout for layout in usable if layout.assignment.sure]
    return convincing or unfilled or by_name or usable or [max(visible, key=Layout.score)]


def _describe(layout: Layout, reading: Reading) -> None:
    header, sample = layout.header, layout.sample
    reading.sheet, reading.headings, reading.positions = layout.sheet.name, layout.labels, layout.assignment.positions
    reading.samples = [
        [text_of(row[position])[:60] for row in sample if position < len(row) and not is_empty(row[position])][:3]
        for position in range(len(header.headings))
    ]
    for level, message, numbers in layout.sheet.notes:
        if numbers:
            reading.note_rows(level, message, numbers)
        else:
            reading.note(level, message)
    if layout.reader.place:
        absent = (group[0] for group in layout.absent_groups())
        reading.wanted_values = [key for key in absent if layout.matcher.columns[key].takes_one_value]
    if layout.sheet.geometries is None:
        reading.header_row = header.first + 1 if header.height else 0
    above = {number: " ".join(map(text_of, row)).strip() for number, row in enumerate(layout.head[: header.first], 1)}
    reading.preamble = [" ".join(line.split()) for line in above.values() if line]
    reading.note_rows("skipped", "Above the headings.", [number for number, line in above.items() if line])


def _question(layout: Layout, reading: Reading) -> None:
    assignment, labels = layout.assignment, reading.headings
    for key, positions in assignment.rivals.items():
        reading.rival_positions.update(positions)
        both = " and ".join(f"“{labels[position]}”" for position in positions[:6])
        reading.note("question", f"The columns {both} could each be “{layout.matcher.columns[key].title}”. Choose one.")
    used = {
        position
        for positions in (*assignment.positions.values(), *assignment.rivals.values())
        for position in positions
    }
    unused = [position for position in range(len(labels)) if position not in used and reading.samples[position]]
    for position in unused:
        words = words_of(layout.header.headings[position])
        halves = all(_HALF_OF_DAY.fullmatch(text) for text in reading.samples[position])
        if halves and "time" in reading.positions and labels[position] not in reading.choices.columns:
            said = "Am or pm must be in the same cell as its time. Join them, or leave this out if times are 24-hour."
            reading.note("question", said, position=position)
        for doubt in layout.reader.doubts:
            settled = labels[position] in reading.choices.columns or any(
                key in reading.positions for key in doubt.settled_by
            )
            if (
                not settled
                and re.search(doubt.pattern, words)
                and not (doubt.unless and re.search(doubt.unless, words))
            ):
                reading.note("question", doubt.question, position=position)
    if missing := layout.missing():
        found = ", ".join(f"“{heading[:40]}”" for heading in layout.header.headings[:20] if heading)
        advice = "Say which column holds it" + (", or give one value for every row" if reading.wanted_values else "")
        headings = f"The headings are {found}." if found else "No headings were found."
        reading.note("question", f"No column was recognised as {' or as '.join(missing)}. {advice}. {headings}")
    if unused and reading.ok:
        listed = ", ".join(f"“{labels[position]}”" for position in unused[:12])
        more = f" and {len(unused) - 12} more" if len(unused) > 12 else ""
        reading.note("skipped", f"Columns not used: {listed}{more}.")
