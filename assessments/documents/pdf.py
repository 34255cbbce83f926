"""A document as a tagged A4 PDF."""

import json
import shutil
from contextlib import suppress
from dataclasses import asdict
from functools import cache
from hashlib import sha256
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal

import typst

from assessments.documents import style
from assessments.documents.model import Block, Document, Figure, Table

_TEMPLATE = Path(__file__).with_name("report.typ")


def to_pdf(document: Document) -> bytes:
    """Text reaches the typesetter as JSON, never as source, and the only files it can open are the figures."""
    with TemporaryDirectory(prefix="roadnoise-pdf-") as root:
        source = shutil.copyfile(_TEMPLATE, Path(root) / _TEMPLATE.name)
        data = json.dumps(_data(document, Path(root)))

        def typeset(any_font: bool, *standards: Literal["ua-1"]) -> bytes:
            fonts, families = _fonts(any_font)
            inputs = {"document": data, "fonts": json.dumps(families)}
            compiler = typst.Compiler(source, root=root, font_paths=fonts, sys_inputs=inputs)
            pdf = compiler.compile(format="pdf", pdf_standards=list(standards))
            assert isinstance(pdf, bytes)
            return pdf

        # PDF/UA refuses a character that the fonts lack. Only then are the server's own tried.
        for any_font in (False, True):
            with suppress(typst.TypstError):
                return typeset(any_font, "ua-1")
        return typeset(True)


@cache
def _fonts(any_font: bool) -> tuple[typst.Fonts, list[str]]:
    """The fonts, and the families to try in turn. The bundled two make a document look the same on every server."""
    matplotlib = find_spec("matplotlib")
    assert matplotlib and matplotlib.origin
    symbols = Path(matplotlib.origin).parent / "mpl-data" / "fonts" / "ttf"
    fonts = typst.Fonts(include_system_fonts=any_font, font_paths=[str(style.FONT_DIRECTORY), str(symbols)])
    # matplotlib's Last Resort font claims every character, and draws each as a box.
    others = [name for name in fonts.families() if any_font and "lastresort" not in name.replace(" ", "").lower()]
    return fonts, [style.FONT, "DejaVu Sans", *sorted(others, key=lambda name: ("Sans" not in name, name))]


def _data(document: Document, root: Path) -> dict[str, object]:
    names = ("title", "subtitle", "reference", "facts", "mark", "contents", "plain", "compact")
    return {name: getattr(document, name) for name in names} | {
        "style": {"tones": style.TONES, "ink": style.INK, "grey": style.GREY, "rule": style.RULE},
        "blocks": [{"label": label, **_block(block, root)} for label, block in document.numbered_blocks()],
    }


def _block(block: Block, root: Path) -> dict[str, object]:
    data = asdict(block)
    if isinstance(block, Figure):
        # Named by content, so that a map which every letter shares is stored once.
        figure_path = root / f"{sha256(block.png).hexdigest()}.png"
        if not figure_path.exists():
            figure_path.write_bytes(block.png)
        data["png"] = f"/{figure_path.name}"
    elif isinstance(block, Table):
        data |= {"rows": [[(cell.text, cell.tone) for cell in row] for row in block.cells()], "widths": block.shares()}
    return data
