"""The report follows the engineer's choices, in the PDF and in the workbook alike."""

import json
from datetime import date

import ezdxf
import openpyxl
import pypdf
import pytest

import kesit
from kesit.cli import main
from kesit.core.i18n import speaking
from kesit.project import edits
from kesit.sheets.report import TitleBlock
from support.pdfs import pages_of
from support.projects import project, section
from support.small_building import designed_building
from support.spreadsheet import assert_formulas_hold, convert, recalculated, step_cells

FACTS = {"owner": "=Yapı Koop.", "address": "<b>Cadde</b> 5", "block": "104", "parcel": "7", "engineer_number": "55123"}
COLUMN = project(section(), kesit.Capacity(section="S", loads=[kesit.Load(N=1000, Mx=150)]))


def printed_rows(worksheet):
    hidden = {number for number, row in worksheet.row_dimensions.items() if row.hidden}
    return [[cell.value for cell in row[:12]] for row in worksheet.rows if row[0].row not in hidden]


def test_the_command_writes_a_report_a_workbook_and_drawings_with_the_engines_figures(tmp_path, capsys):
    kesit.save(designed_building(report=FACTS), tmp_path / "a.kesit")
    pdf, workbook, dxf = (tmp_path / f"a.{suffix}" for suffix in ("pdf", "xlsx", "dxf"))
    flags = ["--json", "--pdf", str(pdf), "--excel", str(workbook), "--dxf", str(dxf)]
    assert main(["run", str(tmp_path / "a.kesit"), *flags]) == 0
    design = json.loads(capsys.readouterr().out)["design"]
    pages, book = pages_of(pdf), openpyxl.load_workbook(workbook, data_only=True)
    cover = [cell for row in book.worksheets[0].values for cell in row]
    assert all(text in pages[0] and text in cover for text in FACTS.values())
    assert step_cells(book["design"], "G")[0].value == pytest.approx(design["steel_mass"])
    assert f"{design['steel_mass']:.1f}" in " ".join(pages)
    names = {row[0] for row in printed_rows(book["design"])}
    assert all(each["printed_name"] in names for each in design["members"])
    assert book.sheetnames.count("B") == 1
    assert book["B"]._images
    audit = ezdxf.readfile(dxf).audit()
    assert not [*audit.errors, *audit.fixes]


def test_the_workbooks_contents_give_the_pages_that_it_prints(tmp_path):
    kesit.export_workbook(designed_building(), path := tmp_path / "a.xlsx")
    convert([path], "pdf", tmp_path)
    pages = pages_of(tmp_path / "a.pdf")
    rows = printed_rows(openpyxl.load_workbook(path).worksheets[0])
    contents = [(row[0], int(row[11])) for row in rows if row[11]]
    numbered = [page for page in pages if " Page " in page]
    assert len(contents) > 10
    for heading, number in contents:
        assert f"Page {number} / {len(numbered)}" in numbered[number - 1]
        assert heading.replace(" ", "") in numbered[number - 1].replace(" ", "")


def test_the_short_workbook_prints_less_but_keeps_every_formula(tmp_path):
    books, formulas = {}, {}
    for form in ("short", "full"):
        kesit.export_workbook(COLUMN.replace(report={"form": form}), path := tmp_path / f"{form}.xlsx")
        books[form] = openpyxl.load_workbook(path)["c"]
        formulas[form] = [cell for row in books[form].values for cell in row[:12] if str(cell).startswith("=")]
    assert len(printed_rows(books["short"])) < len(printed_rows(books["full"])) / 2
    assert len(printed_rows(books["full"])) == books["full"].max_row
    assert len(formulas["short"]) == len(formulas["full"])
    assert_formulas_hold(tmp_path / "short.xlsx", recalculated([tmp_path / "short.xlsx"], tmp_path)[0])


def test_what_is_left_out_is_said(tmp_path):
    choices = {"left_out": ["loads"], "model": False, "drawings": False, "cover": False}
    kesit.export_pdf(designed_building(report=choices), path := tmp_path / "a.pdf")
    first = pages_of(path)[0]
    assert "says nothing: loads." in first
    assert "model is left out" in first
    assert all(page.mediabox.width < page.mediabox.height for page in pypdf.PdfReader(path).pages)


def test_a_left_out_calculation_is_followed_through_renaming_and_forgotten_with_it():
    chosen = edits.rename(COLUMN.replace(report={"left_out": ["c"]}), "calculations", "c", "d")
    assert chosen.report.left_out == ("d",)
    assert edits.remove(chosen, "sections", "S").report.left_out == ()


def test_a_project_with_nothing_to_draw_writes_no_dxf(tmp_path):
    with pytest.raises(kesit.FileError, match="no drawings"):
        kesit.export_dxf(COLUMN, tmp_path / "a.dxf")
    assert not (tmp_path / "a.dxf").exists()


def test_two_outputs_cannot_share_a_name(tmp_path, capsys):
    kesit.save(COLUMN, tmp_path / "a.kesit")
    assert main(["run", str(tmp_path / "a.kesit"), "--pdf", str(tmp_path / "b"), "--excel", str(tmp_path / "b")]) == 2
    assert "another output" in capsys.readouterr().err


@pytest.mark.parametrize(("on_loads", "symbol"), [(True, "SS"), (False, "fck")])
def test_an_edit_outdates_the_verdicts_that_rest_on_it_on_other_worksheets(tmp_path, on_loads, symbol):
    kesit.export_workbook(designed_building(), path := tmp_path / "a.xlsx")
    names = openpyxl.load_workbook(path, read_only=True).sheetnames
    working = names[names.index("design") + 1]

    def edit(workbook):
        step_cells(workbook["loads" if on_loads else working], symbol)[0].value *= 1.01

    book = openpyxl.load_workbook(recalculated([path], tmp_path, edit)[0], data_only=True)
    # The design repeats the verdicts of the other members' worksheets, which rest on no input of the edited one.
    others = [] if on_loads else [name.replace("-", "/") for name in names[names.index(working) + 1 :]]
    repeated = {f"{name}: All its checks" for name in others}
    is_ok = {
        name: any("OK" in row and repeated.isdisjoint(row) for row in book[name].values)
        for name in ("loads", "design", working)
    }
    assert is_ok == {"loads": not on_loads, "design": False, working: False}


def test_a_signed_section_needs_no_cover_for_its_registry_number(tmp_path):
    signed = COLUMN.replace(engineer="Engineer A", report={"engineer_number": "55123"})
    kesit.export_pdf(signed, tmp_path / "a.pdf")
    kesit.export_workbook(signed, tmp_path / "a.xlsx")
    (page,) = pages_of(tmp_path / "a.pdf")
    cells = [cell for row in openpyxl.load_workbook(tmp_path / "a.xlsx")["c"].values for cell in row]
    assert all("Engineer A (Registry no. 55123)" in found for found in (page, cells))


@pytest.mark.parametrize(("language", "written"), [("tr", "07.03.2025"), ("en", "2025-03-07")])
def test_the_date_is_written_as_its_readers_write_it(language, written):
    with speaking(language):
        assert written in dict(TitleBlock("", "", "", date(2025, 3, 7)).fields("")).values()
