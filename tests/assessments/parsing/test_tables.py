import gzip
import io
import random
from dataclasses import replace

import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text

from assessments.parsing import limits
from construction.readers.equipment import READER
from tests.files import read, refusal, rows, said, xlsx, zipped

PLANT = [["Plant", "Qty", "On time"], ["Paver", 1, (1, "0%")], ["Roller", 2, 40], ["Saw", 1, (0.005, "0.0%")]]


def xls(table_rows):
    book, output = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Plant")
    for row, cells in enumerate(table_rows):
        for column, cell in enumerate(cells):
            value, pattern = cell if isinstance(cell, tuple) else (cell, "General")
            sheet.write(row, column, value, xlwt.easyxf(num_format_str=pattern))
    book.save(output)
    return output.getvalue()


def ods(table_rows):
    book, sheet, output = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Plant"), io.BytesIO()
    for cells in table_rows:
        sheet.addElement(row := table.TableRow())
        for cell in cells:
            if isinstance(cell, str):
                row.addElement(made := table.TableCell(valuetype="string"))
                made.addElement(text.P(text=cell))
            else:
                kind, value = ("percentage", cell[0]) if isinstance(cell, tuple) else ("float", cell)
                row.addElement(table.TableCell(valuetype=kind, value=value))
    book.spreadsheet.addElement(sheet)
    book.write(output)
    return output.getvalue()


@pytest.mark.parametrize("write", [lambda cells: xlsx({"Plant": cells}), xls, ods], ids=["xlsx", "xls", "ods"])
def test_percent_cells_read_as_shown_beside_plain_numbers(write):
    assert rows("equipment", write([[], *PLANT]), "row", "on_time_pct") == [(3, 100), (4, 40), (5, 0.5)]


def test_an_error_cell_is_refused_and_does_not_take_the_default():
    book = xlsx({"Plant": PLANT}, lambda sheet: sheet.write_formula("B3", "=Z9", None, "#REF!"))
    assert "Row 3, column “Qty”: “#REF!”" in refusal("equipment", book)


def test_merged_cells_and_grouped_headings():
    def merge(sheet):
        sheet.merge_range("A1:A2", "Plant")
        sheet.merge_range("B1:B2", "Qty")
        sheet.merge_range("C1:D1", "Noise level")
        sheet.merge_range("B3:B4", 3)

    book = xlsx({"A": [[], ["", "", "at 10 m", "max at 10 m"], ["Paver", "", 77, 80], ["Roller", "", 75, 79]]}, merge)
    assert rows("equipment", book, "quantity", "lp10_db", "lafmax10_db") == [(3, 77, 80), (3, 75, 79)]


def test_two_plausible_sheets_are_asked_about():
    book = xlsx({"Night 1": PLANT, "Night 2": PLANT[:2]})
    assert "“Night 1” and “Night 2”" in refusal("equipment", book)
    assert rows("equipment", book, "name", sheet="Night 2") == ["Paver"]


def test_a_units_row_gives_the_unit():
    content = "Address,Distance\n,(km)\n1 Rimu Road,0.25\n"
    assert rows("receivers", content, "distance_m") == [250]


def test_whatever_is_left_out_is_reported():
    reading = read("equipment", "Week 3\nPlant,Qty,Colour\nPaver,1,red\nPlant,Qty,Colour\nTotal,1,\nPrepared by AB\n")
    assert [row["name"] for row in reading.rows] == ["Paver"]
    for expected in ("Row 1: Above", "Row 4: The headings again", "Row 5: A total", "Row 6: A note", "“Colour”"):
        assert expected in said(reading, "skipped")


def test_a_machine_with_only_a_name_is_not_a_footer():
    assert rows("equipment", "Plant,Qty\nPaver,1\n\nSweeper,\n", "name") == ["Paver", "Sweeper"]


