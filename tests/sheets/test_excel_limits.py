"""Sheets that are too much for Excel as they stand, and names that it could take for something else."""

import io
import re
import zipfile
from datetime import date
from html import unescape
from itertools import pairwise

import numpy as np
import openpyxl
import pytest

import kesit
from kesit.core.formula import all_of, equal, maximum, minimum, sum_of_squares, total, where
from kesit.sheets.chart import Chart, Series
from kesit.sheets.excel import workbook_bytes
from kesit.sheets.report import Report, TitleBlock
from kesit.sheets.sheet import Column, Sheet
from support.excel_limits import breaches
from support.projects import project, section
from support.spreadsheet import assert_formulas_hold, recalculated, step_cells


def written(*sheets, title=""):
    content = workbook_bytes(Report(title=TitleBlock(title, title, title, date(2025, 1, 1)), sheets=sheets))
    assert breaches(content) == []
    return content


def read(content, **options):
    return openpyxl.load_workbook(io.BytesIO(content), **options)


def texts_in(content, part, tags):
    """As Excel decodes them."""
    xml = zipfile.ZipFile(io.BytesIO(content)).read(part).decode()
    texts = map(unescape, re.findall(f"<(?:{tags})(?: [^>]*)?>([^<]*)", xml))
    return [re.sub("_x([0-9A-Fa-f]{4})_", lambda code: chr(int(code[1], 16)), text) for text in texts]


def test_formulas_too_wide_long_or_deep_are_split_and_stay_live(tmp_path):
    sheet, count = Sheet("a", "", ""), 700
    table = sheet.table(Column("n"), Column("x"), explained=False)
    cells = [table.row().given(float(n)) for n in range(1, count + 1)]
    nested = cells[0]
    for cell in cells[1:150]:
        nested = maximum(nested, cell)
    thirds = [cell / 3 for cell in cells]
    formulas = {
        "sum": (total(*thirds), count * (count + 1) / 6),
        "squares": (sum_of_squares(*cells[::-1]), count * (count + 1) * (2 * count + 1) / 6),
        "greatest": (maximum(*thirds), count / 3),
        "least": (minimum(*thirds[::-1]), 1 / 3),
        "all": (where(all_of(*(cell > 0 for cell in cells)), 1, 2), 1),
        "not all": (where(all_of(*(cell < count for cell in cells)), 1, 2), 2),
        "long": (total(*(cell * (1 / 3) + cell * (2 / 3) for cell in cells[:250])), 250 * 251 / 2),
        "chain": (sum(cell * (1 / 3) for cell in cells), count * (count + 1) / 6),
        "deep": (nested, 150),
        "text": (where(cells[0] > 0, '"ş_x0041_' * 60, ""), None),
    }
    for symbol, (formula, _value) in formulas.items():
        sheet.step(symbol, "", formula)
    sheet.step("x", "", where(equal(formulas.pop("text")[0], ""), 1, 2))
    (path := tmp_path / "a.xlsx").write_bytes(written(sheet))
    computed = recalculated([path], tmp_path)[0]
    for each in (path, computed):
        page = openpyxl.load_workbook(each, data_only=True)["a"]
        found = {symbol: step_cells(page, symbol)[0].value for symbol in formulas}
        assert found == pytest.approx({symbol: value for symbol, (_formula, value) in formulas.items()})
    assert '"ş_x0041_' * 60 in texts_in(path.read_bytes(), "xl/worksheets/sheet2.xml", "v")
    assert_formulas_hold(path, computed)


def test_a_part_without_a_value_in_the_branch_not_taken():
    sheet = Sheet("a", "", "")
    zero = sheet.input("x", "", 0.0)
    sheet.step("y", "", where(equal(zero, 0), 7, total(*(n / zero for n in range(1, 300)))))
    assert step_cells(read(written(sheet), data_only=True)["a"], "y")[0].value == 7


def test_a_schedule_of_more_pages_than_a_sum_has_arguments_or_a_sheet_has_breaks():
    """Each page repeats the header, which parts the column's range. Tall rows make many pages of few rows."""
    sheet = Sheet("a", "", "")
    table = sheet.table(Column("name"), Column("G"), explained=False)
    sheet.step("ΣG", "", total(*(table.row("x\n" * 33).put(1.5) for _row in range(2200))))
    page = read(written(sheet), data_only=True)["a"]
    assert len(page.row_breaks.brk) > 1000
    assert step_cells(page, "ΣG")[0].value == 3300
    headers = [row for row, (text, *_rest) in enumerate(page.values) if text == "name"]
    assert set(headers[1:]) <= {each.id for each in page.row_breaks.brk}, "A header stands in the middle of a page."


