"""A document as an editable Word file, built from named styles."""

from collections.abc import Sequence
from datetime import UTC, datetime
from io import BytesIO

from docx.document import Document as WordFile
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.shared import Mm, Pt
from docx.text.paragraph import Paragraph as WordParagraph
from docx.text.run import Run

from assessments.documents import word_styles as xml
from assessments.documents import word_tables
from assessments.documents.model import (
    Block,
    Bullets,
    Document,
    Facts,
    Figure,
    Heading,
    Letterhead,
    Notice,
    Paragraph,
    Table,
)
from assessments.documents.style import AMBER, GREY, TEAL, TONES

_TALLEST_FIGURE = Mm(200)


def to_docx(document: Document) -> bytes:
    file = xml.blank_file(smaller_by=1 if document.compact else 0)
    about = file.core_properties
    about.title, about.language = document.title[:255], "en-NZ"
    about.author = about.last_modified_by = "Roadnoise"
    about.comments = ""
    about.created = about.modified = datetime.now(UTC)
    _margins(file, document)
    if not document.plain:
        _title_block(file, document)
    for label, block in document.numbered_blocks():
        if document.contents and label == "1":
            _contents(file, document)
        _block(file, label, block)
    content = BytesIO()
    file.save(content)
    return content.getvalue()


def _margins(file: WordFile, document: Document) -> None:
    header, footer = file.sections[0].header.paragraphs[0], file.sections[0].footer.paragraphs[0]
    if document.mark:
        _run(header, f"{document.mark.upper()}   ", AMBER, bold=True)
    if not document.plain:
        header.add_run(f"{document.title}\t{document.reference}")
        footer.add_run(f"{document.subtitle}\tPage ")
        xml.add_field(footer, "PAGE")
        footer.add_run(" of ")
        xml.add_field(footer, "NUMPAGES")


def _title_block(file: WordFile, document: Document) -> None:
    _paragraph(file, document.title, "Title")
    if document.subtitle:
        _paragraph(file, document.subtitle, "Subtitle")
    if document.facts:
        _facts(file, document.facts)


def _contents(file: WordFile, document: Document) -> None:
    """Links, not page numbers: those are unknown until Word has laid the file out."""
    _run(file.add_paragraph(), "Contents", TEAL, bold=True).font.size = Pt(14)
    for label, block in document.numbered_blocks():
        if isinstance(block, Heading) and block.level == 1:
            entry = _paragraph(file, style="Contents Entry")
            short = label.removeprefix("Appendix ")
            entry._p.append(xml.element("hyperlink", entry.add_run(f"{short}\t{block.text}")._r, anchor=f"part{short}"))
    file.add_page_break()


def _block(file: WordFile, label: str, block: Block) -> None:
    match block:
        case Heading():
            heading = _paragraph(file, f"{label}  {block.text}".strip(), f"Heading {block.level}")
            if label and block.level == 1:
                short = label.removeprefix("Appendix ")
                number = int(short, 36) + (0 if short.isdigit() else 2000)
                heading._p.append(xml.element("bookmarkStart", id=number, name=f"part{short}"))
                heading._p.append(xml.element("bookmarkEnd", id=number))
        case Paragraph():
            _paragraph(file, block.text, "Small Print" if block.small else "Normal")
        case Bullets():
            _bullets(file, block)
        case Facts():
            _facts(file, block.items)
        case Table():
            _table(file, label, block)
        case Figure():
            _figure(file, label, block)
        case Notice():
            _notice(file, block)
        case Letterhead():
            _paragraph(file, block.name, "Title")
            _paragraph(file, block.details, "Small Print")
        case _:
            file.add_page_break()


def _paragraph(file: WordFile, text: str = "", style: str = "Normal") -> WordParagraph:
    paragraph = file.add_paragraph(text)
    paragraph._p.style = xml.style_id(style)
    return paragraph


def _run(paragraph: WordParagraph, text: str, ink: str, bold: bool = False) -> Run:
    run = paragraph.add_run(text)
    run.font.color.rgb, run.bold = xml.colour(ink), bold
    return run


def _bullets(file: WordFile, block: Bullets) -> None:
    numbering = xml.restart_numbering(file) if block.numbered else None
    for item in block.items:
        paragraph = _paragraph(file, item, "List Number" if block.numbered else "List Bullet")
        if numbering:
            paragraph._p.get_or_add_pPr().get_or_add_numPr().get_or_add_numId().val = numbering


def _facts(file: WordFile, items: Sequence[tuple[str, str]]) -> None:
    rows = [[word_tables.Box(name, ink=GREY), word_tables.Box(value)] for name, value in items]
    word_tables.add_table(file, [0.27, 0.73], rows, "Fact")
    _paragraph(file, "", "Table Text")


def _table(file: WordFile, label: str, table: Table) -> None:
    def box(index: int, text: str, colours: tuple[str, str] | None) -> word_tables.Box:
        ink, background = colours or ("", "")
        return word_tables.Box(text, ink, background, right=index in table.numeric)

    if label:
        _paragraph(file, f"{label}. {table.caption}", "Caption").paragraph_format.keep_with_next = True
    heading = [box(index, name, ("#ffffff", TEAL)) for index, name in enumerate(table.columns)]
    rows = [[box(i, cell.text, TONES.get(cell.tone or "")) for i, cell in enumerate(row)] for row in table.cells()]
    word_tables.add_table(file, table.shares(), rows, "Table Text", heading)
    _paragraph(file, table.note, "Small Print")


def _figure(file: WordFile, label: str, figure: Figure) -> None:
    paragraph = file.add_paragraph()
    paragraph.alignment = WD_ALIGN_PARAGRAPH.CENTER
    paragraph.paragraph_format.keep_with_next = bool(label)
    picture = paragraph.add_run().add_picture(BytesIO(figure.png), width=Mm(xml.TEXT_WIDTH_MM * figure.width_pct / 100))
    if picture.height > _TALLEST_FIGURE:
        picture.width, picture.height = Mm(picture.width.mm * _TALLEST_FIGURE / picture.height), _TALLEST_FIGURE
    picture._inline.docPr.set("descr", figure.alt)
    picture._inline.attrib.update(dict.fromkeys(("distT", "distB", "distL", "distR"), "0"))
    if label:
        _paragraph(file, f"{label}. {figure.caption}", "Caption")


def _notice(file: WordFile, notice: Notice) -> None:
    ink, background = TONES[notice.tone]
    paragraph = _paragraph(file, style="Notice")
    edges = [
        xml.element(side, val="single", sz=24, space=5, color=(ink if side == "left" else background)[1:])
        for side in ("top", "left", "bottom", "right")
    ]
    paragraph._p.get_or_add_pPr().extend([xml.element("pBdr", *edges), xml.shading(background)])
    paragraph.paragraph_format.left_indent = paragraph.paragraph_format.right_indent = Pt(8)
    paragraph.paragraph_format.keep_together = True
    if notice.title:
        _run(paragraph, f"{notice.title}\n", ink, bold=True)
    paragraph.add_run(notice.text)
