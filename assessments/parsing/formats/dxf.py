"""Mends what GDAL would lose from a DXF drawing. This runs inside the sandbox."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

Tag = tuple[bytes, bytes]

_UNREAD = re.compile(rb"\n *0\r?\n(ACAD_PROXY_ENTITY|REGION|MESH|AEC\w+) *\r?\n")
_MPOLYGON = re.compile(rb"\n *0\r?\nMPOLYGON *\r?\n")
_ESCAPE = re.compile(r"\\U\+([0-9A-Fa-f]{4})")


def mend(path: Path) -> dict[str, int]:
    """Rewrite the file's MPOLYGONs as hatches, and count the objects of kinds that cannot be read."""
    data = path.read_bytes()
    if _MPOLYGON.search(data):
        path.write_bytes(b"".join(code + b"\n" + value + b"\n" for code, value in _mended_tags(data)))
    entities = re.search(rb"\nENTITIES *\r?\n.*?\nENDSEC", data, re.DOTALL)
    return dict(Counter(kind.decode() for kind in _UNREAD.findall(entities[0]))) if entities else {}


def _mended_tags(data: bytes) -> Iterator[Tag]:
    lines = data.splitlines()
    tags = list(zip(map(bytes.strip, lines[::2]), lines[1::2], strict=False))
    starts = [index for index, (code, _) in enumerate(tags) if code == b"0"]
    for start, end in pairwise([*starts, len(tags)]):
        yield from _as_hatch(tags[start:end]) if tags[start][1].strip() == b"MPOLYGON" else tags[start:end]


def _as_hatch(tags: list[Tag]) -> Iterator[Tag]:
    """An MPOLYGON's loops are written as a hatch's are, but measured from an offset that follows them."""
    codes, last = [code for code, _ in tags], dict(tags)
    offsets = {b"10": float(last.get(b"11", 0)), b"20": float(last.get(b"21", 0))}
    loops = codes.index(b"91") if b"91" in codes else len(tags)
    yield b"0", b"HATCH"
    yield from ((code, value.replace(b"AcDbMPolygon", b"AcDbHatch")) for code, value in tags[1:loops])
    for code, value in tags[loops:]:
        if code not in (b"91", b"92", b"93", b"72", b"73", b"42", b"97", b"330", *offsets):
            return
        if code == b"73":
            value = b"1"  # To a hatch this says that the loop is closed, as an MPOLYGON's always are.
        yield code, repr(float(value) + offsets[code]).encode() if code in offsets else value


def unescaped(text: str) -> str:
    r"""Drawings from before 2007 spell out the letters that their code page lacks.

    >>> unescaped(r"K\U+014Dwhai")
    'Kōwhai'
    """
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
