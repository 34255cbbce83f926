import json
import sys
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO

import docx
import pytest
from fontTools.ttLib import TTFont
from PIL import Image
from pypdf import PdfReader
from shapely import LineString, Point, box

from assessments.documents import figures
from assessments.documents.location_plan import Layer, location_plan, scale_bar_length_m
from assessments.documents.model import (
    Bullets,
    Cell,
    Document,
    Facts,
    Figure,
    Heading,
    Notice,
    PageBreak,
    Paragraph,
    Table,
    prose,
)
from assessments.documents.pdf import _fonts, to_pdf
from assessments.documents.screen import to_html
from assessments.documents.style import FONT_DIRECTORY
from assessments.documents.word import to_docx

MARKUP = '#read("x") *bold* $a_b$ <b>tag</b> & @ref'


@pytest.fixture(scope="module")
def report():
    plan = location_plan(
        [
            Layer("Roads", [LineString([(-500, 0), (500, 10)])], "road"),
            Layer("Work area", [box(0, -5, 120, 15)], "work"),
            Layer("Over $the$ limit", [Point(30, 40), Point(70, -30)], "bad", labels=["1", r"$\nonsense$"]),
            Layer("Within the limit", [Point(150, 90)], "good"),
            Layer("Empty", [], "barrier"),
        ]
    )
    rows = [[f"{number} Kōwhai Street", "68", Cell("23 dB over", "bad")] for number in range(70)]
    return Document(
        title="Night paving at Ōtāhuhu",
        subtitle="Example project",
        reference="S-001",
        facts=[("Issued", "3 May 2027")],
        mark="Draft",
        contents=True,
        blocks=[
            Notice("12 homes are over.", "bad", "Result"),
            Heading("Predictions"),
            Paragraph(MARKUP + "\x00"),
            Heading("Night", level=3),
            Bullets(["First", "Second"], numbered=True),
            Facts([("Hours", MARKUP + "\nSecond line")]),
            Figure(plan, alt="Homes beside the work", caption="Location plan"),
            Table(["Address", "Level (dB)", "Verdict"], rows, caption="Levels", numeric=[1], note="At the façade."),
            PageBreak(),
            Heading("Monitoring"),
        ],
    )


def test_a_document_survives_json(report):
    stored = json.loads(json.dumps(report.to_json()))
    restored = Document.from_json(stored)
    assert restored.to_json() == stored
    assert restored.blocks[6].png == report.blocks[6].png


def test_the_pdf_is_tagged_a4_with_text_left_as_text(report):
    pdf = PdfReader(BytesIO(to_pdf(report)))
    pages = [page.extract_text() for page in pdf.pages]
    assert "/StructTreeRoot" in pdf.trailer["/Root"]
    assert b"pdfuaid" in pdf.trailer["/Root"]["/Metadata"].get_data()
    assert round(pdf.pages[0].mediabox.width) == 595
    assert MARKUP in "".join(pages)
    assert all("Ōtāhuhu" in page and "DRAFT" in page for page in pages)
    assert f"Page 2 of {len(pages)}" in pages[1]
    with_rows = [page for page in pages if "Kōwhai" in page]
    assert len(with_rows) > 1 and all("Verdict" in page for page in with_rows)


def test_a_character_that_no_font_has_still_gives_a_pdf():
    pdf = to_pdf(Document("Notice", [Paragraph("Call \U0003fffd today")]))  # Unassigned in Unicode
    assert "today" in PdfReader(BytesIO(pdf)).pages[0].extract_text()
    assert b"pdfuaid" not in pdf


def test_the_word_file_has_real_headings_alt_text_and_a_repeating_header(report):
    file = docx.Document(BytesIO(to_docx(report)))
    styled = {paragraph.text: paragraph.style.name for paragraph in file.paragraphs}
    assert styled["1  Predictions"] == "Heading 1"
    assert styled["1.1  Night"] == "Heading 2"
    assert MARKUP in styled
    assert file.tables[1].cell(0, 1).text == MARKUP + "\nSecond line"
    assert file.inline_shapes[0]._inline.docPr.get("descr") == "Homes beside the work"
    assert file.tables[-1].rows[0]._tr.xpath("w:trPr/w:tblHeader")
    assert "DRAFT" in file.sections[0].header.paragraphs[0].text


def test_html_is_escaped_and_numbered_like_the_others(report):
    html = to_html(report)
    assert "&lt;b&gt;tag&lt;/b&gt; &amp;" in html
    assert "<h3>1.1&ensp;Night</h3>" in html
    assert "<b>Table 1.</b> Levels" in html
    assert "style=" not in html


def test_a_ragged_table_is_refused():
    with pytest.raises(ValueError, match="one entry for each column"):
        Table(["A", "B"], [["1"]])


def test_typed_text_becomes_paragraphs_and_lists():
    assert prose("We will:\r\n- screen it\r\n- stop at 11\r\nThen leave.\r\n\r\n-5 dB is the aim") == [
        Paragraph("We will:"),
        Bullets(["screen it", "stop at 11"]),
        Paragraph("Then leave."),
        Paragraph("-5 dB is the aim"),
    ]


@pytest.mark.parametrize(("view", "bar"), [(120, 20), (400, 100), (2100, 500), (20_000, 5000)])
def test_the_scale_bar_is_a_round_length(view, bar):
    assert scale_bar_length_m(view) == bar


def test_charts_drawn_at_once_match_and_label_log_axes_plainly():
    def draw(_):
        with figures.chart(5, 4) as (figure, axes):
            axes.semilogy([1, 2], [1, 100])
            return figures.png(figure, dpi=50), [label.get_text() for label in axes.get_yticklabels()]

    with ThreadPoolExecutor(3) as pool:
        results = list(pool.map(draw, range(3)))
    assert results[0] == results[1] == results[2]
    assert "10" in results[0][1]
    assert Image.open(BytesIO(results[0][0])).format == "PNG"


def test_a_band_is_filled_in_its_own_colour_and_keeps_its_hole():
    ring = box(0, 0, 400, 200) - box(150, 50, 250, 150)
    plan = Image.open(BytesIO(location_plan([Layer("55 to 60 dB", [ring], "band", colour="#ff0000")]))).convert("RGB")
    assert plan.getpixel((plan.width // 4, plan.height // 2)) == (255, 89, 89)
    assert plan.getpixel((plan.width // 2, plan.height // 2)) == (255, 255, 255)


@pytest.mark.skipif(sys.platform != "linux", reason="The font is installed through fontconfig")
def test_a_character_that_only_the_server_has_is_printed_in_its_font(tmp_path, monkeypatch):
    font = TTFont(FONT_DIRECTORY / "SourceSans3-Regular.ttf")
    for table in font["cmap"].tables:
        if table.isUnicode():
            table.cmap[ord("王")] = "E"
    for name in font["name"].names:
        name.string = "TestHan"
    font.save(tmp_path / "han.ttf")
    (tmp_path / "fonts.conf").write_text(f"<fontconfig><dir>{tmp_path}</dir></fontconfig>")
    monkeypatch.setenv("FONTCONFIG_FILE", str(tmp_path / "fonts.conf"))
    monkeypatch.setattr("assessments.documents.pdf._fonts", _fonts.__wrapped__)
    assert b"TestHan" in to_pdf(Document("Notice", [Paragraph("Call 王 today")]))
