"""The checker that every exported workbook passes through finds each kind of breach, and nothing at the limit."""

import io
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
import xlsxwriter

from support.excel_limits import breaches

SHEET, CHART = "xl/worksheets/sheet1.xml", "xl/charts/chart1.xml"
BOOK, STRINGS, STYLES, CORE = "xl/workbook.xml", "xl/sharedStrings.xml", "xl/styles.xml", "docProps/core.xml"


@pytest.fixture(scope="module")
def sound():
    """The parts of a small workbook with one of everything."""
    with xlsxwriter.Workbook(stream := io.BytesIO(), {"in_memory": True}) as book:
        book.set_properties({"title": "TITLE"})
        sheet = book.add_worksheet("a")
        book.add_worksheet("b")
        sheet.write_row(0, 0, [12345, "TEXT", "=A1+1"])
        sheet.write_formula("D1", "=B1", None, "STORED")
        sheet.write_url("A2", "internal:b!A1", string="LINK")
        sheet.set_row(0, 30)
        sheet.set_column_pixels(0, 0, 70)
        sheet.set_footer("FOOTER")
        sheet.set_h_pagebreaks([1])
        sheet.repeat_rows(0)
        chart = book.add_chart({"type": "line"})
        chart.add_series({"name": "SERIES", "values": "=a!$A$1:$A$2"})
        chart.set_title({"name": "CHART"})
        sheet.insert_chart("A4", chart)
    with zipfile.ZipFile(stream) as archive:
        return {path: archive.read(path).decode() for path in archive.namelist()}


def found(parts, path, old, new):
    assert old in parts[path]
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, xml in (parts | {path: parts[path].replace(old, new, 1)}).items():
            archive.writestr(name, xml)
    return breaches(stream.getvalue())


def letters(count):
    return "x" * count


# The kind, the part, the text to replace, what replaces it for a given size, and the greatest size that Excel allows
SIZES = [
    ("arguments", SHEET, "A1+1", lambda n: f"1+SUM(MAX(1,2){',(1)' * (n - 1)})", 255),
    ("formula length", SHEET, "A1+1", lambda n: "1" * (n - 8000) + "+1234567890.12345678" * 400, 8192),
    ("parsed formula's bytes", SHEET, "A1+1", lambda n: "+".join(["A1"] * n), 2048),
    ("nesting", SHEET, "A1+1", lambda n: "ABS((" * n + "1" + "))" * n, 64),
    ("length of a formula's text", SHEET, "A1+1", lambda n: f'"{letters(n)}"', 255),
    ("least number", SHEET, "A1+1", lambda n: f"A1*3E-{n}", 308),
    ("least number", SHEET, "12345", lambda n: f"-3E-{n}", 308),
    ("greatest number", SHEET, "12345", lambda n: f"1E+{n}", 307),
    ("beyond the worksheet", SHEET, "A1+1", lambda n: f"A{n}", 1_048_576),
    ("beyond the worksheet", SHEET, 'ref="A1:D2"', lambda n: f'ref="A1:XF{chr(n)}2"', ord("D")),
    ("beyond the worksheet", CHART, "$A$2", lambda n: f"$A${n}", 1_048_576),
    ("length of a cell", STRINGS, "TEXT", letters, 32_767),
    ("length of a cell", SHEET, "STORED", lambda n: "😀" * n, 16_383),
    ("line feeds", STRINGS, "TEXT", lambda n: "\n" * n, 253),
    ("page breaks", SHEET, "</rowBreaks>", lambda n: '<brk id="2"/>' * (n - 1) + "</rowBreaks>", 1026),
    ("row height", SHEET, 'ht="30"', lambda n: f'ht="{n}"', 409),
    ("column width", SHEET, 'width="10"', lambda n: f'width="{n}.7"', 255),
    ("length of a header or footer", SHEET, "FOOTER", letters, 255),
    ("hyperlinks", SHEET, "<hyperlinks>", lambda n: "<hyperlinks>" + '<hyperlink location="A1"/>' * (n - 1), 65_530),
    ("length of a link", SHEET, "LINK", letters, 255),
    ("series", CHART, "</c:ser>", lambda n: "</c:ser>" + "<c:ser></c:ser>" * (n - 1), 255),
    ("length of a chart's text", CHART, "CHART", letters, 255),
    ("length of a chart's text", CHART, "SERIES", letters, 255),
    ("length of a worksheet's name", BOOK, "</sheets>", lambda n: f'<sheet name="{letters(n)}"/></sheets>', 31),
    ("length of a property", CORE, "TITLE", letters, 255),
    ("styles, cellXfs", STYLES, '<cellXfs count="2"', lambda n: f'<cellXfs count="{n}"', 65_490),
    ("styles, fonts", STYLES, '<fonts count="2"', lambda n: f'<fonts count="{n}"', 512),
    ("styles, fills", STYLES, '<fills count="2"', lambda n: f'<fills count="{n}"', 256),
    ("styles, borders", STYLES, '<borders count="1"', lambda n: f'<borders count="{n}"', 256),
    ("styles, numFmts", STYLES, "<fonts ", lambda n: f'<numFmts count="{n}"/><fonts ', 200),
]
MISREADINGS = [
    ("no such worksheet", SHEET, "A1+1", "'c'!A1"),
    ("no such worksheet", SHEET, "b!A1", "c!A1"),
    ("no such worksheet", CHART, "a!$A$1", "Kat!$A$1"),
    ("no such worksheet", BOOK, "a!$1", "c!$1"),
    ("newer than Excel 2010", SHEET, "A1+1", "_xlfn._xlws.SORT(A1)"),
    ("array formula", SHEET, "<f>", '<f t="array" ref="C1">'),
    ("not a formula", SHEET, "A1+1", "MIN(A1,INF)"),
    ("greatest number", SHEET, "12345", "nan"),
    ("escape in a cell", STRINGS, "TEXT", "_x000A_"),
    ("escape in a cell", STRINGS, "TEXT", "_x005F_x000A_x000B_"),
    ("escape in a cell", SHEET, "STORED", "_x000A_"),
    ("escape in a formula's text", SHEET, "A1+1", '"_x000A_"'),
    ("escape in a link", SHEET, "LINK", "_x000A_"),
    ("escape in a chart's text", CHART, "CHART", "_x000A_"),
    ("escape in a worksheet's name", BOOK, 'name="b"', 'name="_x000A_"'),
    ("forbidden worksheet name", BOOK, 'name="b"', 'name="b/c"'),
    ("forbidden worksheet name", BOOK, 'name="b"', 'name="History"'),
    ("differ only in case", BOOK, 'name="b"', 'name="A"'),
    ("became a reference", CHART, "<c:v>SERIES</c:v>", "<c:strRef><c:f>b!B2</c:f></c:strRef>"),
    ("link out of the workbook", SHEET, 'location="b!A1"', 'r:id="rId9"'),
    ("stray code", SHEET, "FOOTER", "R&amp;D"),
    ("fit to page", SHEET, "<dimension", '<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr><dimension'),
    ("not XML", SHEET, "STORED", "\x01"),
]


