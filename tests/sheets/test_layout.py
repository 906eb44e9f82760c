"""How a workbook shows numbers, codes and tables that run over pages."""

from datetime import date
from itertools import pairwise

import openpyxl
import pytest

from kesit.core.formula import total
from kesit.sheets.excel import workbook_bytes
from kesit.sheets.report import Report, TitleBlock
from kesit.sheets.sheet import Column, Sheet
from support.spreadsheet import recalculated, step_cells


def written(folder, *sheets):
    (path := folder / "book.xlsx").write_bytes(
        workbook_bytes(Report(title=TitleBlock("", "", "", date(2025, 1, 1)), sheets=sheets))
    )
    return path


def test_counts_inputs_and_codes_read_plainly(tmp_path):
    sheet = Sheet("a", "", "TS 500; TBDY 2018")
    sheet.headlines.append(sheet.step("n", "", 27))
    sheet.step("x", "", sheet.input("x", "", 132.494706155))
    book = openpyxl.load_workbook(written(tmp_path, sheet, Sheet("b", "", "TS 500")))
    assert next(row[9] for row in book["Summary"].rows if row[8].value == "n").number_format == "General"
    assert book["Summary"]["C3"].value == "TS 500; TBDY 2018"
    given, copied = step_cells(book["a"], "x")
    assert (given.value, given.number_format) == (132.494706155, "0.000")
    assert book["a"].cell(copied.row, 6).value is None  # Not "x = x"


@pytest.mark.parametrize("rows_before", [0, 40])
def test_each_page_of_a_table_has_its_header_and_a_short_table_stays_whole(tmp_path, rows_before):
    sheet = Sheet("a", "", "")
    for _row in range(rows_before):
        sheet.note("note")
    short, long = sheet.table(Column("short")), sheet.table(Column("long"), Column("F"))
    for _row in range(18):
        short.row("s")
    sheet.step("ΣF", "", total(*(long.row("l").given(float(n)) for n in range(1, 151))))
    path = written(tmp_path, sheet)
    page = openpyxl.load_workbook(path)["a"]
    labels, starts = [row[0] for row in page.values], [0, *(each.id for each in page.row_breaks.brk), None]
    pages = [labels[start:end] for start, end in pairwise(starts)]
    assert [each.count("s") for each in pages if "short" in each] == [18]
    continued = [each for each in pages if "l" in each]
    assert len(continued) > 2
    assert all(each[each.index("l") - 1] == "long" for each in continued)

    def edit(workbook):
        workbook["a"].cell(len(labels) - labels[::-1].index("l"), 2).value = 250

    computed = openpyxl.load_workbook(recalculated([path], tmp_path, edit)[0], data_only=True)["a"]
    assert step_cells(computed, "ΣF")[0].value == 150 * 151 / 2 + 100
    assert computed["A4"].value.startswith("OUT OF DATE")


def test_a_long_text_gets_the_width_that_short_numbers_leave(tmp_path):
    sheet = Sheet("a", "", "")
    table = sheet.table(Column("text", span=2), *(Column(f"x{n}", decimals=1) for n in range(10)))
    for _row in range(100):
        row = table.row("a text of some forty letters, on one line")
        for value in (*[1.0] * 9, 1234567.8):
            row.put(value)
    page = openpyxl.load_workbook(written(tmp_path, sheet))["a"]
    heights = {page.row_dimensions[row[0].row].height for row in page.rows if str(row[0].value).startswith("a text")}
    assert max(heights) < 20
    assert page.column_dimensions["L"].width > len("1234567.8") - 1