def test_an_address_with_no_place_is_not_a_footer():
    assert "Row 3" in refusal("receivers", "Address,X,Y\n1 Rimu Road,1781500,5485849\nRimu School,,\n")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Plant,Qty\nRoller, large,2\n", "more cells than there are headings"),
        ('Plant,Qty\n"Roller,1\nPaver,2\n', "Line 2 opens a quotation mark"),
        ("Plant,Qty,Qty\nRoller,1,2\n", "could each be “Quantity”"),
        ("Plant,SWL\nRoller,101\n\nPlant,Level at 10 m\nPaver,77\n", "Row 4: A second table"),
        ("Plant,Qty\nRoller,1\n\nPlant,SWL,Qty\nPaver,105,1\n", "Row 4"),
        ("Thing,Count\nRoller,1\n", "No column was recognised as “Equipment”"),
        ("Plant,Qty\n", "no rows"),
        (b"", "empty"),
        (b"%PDF-1.7", "PDF"),
        (b"<html><table>", "web page"),
        (bytes(range(256)) * 4, "not a kind of file"),
        (zipped({"word/document.xml": "x"}), "Word document"),
        (zipped({"xl/workbook.xml": "broken"}), "damaged"),
        (xlsx({"A": PLANT})[:900], "damaged"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (xlsx({"A": PLANT}, lambda sheet: sheet.write("XFD1048576", 1)), "too large"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_refusals_name_the_cause(content, cause):
    assert cause in refusal("equipment", content)


def test_a_separator_that_could_be_decimal_is_settled_by_the_file_or_asked_about():
    assert rows("receivers", "Address;Distance\nA;1,250\nB;12,5\n", "distance_m") == [1.25, 12.5]
    assert rows("receivers", 'Address,Distance\nA,"1,250"\n', "distance_m") == [1250]
    doubtful = "Address;Distance\nA;1,250\n"
    assert "could be 1.25 or 1250" in refusal("receivers", doubtful)
    assert rows("receivers", doubtful, "distance_m", options={"decimal_mark": "."}) == [1250]


def test_a_person_can_map_columns_fix_cells_and_leave_rows_out():
    answers = {"columns": {"(column A)": "name", "(column B)": "quantity"}, "cells": {"2:1": "4"}, "skip_rows": [3]}
    got = rows("equipment", "Paver,1\nRoller,some\nSaw,lots\n", "name", "quantity", header_row=0, **answers)
    assert got == [("Paver", 1), ("Roller", 4)]


def test_a_packed_table_is_unpacked():
    for packed in (gzip.compress(b"Plant\nPaver\n"), zipped({"a/list.csv": "Plant\nPaver\n", "__MACOSX/._a": "x"})):
        assert rows("equipment", packed, "name") == ["Paver"]


def test_limits(monkeypatch):
    content = b"Plant\n" + b"Paver\n" * 500
    assert "more than 499 rows" in said(replace(READER, max_rows=499).read(content))
    assert "larger than" in said(replace(READER, max_bytes=100).read(content))
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 1000)
    assert "unpacks to more" in refusal("equipment", gzip.compress(content))
    assert "unpacks to more" in refusal("equipment", zipped({"list.csv": content}))


SAMPLES = {
    "equipment": 'Plant,Qty,On time,Level,Distance\n"Paver, big",2,60%,77 dB,7\nRoller,1,0.5%,Lw 101,\n',
    "receivers": "Address,Lat,Long,Floors\n1 Rimu Road,-40.75,175.15,2\n2 Rimu Road,-40.76,175.16,1\n",
    "roads": '{"type":"Feature","properties":{"aadt":1,"speed":50,"hcv":3},'
    '"geometry":{"type":"LineString","coordinates":[[175,-40],[175.1,-40]]}}',
    "buildings": 'WKT,Height\n"POLYGON ((175 -40, 175.001 -40, 175 -40.001, 175 -40))",4\n',
    "surfaces": "Road,Start,End,Material,Chip,Date\n01N-0262,0,840,2CHIP,3,1/2/2019\n",
    "complaints": "Date,Time,Details,Closed\n3/4/2027,11.30pm,Beeping,5/4/2027\n",
    "noise-log": "Start: 3/4/2027 1:00:00\nTime,LAeq,Duration\n1:00:01,50,1\n1:00:02,51,1\n1:00:03,52,1\n",
    "vibration-log": "Date/Time,X,Y,Z,Freq\n3/4/2027 9:15,1,2,3,28\n3/4/2027 9:16,1,2,3,28\n",
}


@pytest.mark.parametrize("kind", SAMPLES)
def test_a_mangled_file_gives_rows_or_a_reason(kind):
    assert read(kind, SAMPLES[kind]).ok
    for seed in range(40):
        rng, content = random.Random(seed), SAMPLES[kind]
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(content))
            content = content[:at] + rng.choice(["", *',;\n"-.:09e[ \0', "NaN"]) + content[at + rng.randint(0, 3) :]
        reading = read(kind, content)
        assert bool(reading.rows) != bool(said(reading, "error", "question")), content


def test_a_stray_windows_byte_does_not_spoil_the_macrons():
    assert rows("equipment", "Plant\nŌtaki van\n".encode() + b"Caf\xe9 van\n", "name") == ["Ōtaki van", "Café van"]


def test_unlabelled_totals_and_numbered_empty_rows():
    assert rows("equipment", "Item,Plant,Qty\n1,Paver,1\n2,Roller,2 No.\n3,,\n,,3\n", "name") == ["Paver", "Roller"]
    assert "Row 4" in refusal("equipment", "Plant,Qty\nPaver,1\nRoller,2\n,1\n")


def test_an_unknown_use_is_reported_and_left_to_the_default():
    reading = read("receivers", "Address,Distance,Use,Storeys\n1 Rimu Road,20,Gym,Two storey\n")
    assert (reading.rows[0]["use"], reading.rows[0]["floors"]) == (None, 2)
    assert "“Gym”" in said(reading, "warning")


def test_a_formula_that_was_never_calculated_is_not_blank():
    book, output = openpyxl.Workbook(), io.BytesIO()
    for row in (["Plant", "Qty"], ["Paver", "=1+2"]):
        book.active.append(row)
    book.save(output)
    assert "no saved result" in refusal("equipment", output.getvalue())
