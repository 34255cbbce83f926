"""Word tables, written as XML in one piece: python-docx's cell-by-cell calls take seconds for a long report."""

from collections.abc import Sequence
from dataclasses import dataclass
from xml.sax.saxutils import escape

from docx.document import Document as WordFile
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Mm

from assessments.documents.style import RULE
from assessments.documents.word_styles import TEXT_WIDTH_MM, style_id


@dataclass(frozen=True)
class Box:
    """A cell. One with a background has bold text."""

    text: str
    ink: str = ""
    background: str = ""
    right: bool = False


def add_table(
    file: WordFile, shares: Sequence[float], rows: Sequence[Sequence[Box]], style: str, heading: Sequence[Box] = ()
) -> None:
    widths = [Mm(TEXT_WIDTH_MM * share).twips for share in shares]
    rules = "".join(f'<w:{side} w:val="single" w:sz="4" w:color="{RULE[1:]}"/>' for side in ("bottom", "insideH"))
    margins = "".join(f'<w:{side} w:w="80" w:type="dxa"/>' for side in ("left", "right"))
    columns = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    body = (_row(heading, widths, style, True) if heading else "") + "".join(_row(row, widths, style) for row in rows)
    table = parse_xml(
        f'<w:tbl {nsdecls("w")}><w:tblPr><w:tblW w:w="{sum(widths)}" w:type="dxa"/><w:tblBorders>{rules}</w:tblBorders>'
        f'<w:tblLayout w:type="fixed"/><w:tblCellMar>{margins}</w:tblCellMar></w:tblPr>'
        f"<w:tblGrid>{columns}</w:tblGrid>{body}</w:tbl>"
    )
    file.element.body.sectPr.addprevious(table)


def _row(boxes: Sequence[Box], widths: Sequence[int], style: str, is_heading: bool = False) -> str:
    cells = "".join(_cell(box, width, style, is_heading) for box, width in zip(boxes, widths, strict=True))
    return f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' if is_heading else ''}</w:trPr>{cells}</w:tr>"


def _cell(box: Box, width: int, style: str, is_heading: bool) -> str:
    shading = box.background and f'<w:shd w:val="clear" w:color="auto" w:fill="{box.background[1:]}"/>'
    layout = ("<w:keepNext/>" if is_heading else "") + ('<w:jc w:val="right"/>' if box.right else "")
    font = (box.background and "<w:b/>") + (box.ink and f'<w:color w:val="{box.ink[1:]}"/>')
    lines = "<w:br/>".join(f'<w:t xml:space="preserve">{escape(line)}</w:t>' for line in box.text.split("\n"))
    return (
        f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{shading}</w:tcPr>'
        f'<w:p><w:pPr><w:pStyle w:val="{style_id(style)}"/>{layout}</w:pPr>'
        f"<w:r><w:rPr>{font}</w:rPr>{lines}</w:r></w:p></w:tc>"
    )
