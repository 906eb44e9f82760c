"""A section's short workbook prints its summary alone, on two pages, and that follows the other worksheets."""

import random

import openpyxl
import pytest

import kesit
from kesit.project.outcomes import attempt
from kesit_resources import example_files
from support.pdfs import pages_of
from support.spreadsheet import convert, recalculated, step_cells

COLUMN = kesit.load(example_files()[0])
CAPACITY = "S1 N-M"


def with_loads(count):
    draw = random.Random(1).randint
    loads = [kesit.Load(name=f"L{n}.", N=draw(300, 2000), Mx=draw(-250, 250), My=draw(-90, 90)) for n in range(count)]
    loaded = {name: each.replace(loads=loads) for name, each in COLUMN.calculations.items() if hasattr(each, "loads")}
    return COLUMN.replace(calculations={**COLUMN.calculations, **loaded})


def test_a_column_prints_on_two_pages_with_many_loads(tmp_path):
    many = with_loads(16)
    cases = {"çok": (many, "tr"), "many": (many, "en")}
    for name, (project, language) in cases.items():
        kesit.export_workbook(project, tmp_path / f"{name}.xlsx", language=language)
        kesit.export_pdf(project, tmp_path / f"own {name}.pdf", language=language)
    convert([tmp_path / f"{name}.xlsx" for name in cases], "pdf", tmp_path)
    assert [len(pages_of(path)) for path in tmp_path.glob("*.pdf")] == [2] * 4
    checks = sorted(attempt(many, CAPACITY).result.loads, key=lambda check: -check.utilisation)
    for path in (tmp_path / "many.pdf", tmp_path / "own many.pdf"):
        first = pages_of(path)[0]
        assert [check.load.name in first for check in checks] == [True] * 10 + [False] * 6
        assert "only the full form prints: 6 of 16" in first


@pytest.mark.parametrize(
    ("example", "section", "has_charts"), [(0, "S1", True), (3, "S1 FRP", True), (3, "S4 enlarged", False)]
)
def test_a_section_takes_two_pages_and_gives_up_its_charts_only_for_that(tmp_path, example, section, has_charts):
    project = kesit.load(example_files()[example])
    own = {name: each for name, each in project.calculations.items() if each.section == section}
    kesit.export_workbook(project.replace(calculations=own), path := tmp_path / "a.xlsx", language="tr")
    summary = openpyxl.load_workbook(path).worksheets[0]
    assert (len(summary.row_breaks.brk), summary.page_setup.scale) == (1, 80)
    assert bool(summary._charts) == has_charts
    assert any("Grafikler" in str(row[0]) for row in summary.values) != has_charts


def test_the_summary_follows_an_edit_and_takes_none(tmp_path):
    kesit.export_workbook(COLUMN, path := tmp_path / "a.xlsx")
    book = openpyxl.load_workbook(path)
    assert {each.sheet_state for each in book} == {"visible"}

    def first_load(workbook, name):
        return next(row[3] for row in workbook[name].rows if row[0].value == "1.4G+1.6Q")

    echo = first_load(book, "Summary")
    assert echo.value == f"='{CAPACITY}'!{first_load(book, CAPACITY).coordinate}"
    (refusal,) = (each for each in book["Summary"].data_validations.dataValidation if echo.coordinate in each)
    assert CAPACITY in refusal.error

    def edit(workbook):
        first_load(workbook, CAPACITY).value = 2345
        step_cells(workbook["S1 As"], "fck")[0].value = 35

    after = openpyxl.load_workbook(recalculated([path], tmp_path, edit)[0], data_only=True)
    assert first_load(after, "Summary").value == 2345
    assert after["Summary"]["A4"].value.startswith("OUT OF DATE")
    assert book["Summary"].print_title_rows == "$1:$4"
    assert not any("OK" in row for row in after["Summary"].values)