@pytest.mark.parametrize(("kind", "path", "old", "new", "limit"), SIZES, ids=[case[0] for case in SIZES])
def test_a_size_passes_at_its_limit_and_not_above(sound, kind, path, old, new, limit):
    assert found(sound, path, old, new(limit)) == []
    (breach,) = found(sound, path, old, new(limit + 1))
    assert kind in breach


@pytest.mark.parametrize(("kind", "path", "old", "new"), MISREADINGS, ids=[case[0] for case in MISREADINGS])
def test_what_excel_would_misread_is_found(sound, kind, path, old, new):
    assert any(kind in breach for breach in found(sound, path, old, new))


CARELESS_TESTS = """
from datetime import date

import kesit
from kesit.project.outcomes import Outcome
from kesit.sheets import excel, excel_page, report

def test_breach(monkeypatch):
    monkeypatch.setattr(excel_page, "_height_of", lambda *_: 500)
    excel.workbook_bytes(report.Report(title=report.TitleBlock("", "", "", date.today()), sheets=[]))

def test_lost_sheet(monkeypatch, tmp_path):
    monkeypatch.setattr(Outcome, "sheet", lambda _, **_choices: 1 / 0)
    kesit.export_workbook(kesit.Project(calculations={"c": kesit.Capacity(section="S")}), tmp_path / "a.xlsx")
"""


def test_a_test_that_exports_a_faulty_workbook_fails_without_asking(tmp_path):
    tests = Path(__file__).parents[1]
    (tmp_path / "conftest.py").write_bytes((tests / "conftest.py").read_bytes())
    (tmp_path / "test_careless.py").write_text(CARELESS_TESTS)
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:pytest-qt", "-o", f"pythonpath='{tests.as_posix()}'"]
    output = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120).stdout
    assert "2 errors" in output
    assert "row height: 500" in output
    assert "ZeroDivisionError" in output
