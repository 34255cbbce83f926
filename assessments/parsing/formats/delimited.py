"""CSV, TSV and pasted cells, in the encodings that office software writes."""

import codecs
import contextlib
import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, islice, repeat

from assessments.parsing.cells import Unreadable
from assessments.parsing.formats.chunks import Chunk, EvenChunk, batches, chunks_of
from assessments.parsing.formats.sheet import Sheet
from assessments.parsing.result import Option, Reading

ENCODING = Option(
    "encoding",
    "If letters look wrong, how was the file saved?",
    {"cp1252": "Windows (Western)", "iso8859_4": "Baltic, with macrons", "mac_roman": "Older Mac", "cp850": "MS-DOS"},
)

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_ALIGNED = "  "
_SAMPLE_BYTES = 256 * 1024

# A WKT outline can be far longer than the default limit.
csv.field_size_limit(max(csv.field_size_limit(), 32 * 1024 * 1024))


def _as_windows(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return bytes(error.object[error.start : error.end]).decode("cp1252", "replace"), error.end


STRAY_BYTES = "roadnoise-stray-bytes"
codecs.register_error(STRAY_BYTES, _as_windows)


def encoding_of(data: bytes, reading: Reading) -> str:
    """Found by marks and validity alone, because statistical guessers misread short files."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "")
    start = data[:2000]
    if not encoding and start.count(0) > len(start) / 4:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    if decodes(data, encoding or "utf-8"):
        return encoding or "utf-8-sig"
    if encoding or data.startswith(codecs.BOM_UTF8):
        raise Unreadable("The file is damaged or cut short: its text cannot be decoded. Save it again.")
    if declared := re.match(rb"\s*<\?xml[^>]*encoding=[\"']((?:iso-8859|windows)-\d+)", start, re.IGNORECASE):
        with contextlib.suppress(LookupError):
            return codecs.lookup(declared[1].decode()).name
    if answer := reading.option(ENCODING):
        return answer
    if re.search(rb"[\xc2-\xc5][\x80-\xbf]|\xe2\x80[\x80-\xbf]", data):
        reading.note("assumed", "The file mixes two encodings, UTF-8 and Windows-1252. Check accented letters.")
        return "utf-8"
    reading.note("assumed", "The file is not Unicode, so it was read as Windows-1252. Check accented letters.")
    return "cp1252"


def decodes(data: bytes, encoding: str) -> bool:
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for start in range(0, len(data), _SAMPLE_BYTES):
            decoder.decode(data[start : start + _SAMPLE_BYTES])
        decoder.decode(b"", final=True)
    except UnicodeError:
        return False
    return True


def text_sample(data: bytes, encoding: str) -> str:
    sample = data[:_SAMPLE_BYTES].decode(encoding, "ignore").lstrip("\ufeff").rstrip("\x00\x1a")
    if len(re.findall("[\x00-\x08\x0e-\x19]", sample)) > len(sample) / 100:
        raise Unreadable("This is not a kind of file that can be read. Save it as Excel (.xlsx) or CSV.")
    return sample


def delimited_sheets(data: bytes, encoding: str, sample: str) -> list[Sheet]:
    """The text as split by each separator that it might use. The one that gives the best headings wins."""
    if declared := re.match(r'"?sep=(.)"?[,;\t]*[\r\n]', sample, re.IGNORECASE):
        separators = [declared[1]] if declared[1] != '"' else [","]
    else:
        separators = [mark for mark in ("\t", ",", ";", "|") if mark in sample]
        separators += [mark for mark in ("\t", _ALIGNED, " ") if mark not in separators]
    return [Sheet("", TextRows(data, encoding, mark), separator=mark) for mark in separators]


@dataclass(frozen=True, eq=False)
class TextRows:
    data: bytes = field(repr=False)
    encoding: str
    separator: str

    def __call__(self) -> Iterator[list[str]]:
        text, separator = self._lines(), self.separator
        if separator == _ALIGNED:
            return (re.split(r" {2,}|\t", line.strip()) for line in text)
        return _records(text, separator) if b'"' in self.data else (line.rstrip("\n").split(separator) for line in text)

    def chunks(self, start: int) -> Iterator[Chunk]:
        """The same rows from the index `start` on, with no work in Python for each."""
        if self.separator == _ALIGNED:
            return chunks_of(islice(self(), start, None))
        if b'"' in self.data:
            return self._quoted_chunks(start)
        return (_split(lines, self.separator) for lines in batches(islice(self._lines(), start, None)))

    def _lines(self) -> Iterator[str]:
        return io.TextIOWrapper(io.BytesIO(self.data), self.encoding, errors=STRAY_BYTES, newline=None)

    def _quoted_chunks(self, start: int) -> Iterator[Chunk]:
        """Quick for as long as each line is a whole row."""
        text = self._lines()
        if _one_to_a_line(list(islice(text, start)), self.separator) is None:
            yield from chunks_of(islice(self(), start, None))
            return
        for lines in batches(text):
            if (records := _one_to_a_line(lines, self.separator)) is None:
                yield from chunks_of(_records(chain(lines, text), self.separator, lines_above=start))
                return
            start += len(lines)
            yield Chunk(records)


def _split(lines: list[str], separator: str) -> Chunk:
    counts = set(map(str.count, lines, repeat(separator)))
    if len(counts) > 1:
        return Chunk([line.rstrip("\n").split(separator) for line in lines])
    return EvenChunk("".join(lines).removesuffix("\n").replace("\n", separator).split(separator), counts.pop() + 1)


def _one_to_a_line(lines: list[str], separator: str) -> list[list[str]] | None:
    """The records, unless a quotation runs past the end of a line. The blank line added shows that of the last."""
    try:
        records = list(csv.reader([*lines, "\n"], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return None
    return records[:-1] if len(records) > len(lines) else None


def _records(text: Iterator[str], separator: str, lines_above: int = 0) -> Iterator[list[str]]:
    lines: list[str] = []

    def remembered() -> Iterator[str]:
        for line in text:
            lines.append(line)
            yield line

    records = csv.reader(remembered(), delimiter=separator, skipinitialspace=True)
    try:
        for record in records:
            if len(lines) > 1 and not _is_well_quoted("".join(lines), separator):
                raise csv.Error
            lines.clear()
            yield record
    except csv.Error:
        line = lines_above + records.line_num - len(lines) + 1
        raise Unreadable(f'Line {line} opens a quotation mark (") that is never closed. Close or remove it.') from None


def _is_well_quoted(record: str, separator: str) -> bool:
    """Whether a record's line breaks are inside real quotes, and not rows swallowed by a stray one."""
    mark = re.escape(separator)
    cell = rf'(?: *+"(?:[^"]|"")*+" *|(?! *")[^{mark}\n]*+)'
    return re.fullmatch(rf"{cell}(?:{mark}{cell})*+\n?", record) is not None
