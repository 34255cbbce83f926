"""The page set-up and named styles of a Word document, and the pieces of XML that python-docx has no call for."""

import docx
from docx.document import Document as WordFile
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_TAB_ALIGNMENT
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor
from docx.text.paragraph import Paragraph
from lxml.etree import ElementBase

from assessments.documents.style import GREY, INK, TEAL

TEXT_WIDTH_MM = 170
_SMALLEST_PT = 8

# Name: size, colour, bold, space before, space after.
_STYLES = {
    "Normal": (10.5, INK, False, 0, 6),
    "Title": (22, TEAL, True, 0, 4),
    "Subtitle": (13, GREY, False, 0, 10),
    "Heading 1": (14, TEAL, True, 16, 6),
    "Heading 2": (11.5, TEAL, True, 12, 4),
    "Heading 3": (10.5, INK, True, 10, 4),
    "Caption": (9, GREY, False, 6, 4),
    "Header": (8.5, GREY, False, 0, 0),
    "Footer": (8.5, GREY, False, 0, 0),
    "Small Print": (8.5, GREY, False, 3, 6),
    "Table Text": (9, INK, False, 2, 2),
    "Fact": (10.5, INK, False, 2, 2),
    "Notice": (10.5, INK, False, 6, 10),
    "Contents Entry": (10.5, INK, False, 0, 2),
}


def blank_file(smaller_by: float = 0) -> WordFile:
    file = docx.Document()
    page = file.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = Mm(20)
    page.top_margin, page.bottom_margin = Mm(25), Mm(22)
    for name, (size, ink, bold, before, after) in _STYLES.items():
        _define(file, name, max(_SMALLEST_PT, size - smaller_by), ink, bold, before, after)
    for name in ("Header", "Footer"):
        stops = file.styles[name].paragraph_format.tab_stops
        stops.clear_all()
        stops.add_tab_stop(Mm(TEXT_WIDTH_MM), WD_TAB_ALIGNMENT.RIGHT)
    for language in file.styles.element.xpath("//w:lang"):
        language.set(qn("w:val"), "en-NZ")
    return file


def _define(file: WordFile, name: str, size: float, ink: str, bold: bool, before: int, after: int) -> None:
    style = file.styles[name] if name in file.styles else file.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
    # The template's theme fonts and colours would override ours.
    for themed in style.element.xpath("w:rPr | w:pPr/w:pBdr | w:pPr/w:numPr"):
        themed.getparent().remove(themed)
    style.font.name, style.font.size, style.font.bold = "Calibri", Pt(size), bold
    style.font.color.rgb = colour(ink)
    layout = style.paragraph_format
    layout.space_before, layout.space_after, layout.line_spacing = Pt(before), Pt(after), 1.05


def style_id(name: str) -> str:
    """python-docx searches every style each time that one is given by name."""
    return name.replace(" ", "")


def colour(hex_code: str) -> RGBColor:
    return RGBColor.from_string(hex_code[1:].upper())


def element(tag: str, *children: ElementBase, **attributes: object) -> ElementBase:
    made = OxmlElement(f"w:{tag}", {qn(f"w:{name}"): str(value) for name, value in attributes.items()})
    made.extend(children)
    return made


def shading(hex_code: str) -> ElementBase:
    return element("shd", val="clear", color="auto", fill=hex_code[1:])


def add_field(paragraph: Paragraph, code: str) -> None:
    """A value that Word fills in, such as the page number."""
    paragraph._p.append(element("fldSimple", paragraph.add_run("1")._r, instr=code))


def restart_numbering(file: WordFile) -> int:
    """The id of a new numbered list, since Word otherwise counts on from the last one."""
    numbering = file.part.numbering_part.element
    shared = numbering.num_having_numId(file.styles["List Number"].element.pPr.numPr.numId.val)
    restarted = numbering.add_num(shared.abstractNumId.val)
    restarted.add_lvlOverride(ilvl=0).add_startOverride(1)
    return restarted.numId
