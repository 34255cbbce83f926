"""A document as a tagged A4 PDF."""

import json
import shutil
from dataclasses import asdict
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import typst

from assessments.documents import style
from assessments.documents.model import Block, Document, Figure, Table

_TEMPLATE = Path(__file__).with_name("report.typ")


def to_pdf(document: Document) -> bytes:
    """Text reaches the typesetter as JSON, never as source, and the only files it can open are the figures."""
    with TemporaryDirectory(prefix="roadnoise-pdf-") as root:
        source = shutil.copyfile(_TEMPLATE, Path(root) / _TEMPLATE.name)
        inputs = {"document": json.dumps(_data(document, Path(root)))}
        compiler = typst.Compiler(source, root=root, font_paths=_fonts(), sys_inputs=inputs)
        try:
            pdf = compiler.compile(format="pdf", pdf_standards=["ua-1"])
        except typst.TypstError:
            # PDF/UA refuses a character that no bundled font has. The file is still tagged without that claim.
            pdf = compiler.compile(format="pdf")
    assert isinstance(pdf, bytes)
    return pdf


@cache
def _fonts() -> typst.Fonts:
    """Never the system's fonts, so that a document looks the same on every server."""
    matplotlib = find_spec("matplotlib")
    assert matplotlib and matplotlib.origin
    symbols = Path(matplotlib.origin).parent / "mpl-data" / "fonts" / "ttf"
    return typst.Fonts(include_system_fonts=False, font_paths=[str(style.FONT_DIRECTORY), str(symbols)])


def _data(document: Document, root: Path) -> dict[str, Any]:
    names = ("title", "subtitle", "reference", "facts", "mark", "contents", "plain")
    return {name: getattr(document, name) for name in names} | {
        "style": {"font": style.FONT, "tones": style.TONES, "ink": style.INK, "grey": style.GREY, "rule": style.RULE},
        "blocks": [
            {"label": label, **_block(block, root / f"{index}.png")}
            for index, (label, block) in enumerate(document.numbered_blocks())
        ],
    }


def _block(block: Block, figure_path: Path) -> dict[str, Any]:
    data = asdict(block)
    if isinstance(block, Figure):
        figure_path.write_bytes(block.png)
        data["png"] = f"/{figure_path.name}"
    elif isinstance(block, Table):
        data |= {"rows": [[(cell.text, cell.tone) for cell in row] for row in block.cells()], "widths": block.shares()}
    return data