def test_pages_fit_a4_at_a_fixed_scale():
    sheet, random = Sheet("a", "", ""), np.random.default_rng(1)
    for length in random.integers(1, 900, 200):
        sheet.note("word " * (length // 5))
    page = read(written(sheet))["a"]
    assert not page.sheet_properties.pageSetUpPr or not page.sheet_properties.pageSetUpPr.fitToPage
    scale, margins = page.page_setup.scale / 100, page.page_margins
    unused = page["Z1"].font
    assert (unused.name, unused.size) == ("Arial", 10)
    columns = [each for each in page.column_dimensions.values() if each.max <= 12]
    width = sum(each.width * (each.max - each.min + 1) for each in columns) * 0.556 * 10  # Digits of Arial 10
    assert 0.9 < scale * width / (595.3 - 72 * (margins.left + margins.right)) < 1
    heights = [page.row_dimensions[row].height or 15 for row in range(1, page.max_row + 1)]
    starts = [4, *(each.id for each in page.row_breaks.brk), None]
    tallest = max(sum(heights[:4] + heights[start:end]) for start, end in pairwise(starts))
    assert 0.9 < scale * tallest / (841.9 - 72 * (margins.top + margins.bottom)) < 1


def test_numbers_below_excels_least_are_zero():
    sheet = Sheet("a", "", "")
    tiny, small = sheet.input("tiny", "", 1e-310), sheet.input("small", "", 1e-300)
    sheet.step("y", "", small * 1e-10 + tiny + 1e-320)
    sheet.figures(Chart("", "", "", [Series("", [5e-324, 1, 2], [0, np.inf, 1])]))
    page = read(written(sheet), data_only=True)["a"]
    assert [step_cells(page, symbol)[0].value for symbol in ("tiny", "small", "y")] == [0, 1e-300, 0]


def test_what_cannot_be_made_to_fit_is_refused(monkeypatch):
    sheet = Sheet("a", "", "")
    sheet.input("x", "", 1.5e308)
    with pytest.raises(kesit.KesitError, match="cannot hold the number"):
        written(sheet)
    monkeypatch.setattr("kesit.sheets.excel_limits.MOST_ROWS", 50)
    notes, points = Sheet("a", "", ""), Sheet("a", "", "")
    for _row in range(50):
        notes.note("note")
    points.figures(Chart("", "", "", [Series("", np.arange(50), np.arange(50))]))
    for sheet in (notes, points):
        with pytest.raises(kesit.KesitError, match="more rows or columns"):
            written(sheet)


def test_a_long_note_is_whole_and_a_cut_text_shows_that_it_is():
    sheet, note = Sheet("a", "", ""), " ".join(map(str, range(10_000)))
    sheet.note(note)
    table = sheet.table(Column("text"))
    table.row("x" * 40_000)
    table.row("line\n" * 300)
    texts = [row[0] for row in read(written(sheet))["a"].values if row[0]]
    assert " ".join(text for text in texts if text[0].isdigit()) == note
    assert texts[-2] == "x" * 32_766 + "…"
    assert texts[-1].split() == ["line"] * 300


def test_a_chart_of_too_many_curves_says_what_it_leaves_out():
    sheet = Sheet("a", "", "")
    sheet.figures(Chart("t" * 300, "", "", [Series(str(n), [0, 1], [0, n]) for n in range(300)]))
    assert texts_in(written(sheet), "xl/charts/chart1.xml", "a:t")[0].endswith("… (the first 255 of 300 curves)")


def test_links_past_the_last_that_excel_allows_keep_their_text(monkeypatch):
    monkeypatch.setattr("kesit.sheets.excel_limits.MOST_LINKS", 2)
    sheet = Sheet("a", "", "")
    table = sheet.table(Column("name"))
    for name in "xyz":
        table.row(name).cells[0].link = sheet
    cells = [row[0] for row in read(written(sheet))["a"].rows if row[0].value in ("x", "y", "z")]
    assert [bool(cell.hyperlink) for cell in cells] == [True, True, False]


NAMES = ["Kat!B2", "=Summary!$A$1", "SORT(1)", "a UNIQUE(", "_x000A_", "=1+1", "{=A1}", "R&D &P", "it's", '"', "(a)",
         "A1.:B2", "#REF!", "TRUE", "R1C1", "<r>a</r>", "mailto:a", "[a]b", "a,b", "😀" * 20]  # fmt: skip


def named_everywhere(name):
    sheet = Sheet(name, "", "")
    sheet.annexes.append(annex := Sheet(name, "", ""))
    sheet.headlines.append(sheet.step("y", name, 2 * annex.input("x", name, 1.0)))
    sheet.table(Column(name)).row(name).cells[0].link = annex
    sheet.figures(Chart(name, name, name, [Series(name, [0, 1], [0, 1])]))
    return sheet


@pytest.mark.parametrize("name", NAMES)
def test_a_name_stays_text_wherever_it_stands(name):
    content = written(named_everywhere(name), title=name)
    assert texts_in(content, "xl/charts/chart1.xml", "a:t|c:v").count(name) == 4
    assert name in texts_in(content, "xl/sharedStrings.xml", "t")
    assert texts_in(content, "docProps/core.xml", "dc:title") == [name]


def test_names_of_awkward_pieces_at_random():
    random, pieces = np.random.default_rng(2), [*NAMES, "_", "x000A_", "x0041", "'", " ", "(", "SORT", "x" * 240]
    sheets = [named_everywhere("".join(random.choice(pieces, random.integers(1, 5)))) for _sheet in range(40)]
    sheets.append(named_everywhere("_x000A_x000B_"))
    assert len(read(written(*sheets, title="x" * 500), read_only=True).sheetnames) == 83


@pytest.mark.parametrize("name", ["Kat!B2", "SORT(1)", "_x000A_"])
def test_a_project_with_such_names(name, tmp_path):
    base = project(section(), capacity := kesit.Capacity(section="S", loads=[kesit.Load(name=name, N=2100, Mx=85)]))
    kesit.export_workbook(
        base.replace(calculations={name: capacity}, report={"form": "full"}), path := tmp_path / "a.xlsx"
    )
    assert breaches(path.read_bytes()) == []
    titles = [text for n in "123" for text in texts_in(path.read_bytes(), f"xl/charts/chart{n}.xml", "a:t")]
    assert any(name in title for title in titles)
